#include "runtime/abi/bit_ops.h"

#include "compiler/codegen/byte_vectors.h"
#include "compiler/codegen/functions.h"

// The entry points of abi::BitOps. A map gives 16 bytes, and each of those is worked out for a whole vector
// of arguments at once, as a *slice*. With GFNI a slice's map is an 8 x 8 matrix of bits, and takes one
// instruction. Without, it is two tables of 16 bytes, one for each nibble. The slices are summed over all the
// groups, and only then transposed into words.
namespace spc::codegen {
namespace {

class BitEmitter {
public:
  explicit BitEmitter(Emitter& ir)
      : ir(ir), vectors_(ir, ir.target.shuffleBytes()), words_(ir, wordBytes),
        hasMatrices_(ir.target.hasBitMatrices()) {}

  uint64_t mapBytes() const { return slices * (hasMatrices_ ? matrixBytes : 2 * tableBytes); }

  void prepare(Value* maps, Value* weights, Value* groups) {
    ir.repeat(ir.getInt64(0), groups, 1, [&](Value* group) {
      Value *first = ir.at(weights, group, groupSize * wordBytes), *map = ir.at(maps, group, mapBytes());
      Values words;
      for (unsigned i = 0; i < groupSize; ++i)
        words.push_back(words_.load(ir.at(first, i * wordBytes)));
      Values parts = hasMatrices_ ? matricesOf(words) : tablesOf(words);
      for (unsigned i = 0; i < parts.size(); ++i)
        ir.store(parts[i], ir.at(map, i * wordBytes));
    });
  }

  void applyMaps(Value* out, Value* maps, Value* lines, Value* groups, Value* accumulate) {
    // The sums of all the slices need half of 32 registers.
    unsigned slicesAtOnce = ir.target.vectorRegisters() / 2;
    forEachVector([&](Value* place) {
      Values sums;
      for (unsigned first = 0; first < slices; first += slicesAtOnce)
        llvm::append_range(sums, sumSlices(maps, ir.at(lines, place), groups, first, slicesAtOnce));
      Values words = wordsOf(sums);
      Value* start = ir.at(out, place, wordBytes);
      auto store = [&](bool adds) {
        for (unsigned i = 0; i < words.size(); ++i) {
          Value* target = ir.at(start, i * vectors_.bytes());
          ir.store(adds ? ir.CreateXor(words[i], vectors_.load(target)) : words[i], target);
        }
      };
      ir.when(ir.CreateIsNull(accumulate), [&] { store(false); }, [&] { store(true); });
    });
  }

  // Interleaving the rows' bytes gives squares of 8 x 8 bits. Lane l of its k-th vector has the k-th pair of
  // bytes of the rows' lane l, so those pairs are first moved to where they come out in order.
  void columnsAsBytes(Value* out, Value* stride, Value* bits, Value* rowBytes, Value* rows, Value* lines) {
    Values starts;
    for (unsigned row = groupSize; row-- > 0;) {
      Value* kept = ir.CreateBinaryIntrinsic(llvm::Intrinsic::umin, ir.getInt64(row),
                                             ir.CreateSub(rows, ir.getInt64(1)));
      starts.push_back(ir.at(bits, ir.CreateMul(kept, rowBytes)));
    }
    unsigned bytes = vectors_.bytes();
    ir.repeat(ir.getInt64(0), ir.CreateMul(lines, ir.getInt64(line)), bytes, [&](Value* place) {
      Values pieces;
      for (Value* start : starts) {
        Value* piece = vectors_.load(ir.at(start, place));
        prefetch(ir.at(start, place));
        pieces.push_back(vectors_.shuffle(piece, piece, [&](unsigned byte) {
          return 2 * (byte % wordBytes / 2 * vectors_.lanes() + byte / wordBytes) + byte % 2;
        }));
      }
      Value* first = ir.at(out, ir.CreateMul(ir.CreateUDiv(place, ir.getInt64(line / groupSize)), stride));
      for (unsigned done = 0; Value * squares : vectors_.interleaveBytes(pieces)) {
        ir.store(vectors_.turnBits(squares), ir.at(ir.at(first, stride, done / line), done % line));
        done += bytes;
      }
    });
  }

  void transposeBytes(Value* out, Value* bits, Value* rowBytes, Value* lines) {
    ir.when(
        ir.CreateIsNull(ir.CreateURem(lines, ir.getInt64(line))),
        [&] { transposeLongRows(out, bits, rowBytes, lines); },
        [&] { transposeShortRows(out, bits, rowBytes, lines); });
  }

private:
  static constexpr unsigned wordBytes = 16, slices = wordBytes, groupSize = 8, line = 64;
  static constexpr unsigned matrixBytes = 8, tableBytes = 16;

  void forEachVector(llvm::function_ref<void(Value*)> body) {
    ir.repeat(ir.getInt64(0), ir.getInt64(line), vectors_.bytes(), body);
  }

