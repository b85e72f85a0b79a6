#pragma once

#include "runtime/abi/edge.h"

// The interactive PCP for one circuit, as the compiler hands it to the three parties.
namespace spc::ipcp {

using SetId = uint32_t;
using OracleId = uint32_t;

/// {0, 1}.
constexpr SetId bitSet = 0;

struct VariablePlan {
  SetId set = bitSet;
  uint32_t degree = 0;
  SPC_MEMBERS(set, degree)
};

/// How a program's table lies on the protocol's variables. A domain is one variable. A range is its
/// bits, highest first, and is padded to a power of two.
struct Layout {
  std::vector<uint64_t> extents, padded;
  std::vector<SetId> sets;
  SPC_MEMBERS(extents, padded, sets)

  uint64_t entries() const;
  uint64_t paddedEntries() const;
};

/// A table that the verifier knows.
struct PublicTable {
  enum class Kind : uint8_t { Listed, Given, Output, Challenge, Formula, Wired };
  Kind kind = Kind::Listed;
  std::string name;
  Layout layout;
  /// Given, which is an input or a constant: its table in the evaluation plan. Output: its place
  /// among the outputs. Wired: the earlier public table that `wiring` rearranges.
  uint32_t source = 0, wiring = 0;
  abi::ScalarCall formula;
  /// Listed: spellings.
  std::vector<mpz_class> entries;
  /// It lists its one variable's set, so its extension is that variable.
  bool isIdentity = false;
  SPC_MEMBERS(kind, name, layout, source, wiring, formula, entries, isIdentity)
};

/// For each entry of one table, the padded position in another from which it is copied.
struct WiringPlan {
  Layout layout;
  abi::ScalarCall positions;
  SPC_MEMBERS(layout, positions)
};

/// What an edge puts in for one variable of its target: one of the vertex's variables, or the
/// element at a fixed position of the set. Only an edge to an unmasked table has a fixed one.
struct Projection {
  bool isVariable = true;
  uint32_t value = 0;
  SPC_MEMBERS(isVariable, value)
  bool operator==(const Projection&) const = default;
};

struct Edge {
  enum class To : uint8_t { Public, Vertex, Oracle };
  To to = To::Public;
  uint32_t target = 0;
  std::vector<Projection> projections;
  SPC_MEMBERS(to, target, projections)
  bool operator==(const Edge&) const = default;
};

struct OraclePlan {
  std::string name;
  std::vector<VariablePlan> variables;
  /// The witness vertex that it commits to. Without one it is uniformly random.
  std::optional<uint32_t> witness;
  SPC_MEMBERS(name, variables, witness)
};

/// Claims on a vertex v are claims on sums of `weight(x) * combiner(edges at x)`.
struct VertexPlan {
  enum class Kind : uint8_t {
    /// x is v's variables and then the summed ones; the weight is a Lagrange polynomial.
    Combiner,
    /// x is the variables of its one edge's target, which `wiring` rearranges.
    Wired,
    /// x is v's variables and then its commitment's hiding ones. Its one edge goes to that oracle.
    /// Without zero knowledge the oracle is v's extension, and there is no sum.
    Witness,
  };
  enum class Role : uint8_t { Inner, Output, Assertion };
  /// How its claims are settled.
  enum class Method : uint8_t {
    /// They are merged into one sum, for that sumcheck.
    Plain,
    Weak,
    Strong,
    /// A witness that is not hidden: one query checks a curve through them.
    Curve,
    /// A witness as in the paper's Section 7: a weak sumcheck opens the commitment at each.
    Direct,
  };

  Kind kind = Kind::Combiner;
  Role role = Role::Inner;
  std::string name;
  Layout layout;
  std::vector<VariablePlan> variables;
  std::vector<Edge> edges;
  /// A map kernel with an operand for each edge. Without one, the value is the only edge's.
  std::optional<abi::FunctionId> combiner;
  Bytes constants;
  /// Of a wired vertex, its wiring; of a witness, its table in the evaluation plan.
  uint32_t source = 0;
  /// Of an output: the public table that holds its claimed entries.
  uint32_t claimed = 0;
  /// How many claims reach it.
  uint32_t claims = 0;
  /// The strong sumcheck has Z as `mask` and A as `auxiliary`, and the weak one only a `mask`. With either,
  /// an inner vertex has its R. A witness that is opened directly has only an A for each claim, and they are
  /// numbered from `auxiliary` on.
  std::optional<OracleId> mask, auxiliary, randomiser;
  SPC_MEMBERS(kind, role, name, layout, variables, edges, combiner, constants, source, claimed, claims, mask,
              auxiliary, randomiser)

