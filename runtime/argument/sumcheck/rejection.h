#pragma once

#include "runtime/base/support/errors.h"

namespace spc::argument {

/// Every way in which the verifier can refuse a proof.
enum class Check {
  Magic,
  Version,
  Program,
  Truncated,
  Trailing,
  Encoding,
  Combiner,     // a vertex's equation, in the clear
  InnerProduct, // an opened vector against the claim on it, in the clear
  Pad,          // any equation on hidden values
  Work,
  MerklePath,
  Column,
};

class Refusal : public Rejection {
public:
  Refusal(Check check, const std::string& reason) : Rejection(reason), check(check) {}
  Check check;
};

} // namespace spc::argument
