#pragma once

#include "compiler/codegen/emitter.h"

namespace spc::codegen {

/// Emits operations on vectors of bytes. Most of a CPU's shuffles stay within a *lane* of 16 bytes.
class ByteVectors {
public:
  static constexpr unsigned laneBytes = 16;

  /// At most Target::shuffleBytes.
  ByteVectors(Emitter& ir, unsigned bytes)
      : ir_(ir), bytes_(bytes), type_(llvm::FixedVectorType::get(ir.getInt8Ty(), bytes)) {}

  unsigned bytes() const { return bytes_; }
  unsigned lanes() const { return bytes_ / laneBytes; }
  Value* zero() const { return llvm::Constant::getNullValue(type_); }
  Value* load(Value* pointer) const { return ir_.load(type_, pointer); }
  /// Repeats the `count` bytes at a pointer.
  Value* broadcast(Value* pointer, unsigned count) const;
  /// Byte i of the result is byte sourceOf(i) of a and then b.
  Value* shuffle(Value* a, Value* b, llvm::function_ref<unsigned(unsigned)> sourceOf) const;

  /// Takes a power of two of vectors, and deals their bytes out in turn, in each lane by itself. For 16
  /// vectors that is a transposition.
  Values interleaveBytes(const Values& vectors) const { return interleave(vectors, 1, laneBytes); }
  /// The same with whole lanes.
  Values interleaveLanes(const Values& vectors) const { return interleave(vectors, laneBytes, bytes_); }
  /// In each eight bytes, bit i of byte j becomes bit 7 - j of byte i.
  Value* turnBits(Value* squares) const;

  /// With GFNI: bit i of each byte becomes its inner product with byte 7 - i of the eight that lie at its
  /// place in `matrices`.
  Value* timesMatrices(Value* bytes, Value* matrices) const;
  /// Each byte, which must be below 16, picks one of its lane in `tables`.
  Value* lookUp(Value* tables, Value* nibbles) const;

private:
  Values interleave(Values vectors, unsigned unit, unsigned span) const;

  Emitter& ir_;
  unsigned bytes_;
  llvm::Type* type_;
};

} // namespace spc::codegen