  Method method() const;
  bool hasSumcheck() const { return method() != Method::Curve && method() != Method::Direct; }
  /// Whether its extension is changed off its table, so that the values claimed of it are random.
  bool isRandomised() const { return randomiser || method() == Method::Direct; }
};

/// The soundness of one way to verify.
struct Assurance {
  /// Each has fresh oracles. Zero if the field is too small for this way.
  uint32_t repetitions = 0;
  /// Base-2 logarithms of the two parts of one repetition's error.
  double algebraicError = 0, testError = 0;
  /// In all the repetitions.
  uint64_t queries = 0;
  SPC_MEMBERS(repetitions, algebraicError, testError, queries)

  double bits() const;
  /// The bound and its parts, for a verdict.
  std::string describe() const;
};

/// A probability, from its base-2 logarithm. It is rounded up, so that what is printed is still a bound.
std::string describeError(double log2Error);

enum class Trust : uint8_t { TestOracle, TrustOracle };

/// How a plan differs from the usual one. The digest covers it.
struct Variant {
  /// The paper's G, and the degree in each hiding variable. A commitment hides from 2 (|G| - 1) on.
  SetId hidingSet = bitSet;
  uint32_t hidingDegree = 2;
  bool isWeak = false, opensDirectly = false;
  /// The prover writes each polynomial out, and the oracle only looks entries up.
  bool hasTables = false;
  /// Whether the oracle refuses the b-th query. It does not if an honest verifier would get that far.
  bool enforcesBound = true;
  /// Whether |G|^k covers b and also the values that the prover reveals. If not, it covers b alone.
  bool coversRevealed = true;
  SPC_MEMBERS(hidingSet, hidingDegree, isWeak, opensDirectly, hasTables, enforcesBound, coversRevealed)
  bool operator==(const Variant&) const = default;
};

/// A wiring whose position is an affine function of the indices, as a sum that is added up from its lowest
/// digit with a carry. With it, the verifier needs no table of the wiring.
struct Addition {
  struct Step {
    /// Either it adds `weight` times a variable of the wired table to the carry, or it takes the carry's
    /// lowest digit as a variable of the source.
    bool adds = false;
    uint32_t variable = 0;
    int64_t weight = 0;
    /// For a bit of a padded index: a flag of that index's own, which says whether its bits so far are
    /// below those of its extent; the extent's bit; and whether this bit is the highest.
    uint64_t flag = 0;
    bool extentBit = false, isHighest = false;
    SPC_MEMBERS(adds, variable, weight, flag, extentBit, isHighest)
  };
  int64_t constant = 0;
  std::vector<Step> steps;
  /// The position is taken modulo the source's size, so the last carry is dropped.
  bool wraps = false;
  SPC_MEMBERS(constant, steps, wraps)
};

/// How the parties get to their messages. None of it changes one, so the digest leaves it out.
struct Schedule {
  /// By wiring.
  std::vector<std::optional<Addition>> additions;
  /// By vertex: the public edges that are factors of its combiner, and its place in the source.
  std::vector<std::vector<uint32_t>> factors;
  std::vector<std::string> places;
  /// The prover keeps no vertex's table, and computes each entry whenever it needs it.
  bool recomputes = false;
  /// As in proof version 1, which the digest does cover.
  bool greetsWithTables = false;
  SPC_MEMBERS(additions, factors, places, recomputes, greetsWithTables)
};

struct Plan {
  /// Spellings.
  std::vector<std::vector<mpz_class>> sets;
  std::vector<WiringPlan> wirings;
  std::vector<PublicTable> publics;
  /// Edges go to earlier vertices.
  std::vector<VertexPlan> vertices;
  std::vector<OraclePlan> oracles;
  /// The paper's k, which is zero without zero knowledge, and its b.
  uint32_t hidingVariables = 0;
  uint64_t queryBound = 0;
  /// How many lines self-correction takes through a point.
  uint32_t correctionLines = 1;
  Assurance testing, trusting;
  Variant variant;
  Schedule schedule;
  SPC_MEMBERS(sets, wirings, publics, vertices, oracles, hidingVariables, queryBound, correctionLines,
              testing, trusting, variant, schedule)

  const Assurance& assurance(Trust trust) const { return trust == Trust::TestOracle ? testing : trusting; }
  const Layout& layoutOf(const Edge& edge) const {
    return edge.to == Edge::To::Public ? publics[edge.target].layout : vertices[edge.target].layout;
  }
  /// The paper's lambda.
  uint64_t hidingSetSize() const { return sets[variant.hidingSet].size(); }
  /// Why perfect zero knowledge is not claimed before the honest verifier; empty if it is.
  std::string whyNotHiding(Trust trust) const;
};

} // namespace spc::ipcp
