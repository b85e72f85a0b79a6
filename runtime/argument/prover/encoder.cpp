#include "runtime/argument/prover/encoder.h"

#include "runtime/abi/commitment_schedule.h"
#include "runtime/argument/commitment/code.h"
#include "runtime/base/support/bits.h"
#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/vector_ops.h"

#include <algorithm>

// A fast Fourier transform, in the terms of commitment/code.h. Its first passes would only copy a message
// that is shorter than the codeword. So it starts from *pieces*: blocks about as long as the message, whose
// remainders it works out directly. It then splits them depth first, so that a block is finished, and hashed,
// while it is in the cache.
namespace spc::argument {
namespace {

/// A block of these sizes stays in the first cache, and in the second.
constexpr uint64_t firstCacheBytes = 1 << 14, secondCacheBytes = 1 << 18;
/// Four tiles are split together, and each is the sum of several.
constexpr uint64_t tileBytes = 1 << 12;

uint64_t columnBytesOf(const Table& table, uint64_t rows) {
  return rows * table.planes() * table.field().wordBytes();
}

/// Blocks of 2^this columns are visited.
unsigned visitedBits(uint64_t columnBytes) {
  unsigned fitting = std::bit_width(secondCacheBytes / columnBytes / 2);
  return std::max(fitting, abi::EncodingSchedule::leastPieceBits);
}

/// Whether a column is wanted in that block of 2^bits.
bool wantsBlock(std::span<const uint64_t> wanted, unsigned bits, uint64_t block) {
  auto next = std::ranges::lower_bound(wanted, block << bits);
  return wanted.empty() || (next != wanted.end() && *next >> bits == block);
}

/// The message without most of the zeros at its end. Those can be half of a tree.
Table withoutLastZeros(const Table& message) {
  constexpr uint64_t step = 1 << 12;
  uint64_t used = message.size();
  while (used > step && isAllZero(message.slice(used - step, step)))
    used -= step;
  return message.slice(0, used);
}

/// Tables that are not stacked, each with the place of its first entry. Between them lie zeros.
using Parts = std::vector<std::pair<uint64_t, Table>>;

Parts partsOf(const Table& message, const Table& blinders) {
  Table used = withoutLastZeros(message);
  Parts parts = used.isStacked() ? used.members() : Parts{{0, used}};
  if (blinders.size() != 0)
    parts.emplace_back(message.size(), blinders);
  return parts;
}

class Transform {
public:
  /// With `wanted`, the other columns may be left unfinished.
  Transform(const Table& message, const Table& blinders, uint64_t rows, unsigned codeBits,
            std::span<const uint64_t> wanted, Codeword::Visit visit)
      : field_(message.field()), code_(Code::of(field_)), twiddles_(code_.twiddles(field_, codeBits)),
        coefficients_(partsOf(message, blinders)), rows_(rows),
        columns_((message.size() + blinders.size()) / rows),
        visitedBits_(visitedBits(columnBytesOf(message, rows))), wanted_(wanted), visit_(std::move(visit)) {
    SPC_ASSERT(message.size() % rows == 0 && blinders.size() % rows == 0 && columns_ <= powerOfTwo(codeBits));
    SPC_ASSERT(blinders.size() == 0 || blinders.over() == message.over());
  }

  /// Fills `piece` with the number-th block of its size.
  void encode(const WritableTable& piece, uint64_t number) const {
    unsigned bits = std::countr_zero(piece.size() / rows_);
    Elements factors = stretchFactors(bits, number);
    descend(piece, bits, number, [&](unsigned plane, uint64_t begin, uint64_t end) {
      writeRemainder(piece, plane, begin, end, factors);
    });
  }

private:
  /// Writes the words of a block's remainder from `begin` to `end`, on one plane.
  using Filler = std::function<void(unsigned plane, uint64_t begin, uint64_t end)>;

  /// Shares out the first `words` of each plane, in *tiles*: ranges that stay in the first cache.
  void forEachTile(unsigned planes, uint64_t words, const Filler& work) const {
    constexpr uint64_t tilesPerTask = 32;
    uint64_t tileWords = std::bit_floor(tileBytes / field_.wordBytes());
    uint64_t tiles = (words + tileWords - 1) / tileWords;
    parallelFor(tiles * planes, tilesPerTask, [&](uint64_t begin, uint64_t end) {
      for (uint64_t task = begin; task < end; ++task)
        work(task / tiles, task % tiles * tileWords, std::min(words, (task % tiles + 1) * tileWords));
    });
  }

