#pragma once

#include "compiler/plan/forms/scalar_function.h"
#include "runtime/abi/evaluation_plan.h"

namespace spc::plan {

/// A vertex as kernels see it: a combiner of operands over a box of bits, which is zero on padding.
struct VertexForm {
  abi::Summand summand;
  Combiner combiner;
  /// Its one operand is the whole vertex.
  bool isTransfer = false;

  /// The operands that are factors of the combiner.
  std::vector<uint32_t> factorOperands() const;
  /// The combiner's degree in one bit of the point. It saturates.
  uint64_t degreeIn(unsigned bit) const;
};

/// `one` is that element. Leaves the operands' `isExtension` to the caller.
VertexForm formOf(const ir::Circuit& circuit, ir::TableId vertex, ScalarFunctions& scalars, ir::Expr one);

/// The table itself, as the combiner of a step that only merges claims.
VertexForm identityForm(abi::TableId table, unsigned bits, bool isExtension);

/// The nodes that are the operands of the outermost products, each once.
std::vector<uint32_t> factorNodes(const Combiner& combiner);

/// The nodes that `root` needs. With `operands`, renumbers those that it uses and lists them there.
Combiner extract(const Combiner& combiner, uint32_t root, std::vector<uint32_t>* operands = nullptr);

/// The least and the greatest degree of the combiner's terms, given each operand's. They saturate.
std::pair<uint64_t, uint64_t> degreeRange(const Combiner& combiner,
                                          const std::function<uint64_t(uint32_t)>& operandDegree);

} // namespace spc::plan
