#include "runtime/core/algebra/vector_ops.h"

#include "runtime/abi/evaluation_plan.h"
#include "runtime/core/algebra/narrow.h"
#include "runtime/core/algebra/packed_bits.h"

#include <algorithm>
#include <numeric>

namespace spc {
namespace {

using abi::Batch;

void onEachPlane(Batch kernel, const WritableTable& out, const Table& a, const Table& b) {
  SPC_ASSERT(out.size() == a.size() && a.size() == b.size());
  SPC_ASSERT(out.planes() == a.planes() && a.planes() == b.planes());
  for (unsigned plane = 0; plane < out.planes() && out.size() != 0; ++plane)
    out.field().run(kernel, {out.word(0, plane)}, {{a.word(0, plane)}, {b.word(0, plane)}}, out.size());
}

void scaleInto(const WritableTable& out, const Element& factor, const Table& a, bool accumulate) {
  SPC_ASSERT(out.size() == a.size() && a.planes() <= out.planes());
  Batch kernel = !out.isExtension() ? Batch::ScaleBase
                 : a.isExtension()  ? Batch::ScaleExtension
                                    : Batch::ScaleMixed;
  if (out.size() != 0)
    out.field().run(kernel, out.stream(), {factor.stream(), a.stream()}, out.size(), 1, accumulate);
}

/// Calls `work` with a size as a constant if it is a common one, so that copies of it are inlined.
void withKnownSize(size_t bytes, const auto& work) {
  auto known = [&]<size_t... Sizes>(std::index_sequence<Sizes...>) {
    return ((bytes == Sizes && (work(std::integral_constant<size_t, Sizes>()), true)) || ...);
  };
  if (!known(std::index_sequence<4, 8, 16, 32, 64>()))
    work(bytes);
}

/// `gather` from a table that holds no words.
void gatherAndWiden(const WritableTable& out, std::span<const int64_t> positions, const Table& in,
                    uint64_t run) {
  if (in.holdsBits() && run == 1) {
    out.clear();
    for (size_t i = 0; i < positions.size(); ++i)
      *out.word(i) = positions[i] >= 0 && bitAt(in.bits(), in.firstBit() + positions[i]) ? 1 : 0;
    return;
  }
  // Shorter runs are collected first, and widened together.
  constexpr uint64_t leastRunAlone = 64;
  if (run >= leastRunAlone || !in.storage().isNarrow()) {
    for (size_t i = 0; i < positions.size(); ++i) {
      if (positions[i] < 0)
        out.slice(i * run, run).clear();
      else
        in.copyWords(positions[i], run, out.word(i * run));
    }
    return;
  }
  withIntegerType(in.storage(), [&]<class Integer>(Integer) {
    std::vector<Integer> collected(out.size() + Buffer::slack);
    const auto* source = reinterpret_cast<const Integer*>(in.entry(0));
    for (size_t i = 0; i < positions.size(); ++i) {
      if (positions[i] >= 0 && run == 1)
        collected[i] = source[positions[i]];
      else if (positions[i] >= 0)
        std::copy_n(source + positions[i], run, &collected[i * run]);
    }
    widen(out.field(), in.storage(), reinterpret_cast<const uint8_t*>(collected.data()), out.size(),
          out.word(0));
  });
}

/// `dot` with a table that holds no words.
Element dotWithMembers(const Table& weights, const Table& table) {
  constexpr uint64_t mostTerms = abi::NarrowKernels::mostTerms;
  const Field& field = table.field();
  Element ofWords(field), ofIntegers(field);
  for (const auto& [start, member] : table.members()) {
    bool isNarrow = member.storage().isNarrow();
    if (!isNarrow)
      ofWords += dot(weights.slice(start, member.size()), member.asWords());
    for (uint64_t at = 0; isNarrow && at < member.size(); at += mostTerms)
      field.run(field.kernelsFor(member.storage()).dot, ofIntegers.outStream(),
                {weights.stream(start + at), member.integers(at)}, std::min(mostTerms, member.size() - at), 1,
                true);
  }
  return ofWords + ofIntegers * field.storingFactor();
}

} // namespace

void add(const WritableTable& out, const Table& a, const Table& b) { onEachPlane(Batch::Add, out, a, b); }

void subtract(const WritableTable& out, const Table& a, const Table& b) {
  onEachPlane(Batch::Subtract, out, a, b);
}

void multiply(const WritableTable& out, const Table& a, const Table& b) {
  if (!a.isExtension() && b.isExtension())
    return multiply(out, b, a);
  SPC_ASSERT(out.size() == a.size() && a.size() == b.size() && out.planes() == a.planes());
  Batch kernel = b.isExtension() ? Batch::MulExtension : a.isExtension() ? Batch::MulMixed : Batch::MulBase;
  if (out.size() != 0)
    out.field().run(kernel, out.stream(), {a.stream(), b.stream()}, out.size());
}

void scale(const WritableTable& out, const Element& factor, const Table& a) {
  scaleInto(out, factor, a, false);
}

void addScaled(const WritableTable& out, const Element& factor, const Table& a) {
  scaleInto(out, factor, a, true);
}

void fold(const WritableTable& out, const Table& low, const Table& high, const Element& point) {
  SPC_ASSERT(out.isExtension() && out.size() == low.size() && low.size() == high.size());
  SPC_ASSERT(low.planes() == high.planes());
  if (out.size() != 0)
    out.field().run(low.isExtension() ? Batch::FoldExtension : Batch::FoldBase, out.stream(),
                    {low.stream(), high.stream(), point.stream()}, out.size());
}

Element dot(const Table& a, const Table& b) {
  SPC_ASSERT(a.size() == b.size() && (a.isExtension() || b.isExtension()));
  if (!a.isExtension())
    return dot(b, a);
  if (!b.holdsWords())
    return dotWithMembers(a, b);
  // A kernel's accumulators hold a bounded number of terms.
  constexpr uint64_t mostTerms = uint64_t{1} << 20;
  Element total(a.field());
  for (uint64_t at = 0; at < a.size(); at += mostTerms)
    a.field().run(b.isExtension() ? Batch::DotExtension : Batch::DotMixed, total.outStream(),
                  {a.stream(at), b.stream(at)}, std::min(mostTerms, a.size() - at), 1, true);
  return total;
}

// The bytes are all zero if the first is, and each equals the next.
bool areZeros(ByteSpan bytes) {
  return bytes.empty() ||
         (bytes[0] == 0 && std::memcmp(bytes.data(), bytes.data() + 1, bytes.size() - 1) == 0);
}

bool isAllZero(const Table& table) {
  if (table.holdsBits()) {
    uint64_t wholeBytes = table.firstBit() == 0 ? table.size() / 8 : 0;
    for (uint64_t i = 8 * wholeBytes; i < table.size(); ++i)
      if (bitAt(table.bits(), table.firstBit() + i))
        return false;
    return areZeros({table.bits(), wholeBytes});
  }
  if (table.isStacked())
    return std::ranges::all_of(table.members(), [](const auto& member) { return isAllZero(member.second); });
  for (unsigned plane = 0; plane < table.planes() && table.size() != 0; ++plane) {
    ByteSpan bytes =
        table.holdsWords() ? table.planeBytes(plane) : ByteSpan(table.entry(0), table.entry(table.size()));
    if (!areZeros(bytes))
      return false;
  }
  return true;
}

std::optional<uint64_t> firstNonZero(const Table& table) {
  // Testing entries one by one is slow, so blocks of zeros are skipped whole.
  uint64_t block = table.holdsBits() ? 1 << 15 : 1 << 10, position = 0;
  while (position < table.size() &&
         isAllZero(table.slice(position, std::min(block, table.size() - position))))
    position += block;
  for (; position < table.size(); ++position)
    if (!table.isZeroAt(position))
      return position;
  return std::nullopt;
}

bool haveSameEntries(const Table& a, const Table& b) {
  SPC_ASSERT(a.size() == b.size() && a.planes() == b.planes());
  for (unsigned plane = 0; plane < a.planes(); ++plane)
    if (!std::equal(a.word(0, plane), a.word(a.size(), plane), b.word(0, plane)))
      return false;
  return true;
}

void combineRows(const WritableTable& out, const Table& weights, const Table& rows, uint64_t stride) {
  SPC_ASSERT(out.isExtension() && weights.isExtension());
  if (weights.size() == 0 || out.size() == 0)
    return out.clear();
  SPC_ASSERT((weights.size() - 1) * stride + out.size() <= rows.size());
  // Rows far apart share cache sets, so only a few are read at once.
  constexpr uint64_t cachedBytes = 16384, nearRows = 256, farRows = 8, lanesAtOnce = 1024;
  uint64_t rowBytes = stride * out.field().wordBytes() * rows.planes();
  uint64_t rowsAtOnce = std::clamp(cachedBytes / std::max<uint64_t>(rowBytes, 1), farRows, nearRows);
  Batch kernel = rows.isExtension() ? Batch::ScaleExtension : Batch::ScaleMixed;
  for (uint64_t lane = 0; lane < out.size(); lane += lanesAtOnce)
    for (uint64_t row = 0; row < weights.size(); row += rowsAtOnce)
      out.field().run(
          kernel, out.stream(lane),
          {weights.stream(row, 1), rows.stream(row * stride + lane, static_cast<int64_t>(stride))},
          std::min(lanesAtOnce, out.size() - lane), std::min(rowsAtOnce, weights.size() - row), row != 0);
}

void addRows(const WritableTable& out, const Table& weights, const Table& rows) {
  // Rows far apart share cache sets, so only a few are read at once.
  constexpr uint64_t rowsAtOnce = 16;
  const Field& field = out.field();
  Table forIntegers = weightsForIntegers(weights);
  for (uint64_t row = 0; row < weights.size(); row += rowsAtOnce) {
    uint64_t count = std::min(rowsAtOnce, weights.size() - row);
    Table part = rows.slice(row * out.size(), count * out.size());
    if (isAllZero(part))
      continue;
    if (part.storage().isNarrow())
      field.run(field.kernelsFor(part.storage()).scale, out.stream(),
                {forIntegers.stream(row, 1), part.integers(0, out.size())}, out.size(), count, true);
    else
      field.run(Batch::ScaleMixed, out.stream(),
                {weights.stream(row, 1), part.asWords().stream(0, static_cast<int64_t>(out.size()))},
                out.size(), count, true);
  }
}

Table weightsForIntegers(const Table& weights) {
  const Field& field = weights.field();
  if (field.storingFactor() == field.one())
    return weights;
  WritableTable scaled(field, Over::Extension, weights.size(), Contents::Any);
  scale(scaled, field.storingFactor(), weights);
  return scaled;
}

void scatterAdd(const WritableTable& out, std::span<const int64_t> positions, const Table& in) {
  SPC_ASSERT(positions.size() == in.size() && in.planes() <= out.planes());
  const abi::FieldOps& ops = out.field().ops();
  for (unsigned plane = 0; plane < in.planes() && in.size() != 0; ++plane)
    ops.scatterAdd(out.word(0, plane), positions.data(), in.word(0, plane), in.size(), ops.context);
}

void gather(const WritableTable& out, std::span<const int64_t> positions, const Table& in, uint64_t run) {
  SPC_ASSERT(positions.size() * run == out.size() && in.planes() == out.planes());
  if (!in.holdsWords())
    return gatherAndWiden(out, positions, in, run);
  constexpr size_t lookAhead = 16;
  int64_t wordBytes = out.field().wordBytes();
  withKnownSize(run * wordBytes, [&out, &in, positions, wordBytes](auto bytes) {
    for (unsigned plane = 0; plane < out.planes(); ++plane) {
      uint8_t* target = out.word(0, plane);
      const uint8_t* source = in.word(0, plane);
#pragma GCC unroll 4
      for (size_t i = 0; i < positions.size(); ++i, target += bytes) {
        if (bytes >= 32 && i + lookAhead < positions.size())
          __builtin_prefetch(source + std::max<int64_t>(positions[i + lookAhead], 0) * wordBytes);
        if (positions[i] < 0) [[unlikely]]
          std::memset(target, 0, bytes);
        else
          std::memcpy(target, source + positions[i] * wordBytes, bytes);
      }
    }
  });
}

void gatherRepeated(const WritableTable& out, std::span<const int64_t> positions, const Table& in,
                    uint64_t run) {
  constexpr uint64_t atOnce = 4;
  SPC_ASSERT(positions.size() * run == out.size() && in.planes() == out.planes() && run % atOnce == 0);
  if (!in.holdsWords()) {
    WritableTable picked(in.field(), Over::Base, positions.size(), Contents::Any);
    gather(picked, positions, in);
    std::vector<int64_t> inOrder(positions.size());
    std::iota(inOrder.begin(), inOrder.end(), 0);
    return gatherRepeated(out, inOrder, picked, run);
  }
  withKnownSize(out.field().wordBytes(), [&out, &in, positions, run](auto bytes) {
    for (unsigned plane = 0; plane < out.planes(); ++plane) {
      uint8_t* target = out.word(0, plane);
      const uint8_t* source = in.word(0, plane);
      for (int64_t position : positions) {
        static constexpr uint8_t zero[abi::maxElementBytes] = {};
        uint8_t words[atOnce * abi::maxElementBytes];
        for (uint64_t i = 0; i < atOnce; ++i)
          std::memcpy(words + i * bytes, position < 0 ? zero : source + position * bytes, bytes);
        for (uint64_t done = 0; done < run; done += atOnce, target += atOnce * bytes)
          std::memcpy(target, words, atOnce * bytes);
      }
    }
  });
}

} // namespace spc