  void prefetch(Value* pointer) {
    constexpr uint64_t distance = 1024;
    ir.prefetch(ir.at(pointer, distance));
  }

  // In both ways, lane l of the i-th of 16 vectors first gets 16 bytes of row 16 l + i.
  void transposeShortRows(Value* out, Value* bits, Value* rowBytes, Value* lines) {
    ir.repeat(ir.getInt64(0), lines, wordBytes, [&](Value* column) {
      forEachVector([&](Value* firstRow) {
        Value* corner = ir.at(ir.at(bits, column), ir.CreateMul(firstRow, rowBytes));
        Values pieces;
        for (unsigned row = 0; row < wordBytes; ++row) {
          Value* piece = vectors_.broadcast(ir.at(corner, rowBytes, row), wordBytes);
          for (unsigned lane = 1; lane < vectors_.lanes(); ++lane)
            piece = vectors_.shuffle(
                piece, vectors_.broadcast(ir.at(corner, rowBytes, lane * wordBytes + row), wordBytes),
                [&](unsigned byte) { return byte + (byte / wordBytes == lane ? vectors_.bytes() : 0); });
          pieces.push_back(piece);
        }
        Value* first = ir.at(ir.at(out, column, line), firstRow);
        for (unsigned i = 0; Value * transposed : vectors_.interleaveBytes(pieces))
          ir.store(transposed, ir.at(first, line * i++));
      });
    });
  }

  // Long rows share a few sets of the cache, so each line of theirs is read only once.
  void transposeLongRows(Value* out, Value* bits, Value* rowBytes, Value* lines) {
    ir.repeat(ir.getInt64(0), lines, line, [&](Value* column) {
      Value* square = ir.at(out, column, line);
      forEachVector([&](Value* firstRow) {
        ir.repeat(ir.getInt64(0), ir.getInt64(wordBytes), 1, [&](Value* row) {
          Value* start = ir.at(ir.at(bits, column), ir.CreateMul(ir.CreateAdd(firstRow, row), rowBytes));
          spreadLanes(ir.at(ir.at(square, row, line), firstRow), start, rowBytes);
        });
      });
      ir.repeat(ir.getInt64(0), ir.getInt64(line), wordBytes, [&](Value* firstLine) {
        forEachVector([&](Value* place) {
          Value* first = ir.at(ir.at(square, firstLine, line), place);
          Values pieces;
          for (unsigned i = 0; i < wordBytes; ++i)
            pieces.push_back(vectors_.load(ir.at(first, line * i)));
          for (unsigned i = 0; Value * transposed : vectors_.interleaveBytes(pieces))
            ir.store(transposed, ir.at(first, line * i++));
        });
      });
    });
  }

  /// Reads a line of every 16th row, one row for each lane. Each 16 bytes of those go 16 lines further on.
  void spreadLanes(Value* out, Value* start, Value* rowBytes) {
    for (unsigned place = 0; place < line; place += vectors_.bytes()) {
      Values pieces;
      for (unsigned lane = 0; lane < vectors_.lanes(); ++lane) {
        Value* source = ir.at(start, rowBytes, lane * wordBytes);
        pieces.push_back(vectors_.load(ir.at(source, place)));
        if (place == 0)
          ir.prefetch(ir.at(source, 2 * line));
      }
      for (unsigned column = place; Value * piece : vectors_.interleaveLanes(pieces)) {
        ir.store(piece, ir.at(out, column * line));
        column += wordBytes;
      }
    }
  }

  /// Byte 7 - i of a slice's matrix has bit i of that slice of every weight.
  Values matricesOf(const Values& weights) {
    Values matrices = words_.interleaveBytes({weights.rbegin(), weights.rend()});
    for (Value*& pair : matrices) {
      Value* turned = words_.turnBits(pair);
      pair = words_.shuffle(turned, turned, [](unsigned byte) { return byte ^ 7; });
    }
    return matrices;
  }

  /// The tables of all the slices for the low nibble, and then for the high one.
  Values tablesOf(const Values& weights) {
    Values tables;
    for (unsigned first : {0, 4}) {
      Values sums = {words_.zero()};
      for (unsigned subset = 1; subset < tableBytes; ++subset)
        sums.push_back(ir.CreateXor(weights[first + std::countr_zero(subset)], sums[subset & (subset - 1)]));
      llvm::append_range(tables, words_.interleaveBytes(sums));
    }
    return tables;
  }

