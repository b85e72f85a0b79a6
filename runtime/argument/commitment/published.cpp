#include "runtime/argument/commitment/published.h"

#include "runtime/abi/limbs.h"
#include "runtime/base/support/bits.h"

#include <fmt/core.h>

namespace spc::argument {
namespace {

constexpr uint32_t commitmentVersion = 1;
/// The search never picks a codeword more than 2^this times as long as its message, rounded up to a power of
/// two. A damaged length would have the prover encode for minutes before it saw that the root is wrong.
constexpr unsigned mostStretchBits = 10;

/// The file, byte for byte.
struct CommitmentFile {
  std::array<char, 8> magic = {'s', 'p', 'c', '-', 'c', 'o', 'm', '\n'};
  uint32_t version = commitmentVersion;
  uint8_t rowBits = 0, columnBits = 0, codeBits = 0, reserved = 0;
  uint64_t blinders = 0;
  Digest subject{}, root{};
};
static_assert(sizeof(CommitmentFile) == 88);

} // namespace

Digest Commitment::subjectOf(const abi::BaseField& field, const abi::Shape& axes,
                             const std::optional<abi::IntegerRange>& type) {
  Sha256 hash;
  hash.addNumber(axes.size());
  for (uint64_t axis : axes)
    hash.addNumber(axis);
  hash.addNumber(field.isBinary ? 1 : 0).add(field.modulus.get_str(16));
  if (type && abi::isWide(field, type))
    hash.add(" limbs from " + type->low.get_str(16));
  return hash.finish();
}

Bytes Commitment::encode() const {
  CommitmentFile file{.rowBits = level.rowBits,
                      .columnBits = static_cast<uint8_t>(ceilLog2(level.columns)),
                      .codeBits = level.codeBits,
                      .blinders = level.blinders,
                      .subject = subject,
                      .root = root};
  Bytes bytes(sizeof file);
  std::memcpy(bytes.data(), &file, sizeof file);
  return bytes;
}

Commitment Commitment::decode(ByteSpan bytes, const std::string& name, const abi::FieldSpec& field,
                              const abi::Shape& axes, const std::optional<abi::IntegerRange>& type) {
  auto refuse = [&](const std::string& why) {
    return UserError(fmt::format("the commitment for '{}' {}", name, why));
  };
  CommitmentFile file;
  if (bytes.size() >= offsetof(CommitmentFile, rowBits))
    std::memcpy(static_cast<void*>(&file), bytes.data(), std::min(bytes.size(), sizeof file));
  if (bytes.size() < offsetof(CommitmentFile, rowBits) || file.magic != CommitmentFile().magic)
    throw refuse("is not a commitment file; give the STEM.commitment that 'commit' wrote");
  if (file.version != commitmentVersion)
    throw refuse(fmt::format("has format version {}, and this program reads version {}", file.version,
                             commitmentVersion));
  if (bytes.size() != sizeof file)
    throw refuse(fmt::format("is damaged: it has {} bytes, not {}", bytes.size(), sizeof file));
  if (file.subject != subjectOf(field.programField(), axes, type))
    throw refuse(std::string("was made for another field or another shape") +
                 (abi::isWide(field.programField(), type) ? ", or for a type with another low end" : ""));

  unsigned bits = 0;
  for (uint64_t axis : axes)
    bits += ceilLog2(axis);
  bits -= std::min(bits, field.packingBits());
  bool isSound = file.reserved == 0 && file.rowBits + file.columnBits == bits &&
                 file.rowBits <= abi::mostRowBits && file.columnBits < file.codeBits &&
                 file.codeBits <= abi::mostCodeBitsOver(field.base) && file.blinders != 0 &&
                 file.blinders <= abi::mostBlinders &&
                 file.blinders + powerOfTwo(file.columnBits) < powerOfTwo(file.codeBits) &&
                 file.codeBits <= ceilLog2(file.blinders + powerOfTwo(file.columnBits)) + mostStretchBits;
  if (!isSound)
    throw refuse("is damaged: its sizes do not fit together");
  return {file.subject, {file.rowBits, powerOfTwo(file.columnBits), file.blinders, file.codeBits}, file.root};
}

abi::OpeningPlan Commitment::opening(const std::string& name, const abi::Interface& program,
                                     const abi::ArgumentPlan& plan) const {
  auto opening = abi::planPublishedOpening(goalOf(program, plan), level);
  if (!opening || securityOf(*opening, program, plan) < plan.requiredBits * abi::oneBit)
    throw UserError(fmt::format(
        "the commitment for '{}' cannot be opened with this program's {} bits of security; {}", name,
        plan.requiredBits,
        opening ? "commit again with this program, or build it with a larger --extension"
                : "it has too few blinders, so commit again with this program or with more --openings"));
  return *opening;
}

abi::OpeningGoal goalOf(const abi::Interface& program, const abi::ArgumentPlan& plan) {
  return {.field = program.field.base,
          .degree = program.field.degree(),
          .securityBits = plan.requiredBits,
          .favour = plan.favour,
          .allowsLists = plan.allowsLists,
          .version = abi::ProofVersion(program.proofVersion)};
}

abi::FixedBits securityOf(const abi::OpeningPlan& opening, const abi::Interface& program,
                          const abi::ArgumentPlan& plan) {
  return opening.security(program.field.size(), plan.candidates());
}

} // namespace spc::argument
