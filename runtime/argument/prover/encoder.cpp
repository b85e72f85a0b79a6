#include "runtime/argument/prover/encoder.h"

#include "runtime/abi/commitment_schedule.h"
#include "runtime/argument/prover/few_columns.h"
#include "runtime/argument/prover/row_polynomials.h"
#include "runtime/base/support/bits.h"
#include "runtime/base/support/parallel.h"

#include <algorithm>

// The whole transform. It splits each piece depth first, so that a block is finished, and hashed, while it is
// in the cache. row_polynomials.h has the steps.
namespace spc::argument {
namespace {

/// A block of this size stays in the second cache.
constexpr uint64_t cachedBlockBytes = 1 << 18;

uint64_t columnBytesOf(const Table& table, uint64_t rows) {
  return rows * table.planes() * table.field().wordBytes();
}

/// Blocks of at most 2^this columns are visited.
unsigned visitedBits(uint64_t columnBytes) {
  unsigned fitting = std::bit_width(cachedBlockBytes / columnBytes / 2);
  return std::max(fitting, abi::EncodingSchedule::leastPieceBits);
}

class Transform {
public:
  Transform(const RowPolynomials& polynomials, Codeword::Visit visit)
      : polynomials_(polynomials), visit_(std::move(visit)) {}

  /// Fills `out` with the number-th piece of its size.
  void encode(const WritableTable& out, uint64_t number) const {
    RowPolynomials::Piece piece =
        polynomials_.piece(std::countr_zero(out.size() / polynomials_.rows()), number);
    descend(out, piece.bits, number, &piece);
  }

private:
  /// From a block's remainder to its visits, on all threads. The remainder of a `piece` is not there yet, and
  /// each tile of it is written just before its first passes.
  void descend(const WritableTable& block, unsigned bits, uint64_t number,
               const RowPolynomials::Piece* piece = nullptr) const {
    auto blockOn = [&](unsigned plane) {
      return Blocks{.words = block.word(0, plane), .size = block.size(), .bits = bits, .first = number};
    };
    // Each trip through memory makes as many passes as leave their tiles in the first cache.
    constexpr unsigned mostPasses = 3;
    unsigned lastBits = visitedBits(columnBytesOf(block, polynomials_.rows()));
    bool isCached = bits <= lastBits;
    unsigned passes = isCached ? 0 : std::min(bits - lastBits, mostPasses);
    uint64_t partWords = block.size() >> passes;
    if (piece != nullptr || !isCached) {
      forEachTile(block.planes(), partWords, [&](unsigned plane, uint64_t begin, uint64_t end) {
        for (uint64_t at = begin; piece != nullptr && at < block.size(); at += partWords)
          polynomials_.writeRemainder(block.word(at, plane), *piece, plane, at, end - begin);
        polynomials_.splitTiles(blockOn(plane), passes, begin, end);
      });
    }
    if (isCached) {
      for (unsigned plane = 0; plane < block.planes(); ++plane)
        polynomials_.splitDown(blockOn(plane), 0);
      return visit_(number << bits, block);
    }
    parallelFor(powerOfTwo(passes), 1, [&](uint64_t begin, uint64_t end) {
      for (uint64_t part = begin; part < end; ++part)
        descend(block.slice(part * partWords, partWords), bits - passes, (number << passes) + part);
    });
  }

  /// Shares out the first `words` of each plane.
  template <class Work>
  void forEachTile(unsigned planes, uint64_t words, const Work& work) const {
    constexpr uint64_t tilesPerTask = 64;
    uint64_t tileWords = std::min(polynomials_.tileWords(), words), tiles = words / tileWords;
    parallelFor(tiles * planes, tilesPerTask, [&](uint64_t begin, uint64_t end) {
      for (uint64_t task = begin; task < end; ++task)
        work(task / tiles, task % tiles * tileWords, (task % tiles + 1) * tileWords);
    });
  }

  const RowPolynomials& polynomials_;
  Codeword::Visit visit_;
};

abi::EncodingSchedule encodingOf(const Table& message, const Table& blinders, uint64_t rows,
                                 unsigned codeBits) {
  return {message.size() / rows, blinders.size() / rows, columnBytesOf(message, rows), codeBits};
}

} // namespace

Table encodeRows(const Table& message, const Table& blinders, uint64_t rows, unsigned codeBits) {
  RowPolynomials polynomials(message, blinders, rows, codeBits);
  Transform transform(polynomials, [](uint64_t, const Table&) {});
  WritableTable codeword = polynomials.newTable(rows << codeBits, Contents::Any);
  constexpr uint64_t wordsPerTask = 1 << 13;
  uint64_t pieceWords = rows << polynomials.cheapestPieceBits();
  parallelFor(codeword.size() / pieceWords, std::max<uint64_t>(wordsPerTask / pieceWords, 1),
              [&](uint64_t begin, uint64_t end) {
                for (uint64_t number = begin; number < end; ++number)
                  transform.encode(codeword.slice(number * pieceWords, pieceWords), number);
              });
  return codeword;
}

Codeword::Codeword(const Table& message, const Table& blinders, uint64_t rows, unsigned codeBits)
    : message_(message), blinders_(blinders), rows_(rows), codeBits_(codeBits) {
  if (encodingOf(message, blinders, rows, codeBits).isKept)
    keep();
}

void Codeword::keep() {
  if (!whole)
    whole = encodeRows(message_, blinders_, rows_, codeBits_);
}

void Codeword::forEachBlock(const Visit& visit) const {
  uint64_t columnBytes = columnBytesOf(message_, rows_);
  if (whole) {
    unsigned bits = std::min(visitedBits(columnBytes), codeBits_);
    return parallelFor(powerOfTwo(codeBits_ - bits), 1, [&](uint64_t begin, uint64_t end) {
      for (uint64_t block = begin; block < end; ++block)
        visit(block << bits, whole->slice((block << bits) * rows_, rows_ << bits));
    });
  }
  RowPolynomials polynomials(message_, blinders_, rows_, codeBits_);
  Transform transform(polynomials, visit);
  // Threads share a long piece, and each has a short one to itself.
  unsigned bits = encodingOf(message_, blinders_, rows_, codeBits_).pieceBits;
  uint64_t pieces = powerOfTwo(codeBits_ - bits);
  bool isShared = columnBytes << bits > 4 * cachedBlockBytes;
  parallelFor(pieces, isShared ? pieces : 1, [&](uint64_t begin, uint64_t end) {
    WritableTable piece = polynomials.newTable(rows_ << bits, Contents::Any);
    for (uint64_t number = begin; number < end; ++number)
      transform.encode(piece, number);
  });
}

void Codeword::forBlocksAround(std::span<const uint64_t> positions, unsigned leastBits,
                               const Visit& visit) const {
  if (whole)
    visit(0, *whole);
  else
    encodeAround(RowPolynomials(message_, blinders_, rows_, codeBits_), positions, leastBits, visit);
}

} // namespace spc::argument
