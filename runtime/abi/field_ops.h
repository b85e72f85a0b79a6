#pragma once

#include <cstdint>

// The entry points through which the runtime reaches generated arithmetic.
//
// A *word* is one stored element of F (see BaseField::toStored), always fully reduced. A lone
// element of E is its k words side by side. A table keeps each coordinate in a *plane* of its own.
namespace spc::abi {

/// Where a kernel reads an operand.
struct Stream {
  const uint8_t* data;
  /// Bytes from one plane to the next.
  int64_t planeStride;
  /// Bytes from one step of a kernel's depth loop to the next.
  int64_t step;
};

/// Where a kernel writes. It has the layout of a Stream.
struct OutStream {
  uint8_t* data;
  int64_t planeStride, step;

  operator Stream() const { return {data, planeStride, step}; }
};

/// Evaluates one combiner f for `lanes` >= 1 adjacent entries and `depth` >= 1 steps. An operand
/// either has an entry for each lane, or one that all lanes share.
///   a map kernel:    out[l] = sum over steps of f
///   a reduce kernel: out[0] = sum over steps and lanes of f
/// With `accumulate` the result is added to `out`. A map may write over one of its operands. A
/// kernel may read Buffer::slack bytes past its last lane, and sums at most 2^20 terms in a call.
/// Of the kernels below, only the three that scale take a depth above 1.
using Kernel = void (*)(const OutStream* out, const Stream* operands, const void* constants, uint64_t lanes,
                        uint64_t depth, uint64_t accumulate);

/// The kernels that every program has. x and y lie in F, X and Y in E; s (in F) and S (in E) are
/// shared by the lanes. Operands are passed in the order in which they first appear.
enum class Batch : uint32_t {
  Add,            // map: x + y
  Subtract,       // map: x - y
  Extrapolate,    // map: x + x - y
  MulBase,        // map: x * y
  MulMixed,       // map: X * y
  MulExtension,   // map: X * Y
  ScaleBase,      // map: s * x
  ScaleMixed,     // map: S * x
  ScaleExtension, // map: S * X
  FoldBase,       // map: x + (y - x) * S
  FoldExtension,  // map: X + (Y - X) * S
  DotMixed,       // reduce: X * y
  DotExtension,   // reduce: X * Y
  Count
};

/// A part of a *line* of 512 bits that is gathered from a table of packed bits.
struct alignas(64) LineTerm {
  /// The bits of the line that it gives.
  uint64_t mask[8];
  /// Bit i of the line is the table's at this position plus i, or, if it `repeats`, at this position.
  int64_t position;
  uint32_t line;
  uint32_t repeats;
};

struct BitOps;

/// Every function takes `context` as its `constants` or its last argument.
struct FieldOps {
  const void* context;
  /// Lone elements of E. `out` may be an argument.
  using Scalar = void (*)(uint8_t* out, const uint8_t* a, const uint8_t* b, const void* context);
  Scalar add, subtract, multiply;
  /// On one plane, for i in order: out[positions[i]] += in[i]. Negative positions are skipped.
  void (*scatterAdd)(uint8_t* out, const int64_t* positions, const uint8_t* in, uint64_t count,
                     const void* context);

  /// In a binary field. Each of `count` terms, moved on by `shift` positions, gives its bits to its line of
  /// `out`. They come in the order of their lines, and every line has one.
  void (*gatherLines)(uint8_t* out, const uint8_t* bits, int64_t shift, const LineTerm* terms,
                      uint64_t count);
  /// In a binary field. out = (a and b) xor c, on `lines` >= 1 lines. `c` may be null, and `out` an argument.
  void (*andLines)(uint8_t* out, const uint8_t* a, const uint8_t* b, const uint8_t* c, uint64_t lines);

  /// How many words a vector holds.
  uint64_t lanes;
  /// On one plane: `blocks` adjacent blocks, each two halves x and y of `stride` words, become x + t y and
  /// x - t y, where t is the block's word in `twiddles`. In a binary field the second is x + (t + 1) y. Only
  /// the first `width` words of each half are done.
  void (*butterflies)(uint8_t* words, const uint8_t* twiddles, uint64_t blocks, uint64_t stride,
                      uint64_t width, const void* context);
  /// out = x + t y, for a multiple of `lanes` words and one word t. `out` may be x.
  void (*halfButterflies)(uint8_t* out, const uint8_t* x, const uint8_t* y, const uint8_t* t, uint64_t count,
                          const void* context);

  Kernel batch[static_cast<uint32_t>(Batch::Count)];
  /// Null unless F is GF(2^128) and the CPU can shuffle bytes.
  const BitOps* bits;
};

} // namespace spc::abi
