#pragma once

#include "runtime/base/support/errors.h"

namespace spc::argument {

/// Every way in which the verifier can refuse a proof.
enum class Check {
  Magic,        // the file is not a proof
  Version,      // it has a version that this verifier lacks
  Program,      // it has another program's digest
  Truncated,    // it ends too soon
  Trailing,     // it goes on after its end
  Encoding,     // it holds a number outside the field
  Combiner,     // a vertex's equation, in the clear
  Packing,      // the claim on a tree's entries against the claim on its words, in the clear
  InnerProduct, // an opened vector against the claim on it, in the clear
  Pad,          // any equation on hidden values
  Work,         // a proof of work
  MerklePath,   // an opened column against the root
  Column,       // an opened column against the combination of the rows
};

class Refusal : public Rejection {
public:
  Refusal(Check check, const std::string& reason) : Rejection(reason), check(check) {}
  Check check;
};

} // namespace spc::argument
