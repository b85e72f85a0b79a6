#include "runtime/argument/prover/row_polynomials.h"

#include "runtime/base/support/bits.h"
#include "runtime/core/algebra/vector_ops.h"

#include <algorithm>

namespace spc::argument {
namespace {

/// Up to eight tiles are split together.
constexpr uint64_t tileBytes = 1 << 12;

/// The message without most of the zeros at its end. Those can be half of a tree.
Table withoutLastZeros(const Table& message) {
  constexpr uint64_t step = 1 << 12;
  uint64_t used = message.size();
  while (used > step && isAllZero(message.slice(used - step, step)))
    used -= step;
  return message.slice(0, used);
}

} // namespace

RowPolynomials::RowPolynomials(const Table& message, const Table& blinders, uint64_t rows, unsigned codeBits)
    : code_(Code::of(message.field())), twiddles_(code_.twiddles(message.field(), codeBits)),
      over_(message.over()), rows_(rows), length_((message.size() + blinders.size()) / rows),
      codeBits_(codeBits) {
  SPC_ASSERT(std::has_single_bit(rows) && message.size() % rows == 0 && blinders.size() % rows == 0);
  SPC_ASSERT(length_ <= powerOfTwo(codeBits) && (blinders.size() == 0 || blinders.over() == over_));
  RowLayout layout = code_.layout(message.size() / rows, blinders.size() / rows);
  for (const auto& [start, table] : {std::pair{layout.firstEntry * rows, withoutLastZeros(message)},
                                     {layout.firstBlinder * rows, blinders}}) {
    for (const auto& [place, member] : table.members())
      if (member.size() != 0)
        parts_.emplace_back(start + place, member);
  }
  std::ranges::sort(parts_, {}, [](const auto& placed) { return placed.first; });
}

// A second stretch costs about as much as two passes, so a piece need not hold the last third of the
// coefficients.
unsigned RowPolynomials::cheapestPieceBits() const { return ceilLog2(length_ - length_ / 3); }

uint64_t RowPolynomials::tileWords() const { return std::bit_floor(tileBytes / field().wordBytes()); }

Table RowPolynomials::factorsOn(unsigned bits, uint64_t block, uint64_t length) const {
  uint64_t stretches = std::max<uint64_t>((length + lowMask(bits)) >> bits, 1);
  WritableTable factors(field(), Over::Base, stretches, Contents::Any);
  factors.set(0, field().one());
  for (unsigned i = 0; powerOfTwo(i) < stretches; ++i) {
    uint64_t count = std::min(powerOfTwo(i), stretches - powerOfTwo(i));
    scale(factors.slice(powerOfTwo(i), count), code_.basisAt(twiddles_, bits + i, block << bits),
          factors.slice(0, count));
  }
  return factors;
}

const uint8_t* RowPolynomials::coefficientsAt(uint64_t begin, uint64_t count, unsigned plane,
                                              uint8_t* room) const {
  const uint8_t* found = nullptr;
  auto part = std::ranges::partition_point(
      parts_, [&](const auto& placed) { return placed.first + placed.second.size() <= begin; });
  for (; part != parts_.end() && part->first < begin + count; ++part) {
    const auto& [start, table] = *part;
    uint64_t first = std::max(begin, start), shared = std::min(begin + count, start + table.size()) - first;
    if (shared == count && table.holdsWords())
      return table.word(first - start, plane);
    if (shared != count && found == nullptr)
      std::memset(room, 0, count * field().wordBytes());
    table.copyWords(first - start, shared, room + (first - begin) * field().wordBytes(), plane);
    found = room;
  }
  return found;
}

void RowPolynomials::writeRemainder(uint8_t* out, const Piece& piece, unsigned plane, uint64_t begin,
                                    uint64_t count) const {
  const abi::FieldOps& ops = field().ops();
  alignas(Buffer::slack) std::array<uint8_t, tileBytes + Buffer::slack> room;
  uint64_t bytes = count * field().wordBytes();
  // The sum so far is not copied to `out` if another term will take it there.
  const uint8_t* sum = coefficientsAt(begin, count, plane, out);
  auto settle = [&] {
    if (sum == nullptr)
      std::memset(out, 0, bytes);
    else if (sum != out)
      std::memcpy(out, sum, bytes);
  };
  for (uint64_t stretch = 1; stretch < piece.factors.size(); ++stretch) {
    // In the additive code, the first pieces take only some of the stretches.
    if (piece.factors.isZeroAt(stretch))
      continue;
    const uint8_t* term = coefficientsAt((stretch * rows_ << piece.bits) + begin, count, plane, room.data());
    if (term == nullptr)
      continue;
    if (sum != nullptr && count % ops.lanes == 0) {
      ops.halfButterflies(out, sum, term, piece.factors.word(stretch), count, ops.context);
    } else {
      settle();
      field().run(abi::Batch::ScaleBase, {out}, {piece.factors.stream(stretch), {term}}, count, 1, true);
    }
    sum = out;
  }
  settle();
}

void RowPolynomials::splitTiles(Blocks blocks, unsigned passes, uint64_t begin, uint64_t end) const {
  for (uint64_t partWords = blocks.size >> passes; blocks.size > partWords; blocks = blocks.halves())
    for (uint64_t part = 0; part < blocks.size / 2; part += partWords)
      code_.split(twiddles_, blocks, part + begin, part + end);
}

// Depth first until a block fits the first cache, and from there a pass at a time.
void RowPolynomials::splitDown(Blocks block, unsigned bits) const {
  constexpr uint64_t cachedBytes = 1 << 14;
  uint64_t bytes = block.size * field().wordBytes();
  if (bytes <= cachedBytes || block.bits == bits) {
    for (; block.bits > bits; block = block.halves())
      code_.split(twiddles_, block, 0, block.size / 2);
    return;
  }
  code_.split(twiddles_, block, 0, block.size / 2);
  for (uint64_t half : {0, 1})
    splitDown({.words = block.words + half * bytes / 2,
               .size = block.size / 2,
               .bits = block.bits - 1,
               .first = 2 * block.first + half},
              bits);
}

} // namespace spc::argument
