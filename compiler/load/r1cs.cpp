#include "compiler/load/formats.h"
#include "compiler/syntax/limits.h"
#include "runtime/data/circom.h"

#include <fmt/core.h>

namespace spc::load {
namespace {

enum R1csSection : uint32_t {
  HeaderSection = 1,
  ConstraintSection = 2,
  CustomGateList = 4,
  CustomGateUses = 5
};

struct SparseMatrix {
  Integers rows, columns;
  BigIntegers coefficients;

  Data release() {
    return record("row", std::move(rows), "column", std::move(columns), "coefficient",
                  std::move(coefficients));
  }
};

} // namespace

Data readR1cs(std::string_view bytes, const std::string& path) {
  constexpr uint64_t mostElementBytes = 64;
  auto sections = data::readCircomSections(
      bytes, path,
      {.signature = "r1cs",
       .newestVersion = 1,
       .sections = {{HeaderSection, "the header"}, {ConstraintSection, "the constraint section"}}});
  // Leaving these out would prove less than the circuit states.
  for (auto& [type, section] : sections)
    if ((type == CustomGateList || type == CustomGateUses) &&
        section.word(4, "its number of custom gates") != 0)
      section.fail("custom gates are not rank-1 constraints");

  data::CircomCursor& header = sections.find(HeaderSection)->second;
  uint64_t width = header.word(4, "the size of an element");
  if (width == 0 || width > mostElementBytes)
    header.fail(fmt::format("an element takes {} bytes, and must take 1 to {}", width, mostElementBytes));
  mpz_class prime = header.element(width, "the prime");
  if (mpz_probab_prime_p(prime.get_mpz_t(), 1) == 0)
    header.fail(fmt::format("the modulus {} is not prime", prime.get_str()));
  auto count = [&](std::string_view what) { return static_cast<int64_t>(header.word(4, what)); };
  int64_t wires = count("the number of wires"), publicOutputs = count("the number of outputs");
  int64_t publicInputs = count("the number of public inputs");
  // Private inputs do not count here, because Circom drops the wires of those that it optimises away.
  if (1 + publicOutputs + publicInputs > wires)
    header.fail(fmt::format("{} wires cannot hold the constant 1 and {} public signals", wires,
                            publicOutputs + publicInputs));
  int64_t privateInputs = count("the number of private inputs");
  header.take(8, "the number of labels");
  int64_t constraints = count("the number of constraints");
  header.expectEnd();

  data::CircomCursor& body = sections.find(ConstraintSection)->second;
  SparseMatrix matrices[3];
  mpz_class half = prime / 2;
  uint64_t numbers = 0;
  for (int64_t row = 0; row < constraints; ++row)
    for (SparseMatrix& matrix : matrices)
      for (uint64_t terms = body.word(4, "a constraint"); terms > 0; --terms) {
        auto wire = static_cast<int64_t>(body.word(4, "a constraint"));
        if (wire >= wires)
          body.fail(fmt::format("constraint {} reads wire {}, but there are {} wires", row, wire, wires));
        mpz_class coefficient = body.element(width, "a constraint");
        if (coefficient >= prime)
          body.fail(fmt::format("constraint {} has a coefficient that is not below the prime", row));
        numbers += 3;
        if (numbers > limits::listLength)
          body.fail(fmt::format("the file has more than the limit of {} numbers", limits::listLength));
        if (coefficient > half)
          coefficient -= prime;
        matrix.rows.push_back(row);
        matrix.columns.push_back(wire);
        matrix.coefficients.push_back(std::move(coefficient));
      }
  body.expectEnd();

  return record("prime", std::make_shared<const mpq_class>(prime), "wires", wires, "public_outputs",
                publicOutputs, "public_inputs", publicInputs, "private_inputs", privateInputs, "constraints",
                constraints, "a", matrices[0].release(), "b", matrices[1].release(), "c",
                matrices[2].release());
}

} // namespace spc::load
