#pragma once

#include "runtime/argument/verifier/party.h"

namespace spc::argument {

/// The claim that a tree's extension at `point` is `value`.
struct TreeClaim {
  Elements point;
  Told value;
};

/// Reduces the outputs, which the store holds, and the asserts to one claim on each tree. For a packed tree
/// that is a claim on its words.
std::vector<TreeClaim> walk(const abi::ArgumentPlan& plan, const TableStore& store, Channel& channel,
                            Party& party, const Progress& progress);

} // namespace spc::argument
