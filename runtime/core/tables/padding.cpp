#include "runtime/core/tables/padding.h"

#include "runtime/base/support/bits.h"
#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/narrow.h"
#include "runtime/core/algebra/packed_bits.h"
#include "runtime/core/algebra/subfield.h"
#include "runtime/core/algebra/vector_ops.h"

namespace spc {
namespace {

constexpr uint64_t copyGrain = 1 << 16;

/// Calls `visit(position, padded position, length)` for runs that cover every entry.
void forEachRun(const abi::Shape& axes, const std::function<void(uint64_t, uint64_t, uint64_t)>& visit) {
  uint64_t run = 1;
  for (auto axis = axes.rbegin(); axis != axes.rend() && std::has_single_bit(run); ++axis)
    run *= *axis;
  parallelFor(entryCount(axes), copyGrain, [&](uint64_t begin, uint64_t end) {
    while (begin < end) {
      uint64_t length = std::min(run - begin % run, end - begin);
      visit(begin, paddedPosition(axes, begin), length);
      begin += length;
    }
  });
}

void rescale(const WritableTable& table, const Element& factor) {
  if (factor == table.field().one())
    return;
  parallelFor(table.size(), copyGrain, [&](uint64_t begin, uint64_t end) {
    WritableTable part = table.slice(begin, end - begin);
    scale(part, factor, part);
  });
}

} // namespace

uint64_t entryCount(const abi::Shape& axes) {
  uint64_t count = 1;
  for (uint64_t size : axes)
    count *= size;
  return count;
}

unsigned paddedBits(const abi::Shape& axes) {
  unsigned bits = 0;
  for (uint64_t size : axes)
    bits += ceilLog2(size);
  return bits;
}

uint64_t paddedPosition(const abi::Shape& axes, uint64_t position) {
  uint64_t padded = 0;
  unsigned shift = 0;
  for (auto axis = axes.rbegin(); axis != axes.rend(); shift += ceilLog2(*axis++)) {
    padded |= position % *axis << shift;
    position /= *axis;
  }
  return padded;
}

uint64_t unpaddedPosition(const abi::Shape& axes, uint64_t padded) {
  uint64_t position = 0, stride = 1;
  for (auto axis = axes.rbegin(); axis != axes.rend(); stride *= *axis++) {
    position += (padded & lowMask(ceilLog2(*axis))) * stride;
    padded >>= ceilLog2(*axis);
  }
  return position;
}

std::vector<uint64_t> indicesOf(const abi::Shape& axes, uint64_t position) {
  std::vector<uint64_t> indices(axes.size());
  for (size_t axis = axes.size(); axis-- > 0; position /= axes[axis])
    indices[axis] = position % axes[axis];
  return indices;
}

void copyPadded(const abi::Shape& axes, const uint8_t* entries, size_t entryBytes, uint8_t* padded) {
  forEachRun(axes, [&](uint64_t from, uint64_t to, uint64_t length) {
    std::memcpy(padded + to * entryBytes, entries + from * entryBytes, length * entryBytes);
  });
}

Table padTable(const abi::Shape& axes, const Table& entries) {
  SPC_ASSERT(entries.size() == entryCount(axes));
  uint64_t size = powerOfTwo(paddedBits(axes));
  if (size == entries.size())
    return entries;
  WritableTable padded(entries.field(), entries.over(), size);
  for (unsigned plane = 0; plane < entries.planes(); ++plane)
    copyPadded(axes, entries.word(0, plane), entries.field().wordBytes(), padded.word(0, plane));
  return padded;
}

Table storeSpellings(const Field& field, Buffer spellings) {
  if (field.spec().subfield) {
    WritableTable words(field, Over::Base, spellings.size() / field.spellingBytes(), Contents::Any);
    parallelFor(words.size(), copyGrain, [&](uint64_t begin, uint64_t end) {
      embedSpellings(field, spellings.data() + begin * field.spellingBytes(), end - begin, words.word(begin));
    });
    return words;
  }
  WritableTable table(field, std::move(spellings).intoWritable());
  rescale(table, field.storingFactor());
  return table;
}

Table storeIntegers(const Field& field, const Buffer& integers) {
  size_t wordBytes = field.spellingBytes();
  mpz_class characteristic = field.spec().base.characteristic();
  uint64_t modulus = characteristic.fits_ulong_p() ? characteristic.get_ui() : ~uint64_t{0};
  WritableBuffer spellings(integers.as<uint64_t>().size() * wordBytes);
  for (size_t i = 0; uint64_t integer : integers.as<uint64_t>()) {
    integer = integer < modulus ? integer : integer % modulus;
    std::memcpy(spellings.data() + i++ * wordBytes, &integer, std::min(wordBytes, sizeof integer));
  }
  return storeSpellings(field, std::move(spellings));
}

Table keptAs(abi::Storage storage, const Table& table) {
  if (storage.isBits)
    return asBits(table);
  if (!storage.isNarrow())
    return table;
  constexpr uint64_t block = 1 << 10;
  const Field& field = table.field();
  WritableTable narrow(field, storage, table.size());
  parallelFor(table.size(), copyGrain, [&](uint64_t begin, uint64_t end) {
    WritableTable spellings(field, Over::Base, block, Contents::Any);
    for (uint64_t count = 0; begin < end; begin += count) {
      count = std::min(block, end - begin);
      scale(spellings.slice(0, count), field.spellingFactor(), table.slice(begin, count));
      narrowSpellings(field, storage, spellings.word(0), count, narrow.entry(begin));
    }
  });
  return narrow;
}

Table keepSpellings(const Field& field, const abi::Shape& axes, abi::Storage storage, Buffer spellings) {
  if (storage.isBits) {
    WritableTable packed(field, storage, powerOfTwo(paddedBits(axes)));
    // Only the padding of the first axis lies at the end.
    if (paddedPosition(axes, spellings.size() - 1) >= spellings.size()) {
      WritableBuffer padded(packed.size());
      copyPadded(axes, spellings.data(), 1, padded.data());
      spellings = padded;
    }
    packBits(spellings.data(), 1, spellings.size(), packed.bits());
    return packed;
  }
  if (!storage.isNarrow())
    return padTable(axes, storeSpellings(field, std::move(spellings)));
  WritableTable narrow(field, storage, powerOfTwo(paddedBits(axes)));
  forEachRun(axes, [&](uint64_t from, uint64_t to, uint64_t length) {
    narrowSpellings(field, storage, spellings.data() + from * field.spellingBytes(), length,
                    narrow.entry(to));
  });
  return narrow;
}

abi::TableData spellingsOf(const abi::Shape& axes, const Table& padded) {
  const Field& field = padded.field();
  size_t wordBytes = field.wordBytes();
  WritableBuffer words(entryCount(axes) * wordBytes);
  forEachRun(axes, [&](uint64_t to, uint64_t from, uint64_t length) {
    padded.copyWords(from, length, words.data() + to * wordBytes);
  });
  if (!field.spec().subfield) {
    rescale(WritableTable(field, words), field.spellingFactor());
    return {words};
  }
  WritableBuffer spellings(entryCount(axes) * field.spellingBytes(), Contents::Any);
  parallelFor(entryCount(axes), copyGrain, [&](uint64_t begin, uint64_t end) {
    projectWords(field, words.data() + begin * wordBytes, end - begin,
                 spellings.data() + begin * field.spellingBytes());
  });
  return {spellings};
}

} // namespace spc
