#include "runtime/argument/prover/encoder.h"

#include "runtime/abi/argument_schedule.h"
#include "runtime/argument/commitment/code.h"
#include "runtime/base/support/bits.h"
#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/univariate.h"
#include "runtime/core/algebra/vector_ops.h"

#include <algorithm>

// A fast Fourier transform, seen as repeated division. A polynomial's value at x is its remainder modulo X -
// x. Block j of a level holds the rows modulo X^h - point(j). With t = point(2j), that modulus is (X^(h/2) -
// t) (X^(h/2) + t), so one pass of *butterflies* splits the block into two of the next level:
//
//     low + X^(h/2) high   becomes   low + t high  in block 2j,   and   low - t high  in block 2j + 1.
//
// At h = 1, block c is the value at point(c). The first levels would only copy a message that is shorter than
// the codeword, so the transform starts with blocks as long as the message, or with one piece.
namespace spc::argument {
namespace {

constexpr uint64_t encoderGrain = 1 << 12;

/// How many entries come before the zeros at the end, roughly. Those can be half of a tree.
uint64_t usedEntries(const Table& message) {
  uint64_t used = message.size();
  while (used > encoderGrain && isAllZero(message.slice(used - encoderGrain, encoderGrain)))
    used -= encoderGrain;
  return used;
}

/// out = the sum over s of factors[s] times the entries from s * stride on, all over F.
void combineStretches(const WritableTable& out, const Table& factors, const Table& message, uint64_t stride) {
  const Field& field = out.field();
  auto combine = [&](uint64_t first, uint64_t lanes, const Table& words, uint64_t step) {
    field.run(abi::Batch::ScaleBase, out.stream(first),
              {factors.stream(0, 1), words.stream(0, static_cast<int64_t>(step))}, lanes, factors.size());
  };
  if (message.holdsWords())
    return combine(0, out.size(), message, stride);
  // So many lanes of every stretch fit in the first cache as words.
  constexpr uint64_t lanes = 512;
  WritableTable words(field, Over::Base, lanes * factors.size(), Contents::Any);
  for (uint64_t first = 0; first < out.size(); first += lanes) {
    for (uint64_t stretch = 0; stretch < factors.size(); ++stretch)
      message.copyWords(stretch * stride + first, lanes, words.word(stretch * lanes));
    combine(first, lanes, words, lanes);
  }
}

class Transform {
public:
  /// With `wanted`, the other columns may be left unfinished.
  Transform(const Table& message, const Table& blinders, uint64_t rows, unsigned codeBits,
            std::span<const uint64_t> wanted)
      : message_(message), blinders_(blinders), twiddles_(evenCodePoints(message.field(), codeBits)),
        rows_(rows), used_(usedEntries(message)), wanted_(wanted) {}

  /// Whether a column is wanted in that block of the level whose blocks have `columns`.
  bool wants(uint64_t columns, uint64_t block) const {
    auto next = std::ranges::lower_bound(wanted_, block * columns);
    return wanted_.empty() || (next != wanted_.end() && *next < (block + 1) * columns);
  }

  /// Fills `out` with the index-th piece of its size.
  void encode(const WritableTable& out, uint64_t index) const {
    uint64_t blocks = std::max<uint64_t>(out.size() / rows_ / std::bit_ceil(message_.size() / rows_), 1);
    uint64_t columns = out.size() / rows_ / blocks;
    auto forEachBlock = [&](const std::function<void(const WritableTable&, unsigned, uint64_t)>& work) {
      parallelFor(blocks * out.planes(), encoderGrain / (columns * rows_), [&](uint64_t begin, uint64_t end) {
        for (uint64_t task = begin; task < end; ++task) {
          unsigned plane = task / blocks;
          work(out.plane(plane).slice(task % blocks * columns * rows_, columns * rows_), plane,
               index * blocks + task % blocks);
        }
      });
    };

    forEachBlock([&](const WritableTable& block, unsigned plane, uint64_t number) {
      reduceInto(block, plane, number);
    });
    // Split level by level until the blocks can be shared out evenly, and then finish each on one thread.
    constexpr uint64_t blocksPerThread = 4;
    for (uint64_t enough = blocksPerThread * availableThreads(); blocks < enough && columns > 1;
         blocks *= 2, columns /= 2)
      forEachBlock([&](const WritableTable& block, unsigned, uint64_t number) {
        split(block.word(0), columns, number, 1);
      });
    forEachBlock([&](const WritableTable& block, unsigned, uint64_t number) {
      finish(block.word(0), columns, number);
    });
  }

private:
  void split(uint8_t* data, uint64_t columns, uint64_t firstBlock, uint64_t blocks) const {
    const abi::FieldOps& ops = twiddles_.field().ops();
    ops.butterflies(data, twiddles_.word(firstBlock), blocks, columns / 2 * rows_, ops.context);
  }

