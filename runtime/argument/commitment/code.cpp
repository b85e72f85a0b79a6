#include "runtime/argument/commitment/code.h"

namespace spc::argument {

const Code& Code::of(const Field& field) {
  return field.spec().base.isBinary ? additiveCode(field) : reedSolomonCode();
}

Table codePoints(const Field& field, std::span<const uint64_t> positions) {
  return Code::of(field).basisAt(field, positions, 1).factor(0);
}

} // namespace spc::argument
