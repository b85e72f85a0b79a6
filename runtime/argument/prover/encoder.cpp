#include "runtime/argument/prover/encoder.h"

#include "runtime/argument/commitment/code.h"
#include "runtime/base/support/bits.h"
#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/vector_ops.h"

// A fast Fourier transform, seen as repeated division. A polynomial's value at x is its remainder modulo X -
// x. Block j of a level holds the rows modulo X^h - point(j). With t = point(2j), that modulus is (X^(h/2) -
// t) (X^(h/2) + t), so one pass of *butterflies* splits the block into two of the next level:
//
//     low + X^(h/2) high   becomes   low + t high  in block 2j,   and   low - t high  in block 2j + 1.
//
// At h = 1, block c is the value at point(c). The first levels would only copy a message that is shorter than
// the codeword, so the transform starts with blocks as long as the message.
namespace spc::argument {
namespace {

class Transform {
public:
  Transform(const Table& twiddles, uint64_t rows) : twiddles_(twiddles), rows_(rows) {}

  void split(uint8_t* data, uint64_t columns, uint64_t firstBlock, uint64_t blocks) const {
    const abi::FieldOps& ops = twiddles_.field().ops();
    ops.butterflies(data, twiddles_.word(firstBlock), blocks, columns / 2 * rows_, ops.context);
  }

  /// Depth first, so that a block is finished while it is in the cache.
  void finish(uint8_t* data, uint64_t columns, uint64_t block) const {
    constexpr uint64_t cachedBytes = 1 << 14;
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

private:
  const Table& twiddles_;
  uint64_t rows_;
};

/// block = (message + X^K blinders) modulo X^h - point, where the message is no longer than the block.
void reduceInto(const WritableTable& block, const Table& message, const Table& blinders,
                const Element& point) {
  block.slice(0, message.size()).assign(message);
  Element factor = point.field().one();
  for (uint64_t done = 0, at = message.size(); done < blinders.size();) {
    if (at == block.size()) {
      at = 0;
      factor *= point;
    }
    uint64_t count = std::min(block.size() - at, blinders.size() - done);
    addScaled(block.slice(at, count), factor, blinders.slice(done, count));
    at += count;
    done += count;
  }
}

} // namespace

Table encodeRows(const Table& message, const Table& blinders, uint64_t rows, unsigned codeBits) {
  const Field& field = message.field();
  Table twiddles = evenCodePoints(field, codeBits);
  WritableTable codeword(field, message.over(), rows << codeBits);
  Transform transform(twiddles, rows);
  uint64_t columns = std::bit_ceil(message.size() / rows), blocks = powerOfTwo(codeBits) / columns;
  auto forEachBlock = [&](const std::function<void(const WritableTable&, unsigned, uint64_t)>& work) {
    constexpr uint64_t grainEntries = 1 << 12;
    parallelFor(blocks * codeword.planes(), grainEntries / (columns * rows),
                [&](uint64_t begin, uint64_t end) {
                  for (uint64_t task = begin; task < end; ++task) {
                    unsigned plane = task / blocks;
                    work(codeword.plane(plane).slice(task % blocks * columns * rows, columns * rows), plane,
                         task % blocks);
                  }
                });
  };

  forEachBlock([&](const WritableTable& block, unsigned plane, uint64_t index) {
    Element point = index % 2 == 0 ? twiddles[index / 2] : -twiddles[index / 2];
    reduceInto(block, message.plane(plane), blinders.plane(plane), point);
  });
  // Split level by level until the blocks can be shared out evenly, and then finish each on one thread.
  constexpr uint64_t blocksPerThread = 4;
  for (uint64_t enough = blocksPerThread * availableThreads(); blocks < enough && columns > 1;
       blocks *= 2, columns /= 2)
    forEachBlock([&](const WritableTable& block, unsigned, uint64_t index) {
      transform.split(block.word(0), columns, index, 1);
    });
  forEachBlock([&](const WritableTable& block, unsigned, uint64_t index) {
    transform.finish(block.word(0), columns, index);
  });
  return codeword;
}

} // namespace spc::argument
