#include "compiler/elaborate/interpreter.h"

namespace spc::elaborate {

void Interpreter::runFinalCalls() {
  // A call may add more.
  while (!context_.finalCalls.empty() && !context_.diagnostics.isFull()) {
    FinalCall next = std::move(context_.finalCalls.front());
    context_.finalCalls.pop_front();
    // Errors and false asserts are blamed on the calls that led to `at_end`.
    const Activation* innermost = nullptr;
    for (size_t at = next.callers.size(); at-- > 0;)
      next.callers[at].caller = std::exchange(innermost, &next.callers[at]);
    Setting resumed(context_.activation, innermost);
    const Branch branch{.condition = next.taken};
    Setting inside(context_.branch, next.taken != nullptr ? &branch : nullptr);
    Setting current(context_.statement, next.span);
    const DescribeIteration describe = [&] { return next.iteration; };
    Setting turn(context_.describeIteration, &describe);
    try {
      call(*next.closure, {}, next.span);
    } catch (const Failure&) {
      continue; // It has been reported.
    }
  }
}

} // namespace spc::elaborate