  /// Cut the coefficients into *stretches* of 2^bits. A block's remainder is their sum, each times the
  /// product of the W_(bits + i) over the set bits i of its number.
  Elements stretchFactors(unsigned bits, uint64_t block) const {
    Elements factors = {field_.one()};
    for (unsigned bit = bits; factors.size() << bits < columns_; ++bit) {
      Element constant = code_.basisAt(twiddles_, bit, block << bits);
      for (size_t i = 0, known = factors.size(); i < known; ++i)
        factors.push_back(factors[i] * constant);
    }
    return factors;
  }

  void writeRemainder(const WritableTable& piece, unsigned plane, uint64_t begin, uint64_t end,
                      const Elements& factors) const {
    alignas(64) std::array<uint8_t, tileBytes> room;
    uint8_t* out = piece.word(begin, plane);
    uint64_t count = end - begin, wordBytes = field_.wordBytes();
    const uint8_t* sum = nullptr;
    for (uint64_t stretch = 0; stretch < factors.size(); ++stretch) {
      const uint8_t* term =
          coefficientsAt(stretch * piece.size() + begin, count, plane, stretch == 0 ? out : room.data());
      if (term == nullptr)
        continue;
      if (stretch == 0) {
        sum = term;
      } else if (sum != nullptr && count % field_.ops().lanes == 0) {
        field_.ops().halfButterflies(out, sum, term, factors[stretch].data(), count, field_.ops().context);
        sum = out;
      } else {
        if (sum != nullptr && sum != out)
          std::memcpy(out, sum, count * wordBytes);
        field_.run(abi::Batch::ScaleBase, {out}, {factors[stretch].stream(), {term}}, count, 1,
                   sum != nullptr);
        sum = out;
      }
    }
    if (sum == nullptr)
      std::memset(out, 0, count * wordBytes);
    else if (sum != out)
      std::memcpy(out, sum, count * wordBytes);
  }

  /// One plane of some coefficients, where they lie if that is as words and else in `room`. Null if all are
  /// zero.
  const uint8_t* coefficientsAt(uint64_t begin, uint64_t count, unsigned plane, uint8_t* room) const {
    const uint8_t* found = nullptr;
    auto part = std::ranges::partition_point(
        coefficients_, [&](const auto& placed) { return placed.first + placed.second.size() <= begin; });
    for (; part != coefficients_.end() && part->first < begin + count; ++part) {
      const auto& [start, table] = *part;
      uint64_t first = std::max(begin, start), last = std::min(begin + count, start + table.size());
      if (last - first == count && table.holdsWords())
        return table.word(first - start, plane);
      if (last - first != count && found == nullptr)
        std::memset(room, 0, count * field_.wordBytes());
      table.copyWords(first - start, last - first, room + (first - begin) * field_.wordBytes(), plane);
      found = room;
    }
    return found;
  }

  /// Two passes at once read the block half as often, but are wasted on a half that is not wanted.
  unsigned passesFor(unsigned bits, uint64_t block, unsigned leastBits) const {
    return bits >= leastBits + 2 && wantsBlock(wanted_, bits - 1, 2 * block) &&
                   wantsBlock(wanted_, bits - 1, 2 * block + 1)
               ? 2
               : 1;
  }

  /// From a block's remainder to its visits, on all threads. With `fill`, the remainder is not there yet, and
  /// each tile of it is written just before its first passes.
  void descend(const WritableTable& block, unsigned bits, uint64_t number, const Filler& fill) const {
    auto blocksOn = [&](unsigned plane) {
      return Blocks{.words = block.word(0, plane), .rows = rows_, .bits = bits, .first = number};
    };
    if (bits <= visitedBits_) {
      if (fill)
        forEachTile(block.planes(), block.size(), fill);
      for (unsigned plane = 0; plane < block.planes(); ++plane)
        finish(blocksOn(plane));
      return visit_(number << bits, block);
    }
    unsigned passes = passesFor(bits, number, abi::EncodingSchedule::leastPieceBits);
    uint64_t partWords = block.size() >> passes;
    forEachTile(block.planes(), partWords, [&](unsigned plane, uint64_t begin, uint64_t end) {
      for (uint64_t part = 0; fill && part < block.size(); part += partWords)
        fill(plane, part + begin, part + end);
      code_.split(twiddles_, blocksOn(plane), passes, begin, end);
    });
    parallelFor(powerOfTwo(passes), 1, [&](uint64_t begin, uint64_t end) {
      for (uint64_t part = begin; part < end; ++part)
        if (wantsBlock(wanted_, bits - passes, (number << passes) + part))
          descend(block.slice(part * partWords, partWords), bits - passes, (number << passes) + part,
                  nullptr);
    });
  }