  /// Adds one group's values to the sums of the slices from `first` on.
  Values plusGroup(Values sums, Value* maps, Value* lines, Value* group, unsigned first) {
    Value *map = ir.at(maps, group, mapBytes()), *bytes = vectors_.load(ir.at(lines, group, line));
    Values nibbles = hasMatrices_ ? Values{} : Values{ir.CreateAnd(bytes, 15), ir.CreateLShr(bytes, 4)};
    for (unsigned slice = first; Value * &sum : sums) {
      if (hasMatrices_)
        sum = ir.CreateXor(
            vectors_.timesMatrices(bytes, vectors_.broadcast(ir.at(map, slice * matrixBytes), matrixBytes)),
            sum);
      for (unsigned i = 0; i < nibbles.size(); ++i) {
        Value* table = vectors_.broadcast(ir.at(map, (i * slices + slice) * tableBytes), tableBytes);
        sum = ir.CreateXor(vectors_.lookUp(table, nibbles[i]), sum);
      }
      ++slice;
    }
    return sums;
  }

  // AVX-512 adds three vectors in one instruction, so with matrices a turn of the loop takes two groups.
  Values sumSlices(Value* maps, Value* lines, Value* groups, unsigned first, unsigned count) {
    Values zeros(count, vectors_.zero());
    auto plus = [&](const Values& sums, Value* group) { return plusGroup(sums, maps, lines, group, first); };
    if (!hasMatrices_ || vectors_.bytes() != line)
      return ir.loop(ir.getInt64(0), groups, 1, zeros,
                     [&](Value* group, const Values& sums) { return plus(sums, group); });
    Value* odd = ir.CreateAnd(groups, 1);
    Values start =
        ir.branch(ir.CreateIsNull(odd), [&] { return zeros; }, [&] { return plus(zeros, ir.getInt64(0)); });
    auto inPairs = [&] {
      return ir.loop(odd, groups, 2, start, [&](Value* group, const Values& sums) {
        prefetch(ir.at(lines, group, line));
        prefetch(ir.at(ir.at(lines, group, line), line));
        return plus(plus(sums, group), ir.CreateAdd(group, ir.getInt64(1)));
      });
    };
    return ir.branch(ir.CreateICmpEQ(odd, groups), [&] { return start; }, inPairs);
  }

  /// After the transposition, lane l of vector i has word 16 l + i.
  Values wordsOf(const Values& sums) {
    Values byLane = vectors_.interleaveBytes(sums), inOrder(slices);
    unsigned lanes = vectors_.lanes();
    for (unsigned first = 0; first < slices; first += lanes) {
      Values some = vectors_.interleaveLanes({byLane.begin() + first, byLane.begin() + first + lanes});
      for (unsigned lane = 0; lane < lanes; ++lane)
        inOrder[(lane * slices + first) / lanes] = some[lane];
    }
    return inOrder;
  }

  Emitter& ir;
  ByteVectors vectors_, words_;
  bool hasMatrices_;
};

template <class Parameter>
llvm::Type* parameterType(Emitter& ir) {
  return std::is_pointer_v<Parameter> ? static_cast<llvm::Type*>(ir.getPtrTy()) : ir.getInt64Ty();
}

/// A function that fits a member of abi::BitOps, with a method of BitEmitter for its body.
template <class... Parameters, class Method>
llvm::Function* defineBitOp(Emitter& ir, const char* name, void (*abi::BitOps::* /*member*/)(Parameters...),
                            Method method) {
  return ir.define(name, ir.getVoidTy(), {parameterType<Parameters>(ir)...}, [&](const Values& parameters) {
    [&]<size_t... Indices>(std::index_sequence<Indices...>) {
      (BitEmitter(ir).*method)(parameters[Indices]...);
    }(std::index_sequence_for<Parameters...>());
    return nullptr;
  });
}

} // namespace

llvm::Constant* emitBitOps(const Context& context) {
  Emitter& ir = context.ir;
  const abi::BaseField& field = context.scalar.base().field();
  if (!field.isBinary || field.bits() != 128 || ir.target.shuffleBytes() == 0)
    return llvm::ConstantPointerNull::get(ir.getPtrTy());
  // Every extension shares them.
  if (llvm::Constant* defined = ir.module.getNamedGlobal("bit_ops"))
    return defined;
  using abi::BitOps;
  std::vector<llvm::Constant*> members = {
      ir.getInt64(BitEmitter(ir).mapBytes()),
      defineBitOp(ir, "bits.prepare", &BitOps::prepare, &BitEmitter::prepare),
      defineBitOp(ir, "bits.apply_maps", &BitOps::applyMaps, &BitEmitter::applyMaps),
      defineBitOp(ir, "bits.columns_as_bytes", &BitOps::columnsAsBytes, &BitEmitter::columnsAsBytes),
      defineBitOp(ir, "bits.transpose_bytes", &BitOps::transposeBytes, &BitEmitter::transposeBytes)};
  SPC_ASSERT(members.size() * sizeof(void*) == sizeof(BitOps));
  return ir.defineData("bit_ops", llvm::ConstantStruct::getAnon(members));
}

} // namespace spc::codegen