  /// Depth first, so that a block is finished while it is in the cache.
  void finish(uint8_t* data, uint64_t columns, uint64_t block) const {
    constexpr uint64_t cachedBytes = 1 << 14;
    if (!wants(columns, block))
      return;
    uint64_t bytes = columns * rows_ * twiddles_.field().wordBytes();
    if (bytes <= cachedBytes || columns == 1) {
      for (uint64_t blocks = 1; blocks < columns; blocks *= 2)
        split(data, columns / blocks, block * blocks, blocks);
      return;
    }
    split(data, columns, block, 1);
    finish(data, columns / 2, 2 * block);
    finish(data + bytes / 2, columns / 2, 2 * block + 1);
  }

  /// block = (message + X^K blinders) modulo X^h - point(number). The stretch of h coefficients from X^(s h)
  /// on counts point^s times.
  void reduceInto(const WritableTable& block, unsigned plane, uint64_t number) const {
    Element point = number % 2 == 0 ? twiddles_[number / 2] : -twiddles_[number / 2];
    uint64_t length = block.size(), size = message_.size();
    Table message = message_.plane(plane), blinders = blinders_.plane(plane);
    Table factors = powers(point, (size + blinders.size()) / length + 1).plane(0);
    if (size <= length) {
      block.slice(0, size).assign(message);
      block.slice(size, length - size).clear();
    } else {
      SPC_ASSERT(size % length == 0 && length % encoderGrain == 0);
      parallelFor(length / encoderGrain, 1, [&](uint64_t begin, uint64_t end) {
        for (uint64_t at = begin * encoderGrain; at < end * encoderGrain; at += encoderGrain)
          combineStretches(block.slice(at, encoderGrain),
                           factors.slice(0, at < used_ ? (used_ - at - 1) / length + 1 : 1),
                           message.slice(at, size - at), length);
      });
    }
    for (uint64_t done = 0; done < blinders.size();) {
      uint64_t at = (size + done) % length, count = std::min(length - at, blinders.size() - done);
      addScaled(block.slice(at, count), factors[(size + done) / length], blinders.slice(done, count));
      done += count;
    }
  }

  Table message_, blinders_, twiddles_;
  uint64_t rows_, used_;
  std::span<const uint64_t> wanted_;
};

} // namespace

Table encodeRows(const Table& message, const Table& blinders, uint64_t rows, unsigned codeBits) {
  WritableTable codeword(message.field(), message.over(), rows << codeBits, Contents::Any);
  Transform(message, blinders, rows, codeBits, {}).encode(codeword, 0);
  return codeword;
}

Codeword::Codeword(const Table& message, const Table& blinders, uint64_t rows, unsigned codeBits)
    : message_(message), blinders_(blinders), rows_(rows), codeBits_(codeBits) {
  if (!abi::isEncodedInPieces(message.size(), message.planes() * message.field().wordBytes()))
    whole = encodeRows(message, blinders, rows, codeBits);
}

void Codeword::forEachPiece(std::span<const uint64_t> wanted,
                            const std::function<void(uint64_t, const Table&)>& visit) const {
  if (whole)
    return visit(0, *whole);
  Transform transform(message_, blinders_, rows_, codeBits_, wanted);
  WritableTable piece(message_.field(), message_.over(), message_.size() / abi::piecesPerMessage,
                      Contents::Any);
  uint64_t columns = piece.size() / rows_;
  for (uint64_t index = 0; index < powerOfTwo(codeBits_) / columns; ++index) {
    if (!transform.wants(columns, index))
      continue;
    transform.encode(piece, index);
    visit(index * columns, piece);
  }
}

} // namespace spc::argument