  /// From one block's remainder to its values.
  void finish(Blocks blocks) const {
    uint64_t bytes = (rows_ << blocks.bits) * field_.wordBytes();
    if (bytes <= firstCacheBytes || blocks.bits == 0) {
      while (blocks.bits != 0) {
        unsigned passes = 2 - blocks.bits % 2;
        code_.split(twiddles_, blocks, passes, 0, rows_ << (blocks.bits - passes));
        blocks.bits -= passes;
        blocks.first <<= passes;
        blocks.count <<= passes;
      }
      return;
    }
    unsigned passes = passesFor(blocks.bits, blocks.first, 0), bits = blocks.bits - passes;
    code_.split(twiddles_, blocks, passes, 0, rows_ << bits);
    for (uint64_t part = 0; part < powerOfTwo(passes); ++part)
      if (uint64_t number = (blocks.first << passes) + part; wantsBlock(wanted_, bits, number))
        finish(
            {.words = blocks.words + part * (bytes >> passes), .rows = rows_, .bits = bits, .first = number});
  }

  const Field& field_;
  const Code& code_;
  Table twiddles_;
  Parts coefficients_;
  uint64_t rows_, columns_;
  unsigned visitedBits_;
  std::span<const uint64_t> wanted_;
  Codeword::Visit visit_;
};

abi::EncodingSchedule encodingOf(const Table& message, uint64_t rows, unsigned codeBits) {
  return {message.size() / rows, columnBytesOf(message, rows), codeBits};
}

} // namespace

Table encodeRows(const Table& message, const Table& blinders, uint64_t rows, unsigned codeBits) {
  WritableTable codeword(message.field(), message.over(), rows << codeBits, Contents::Any);
  Transform transform(message, blinders, rows, codeBits, {}, [](uint64_t, const Table&) {});
  // A stretch costs about as much as two passes, so a piece need not hold the last third of the coefficients.
  uint64_t columns = (message.size() + blinders.size()) / rows;
  uint64_t pieceWords = rows * std::bit_ceil(columns - columns / 3);
  parallelFor(codeword.size() / pieceWords, firstCacheBytes / pieceWords, [&](uint64_t begin, uint64_t end) {
    for (uint64_t number = begin; number < end; ++number)
      transform.encode(codeword.slice(number * pieceWords, pieceWords), number);
  });
  return codeword;
}

Codeword::Codeword(const Table& message, const Table& blinders, uint64_t rows, unsigned codeBits)
    : message_(message), blinders_(blinders), rows_(rows), codeBits_(codeBits) {
  if (encodingOf(message, rows, codeBits).isKept)
    keep();
}

Codeword::Codeword(Table row) : whole(std::move(row)), codeBits_(ceilLog2(whole->size())) {}

void Codeword::keep() {
  if (!whole)
    whole = encodeRows(message_, blinders_, rows_, codeBits_);
}

void Codeword::forEachBlock(std::span<const uint64_t> wanted, const Visit& visit) const {
  if (whole) {
    unsigned bits = std::min(visitedBits(columnBytesOf(*whole, rows_)), codeBits_);
    return parallelFor(powerOfTwo(codeBits_ - bits), 1, [&](uint64_t begin, uint64_t end) {
      for (uint64_t block = begin; block < end; ++block)
        if (wantsBlock(wanted, bits, block))
          visit(block << bits, whole->slice((block << bits) * rows_, rows_ << bits));
    });
  }
  Transform transform(message_, blinders_, rows_, codeBits_, wanted, visit);
  unsigned bits = encodingOf(message_, rows_, codeBits_).pieceBits;
  // Threads share a long piece, and each has a short one to itself.
  uint64_t pieces = powerOfTwo(codeBits_ - bits);
  bool isShared = columnBytesOf(message_, rows_) << bits > 4 * secondCacheBytes;
  parallelFor(pieces, isShared ? pieces : 1, [&](uint64_t begin, uint64_t end) {
    WritableTable piece(message_.field(), message_.over(), rows_ << bits, Contents::Any);
    for (uint64_t number = begin; number < end; ++number)
      if (wantsBlock(wanted, bits, number))
        transform.encode(piece, number);
  });
}

} // namespace spc::argument
