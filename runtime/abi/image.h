#pragma once

#include "runtime/abi/field_ops.h"

namespace spc::abi {

/// A generated function. The plan refers to it by its place in `Image::functions`.
using Function = void (*)();
using FunctionId = uint32_t;

struct Blob {
  const uint8_t* data;
  uint64_t size;
};

/// The one symbol that a compiled program defines: `spc_image`, unless the build names another.
struct Image {
  /// A serialised Interface.
  Blob interface;
  /// A serialised EvaluationPlan; a verifier-only build has no evaluation kernels in it.
  Blob evaluation;
  /// The protocol that the interface names, serialised.
  Blob protocol;
  /// For the argument, a serialised ArgumentSchedule. Only the prover reads it.
  Blob schedule;
  /// The CPU features that the code needs, as LLVM names them, separated by commas.
  Blob cpuFeatures;
  const FieldOps* fieldOps;
  const Function* functions;
  /// The verifier of the same program in an earlier proof version, or null.
  const Image* earlier;
};

} // namespace spc::abi
