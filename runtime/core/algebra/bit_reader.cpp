#include "runtime/core/algebra/bit_reader.h"

#include <algorithm>

namespace spc {
namespace {

bool isAbsent(int64_t offset) { return offset < Strided::absent / 2; }

void setBits(uint64_t* limbs, uint64_t begin, uint64_t end) {
  for (uint64_t limb = begin / 64; 64 * limb < end; ++limb)
    limbs[limb] |= lowMask(end - 64 * limb) & ~lowMask(begin - std::min(begin, 64 * limb));
}

} // namespace

BitReader::BitReader(Strided strided, std::vector<unsigned> order)
    : strided_(std::move(strided)), order_(std::move(order)), adjacentBits_(adjacentBits(strided_, order_)) {
  SPC_ASSERT(strided_.table.holdsBits());
  bool hasPattern = chooseTile() && formTerms(runsOfTile());
  if (!hasPattern)
    terms_.reset();
  if (!hasPattern ||
      std::ranges::any_of(strided_.parts, [&](const auto& part) { return part.isCutBy(inside_); }))
    runs_.emplace(strided_, std::vector(order_.begin(), order_.begin() + tileBits_));
  if (order_.size() > mostPeriodBits && (strided_.mask & ~pointOf(lowMask(mostPeriodBits))) == 0) {
    WritableBuffer period(powerOfTwo(mostPeriodBits) / 8, Contents::Any);
    std::memmove(period.data(), read(0, 0, 8 * period.size(), period.data()), period.size());
    period_ = period;
  }
}

// A tile must hold all of a part with listed offsets, or none of it. Working out a pattern takes time that
// follows its size, so a short table prefers a short tile.
bool BitReader::chooseTile() {
  constexpr int tilesToRepayBits = 6;
  int most = std::min<int>(static_cast<int>(order_.size()), mostTileBits),
      least = std::min<int>(most, lineBits);
  int preferred = std::clamp(static_cast<int>(order_.size()) - tilesToRepayBits, least, most);
  auto suits = [&](int bits) {
    tileBits_ = bits;
    inside_ = pointOf(lowMask(bits));
    return std::ranges::none_of(
        strided_.parts, [&](const auto& part) { return part.offsets.size() != 0 && part.isCutBy(inside_); });
  };
  for (int bits = preferred; bits <= most; ++bits)
    if (suits(bits))
      return true;
  for (int bits = preferred - 1; bits >= least; --bits)
    if (suits(bits))
      return true;
  return suits(most);
}

// The runs so far are repeated for each value of the next few bits, which are as few as split no part.
std::vector<BitReader::Run> BitReader::runsOfTile() const {
  auto append = [](std::vector<Run>& runs, const Run& run) {
    if (!runs.empty() && runs.back().at + runs.back().length == run.at) {
      Run& last = runs.back();
      int64_t step = last.length > 1 ? last.step : run.length > 1 ? run.step : run.offset - last.offset;
      if ((step == 0 || step == 1) && (run.length == 1 || run.step == step) &&
          run.offset == last.offset + step * static_cast<int64_t>(last.length)) {
        last.length += run.length;
        last.step = step;
        return;
      }
    }
    runs.push_back(run);
  };
  std::vector<Run> runs(1);
  for (unsigned first = 0, end = 0; first < tileBits_; first = end) {
    uint64_t group = 0, needed = powerOfTwo(order_[first]);
    for (; (needed & ~group) != 0; ++end) {
      group |= powerOfTwo(order_[end]);
      for (const Strided::Part& part : strided_.parts)
        needed |= (part.mask & group) != 0 && !part.isCutBy(inside_) ? part.mask : 0;
    }
    std::vector<Run> longer;
    for (uint64_t value = 0; value < powerOfTwo(end - first); ++value) {
      uint64_t point = pointOf(value << first);
      int64_t offset = 0;
      for (uint64_t bits = point; bits != 0; bits &= bits - 1)
        offset += strided_.strides[std::countr_zero(bits)];
      for (const Strided::Part& part : strided_.parts) {
        if (uint64_t own = extractBits(point, part.mask); (part.mask & group) != 0)
          offset += part.isCutBy(inside_) ? static_cast<int64_t>(own) * part.stride : part.offset(own);
      }
      for (size_t index = 0; index < runs.size() && !isAbsent(offset); ++index) {
        const Run& run = runs[index];
        append(longer, {run.at + (value << first), run.length, run.offset + offset, run.step});
      }
    }
    runs = std::move(longer);
  }
  return runs;
}

bool BitReader::formTerms(const std::vector<Run>& runs) {
  // Past this, moving single bits costs less.
  constexpr size_t mostTermsInLine = 96;
  std::vector<abi::LineTerm>& terms = terms_.emplace();
  if (runs.empty())
    return true;
  terms.reserve(2 * tileBytes() / lineBytes);
  size_t firstOfLine = 0;
  // A line with no run gets an empty term, which must still read inside the table.
  auto skipTo = [&](uint64_t line) {
    for (uint32_t next = terms.empty() ? 0 : terms.back().line + 1; next < line; ++next)
      terms.push_back({.position = runs[0].offset, .line = next, .repeats = 1});
  };
  for (const Run& run : runs) {
    for (uint64_t at = run.at, end = 0; at < run.at + run.length; at = end) {
      uint64_t line = at / lineLength, start = line * lineLength;
      end = std::min(run.at + run.length, start + lineLength);
      if (terms.empty() || terms.back().line != line) {
        skipTo(line);
        firstOfLine = terms.size();
      }
      abi::LineTerm wanted{.position = run.offset + run.step * static_cast<int64_t>(start - run.at),
                           .line = static_cast<uint32_t>(line),
                           .repeats = run.step == 0 ? 1U : 0U};
      auto term = std::find_if(
          terms.begin() + static_cast<ptrdiff_t>(firstOfLine), terms.end(),
          [&](const auto& old) { return old.position == wanted.position && old.repeats == wanted.repeats; });
      setBits((term != terms.end() ? *term : terms.emplace_back(wanted)).mask, at - start, end - start);
      if (terms.size() - firstOfLine > mostTermsInLine)
        return false;
    }
  }
  skipTo(tileBytes() / lineBytes);
  return true;
}

const uint8_t* BitReader::read(uint64_t fixed, uint64_t begin, uint64_t count, uint8_t* room) const {
  if (count >= lineLength && begin >> adjacentBits_ == (begin + count - 1) >> adjacentBits_) {
    int64_t position = strided_.position(fixed | pointOf(begin));
    if (uint64_t first = strided_.table.firstBit() + position; position >= 0 && first % 8 == 0)
      return strided_.table.bits() + first / 8;
  }
  if (uint64_t at = begin & lowMask(mostPeriodBits); at + count <= 8 * period_.size())
    return period_.data() + at / 8;
  uint64_t lastPoint = 0;
  for (uint64_t done = 0; done < count; done += powerOfTwo(tileBits_)) {
    uint64_t point = (fixed | pointOf(begin + done)) & strided_.mask;
    uint8_t* out = room + done / 8;
    if (done != 0 && point == lastPoint)
      std::memcpy(out, out - tileBytes(), tileBytes());
    else
      readTile(point, out);
    lastPoint = point;
  }
  return room;
}

void BitReader::readTile(uint64_t point, uint8_t* out) const {
  if (!terms_)
    return copyRuns(point, out);
  auto shift = strided_.base + static_cast<int64_t>(strided_.table.firstBit());
  for (uint64_t bits = point; bits != 0; bits &= bits - 1)
    shift += strided_.strides[std::countr_zero(bits)];
  bool meetsPadding = false;
  for (const Strided::Part& part : strided_.parts) {
    if ((part.mask & ~inside_) == 0 && part.mask != 0)
      continue;
    shift += part.offset(extractBits(point, part.mask));
    meetsPadding =
        meetsPadding || (part.isCutBy(inside_) && extractBits(point | inside_, part.mask) >= part.valid);
  }
  if (isAbsent(shift) || terms_->empty())
    std::memset(out, 0, tileBytes());
  else if (meetsPadding)
    copyRuns(point, out);
  else
    strided_.table.field().ops().gatherLines(out, strided_.table.bits(), shift, terms_->data(),
                                             terms_->size());
}

void BitReader::copyRuns(uint64_t point, uint8_t* out) const {
  // A load of 8 bytes holds this many bits from any position in its first byte. It is a power of two, so no
  // piece spans two limbs of the result.
  constexpr uint64_t longestPiece = 32;
  SPC_ASSERT(runs_.has_value());
  uint64_t length = runs_->runSize(), piece = std::min(length, longestPiece), limb = 0, at = 0;
  std::vector<int64_t> positions(runs_->blockSize() / length);
  const uint8_t* bits = strided_.table.bits();
  uint64_t firstBit = strided_.table.firstBit();
  bool repeats = runs_->repeats();
  std::memset(out, 0, tileBytes());
  for (uint64_t begin = 0; begin < runs_->size(); begin += runs_->blockSize()) {
    runs_->positions(point, begin, positions);
    for (int64_t position : positions) {
      if (length >= 8 * sizeof limb && (position < 0 || repeats || (firstBit + position) % 8 == 0)) {
        if (position >= 0 && !repeats)
          std::memcpy(out + at / 8, bits + (firstBit + position) / 8, length / 8);
        else if (position >= 0 && bitAt(bits, firstBit + position))
          std::memset(out + at / 8, UINT8_MAX, length / 8);
        at += length;
        continue;
      }
      for (uint64_t done = 0; done < length; done += piece) {
        uint64_t from = firstBit + position + (repeats ? 0 : done), value = 0;
        if (position >= 0)
          std::memcpy(&value, bits + from / 8, sizeof value);
        value >>= from % 8;
        limb = (at % 64 == 0 ? 0 : limb) | ((repeats ? -(value & 1) : value) & lowMask(piece)) << at % 64;
        std::memcpy(out + at / 64 * sizeof limb, &limb, sizeof limb);
        at += piece;
      }
    }
  }
}

} // namespace spc
