#include "runtime/ipcp/plan/plan.h"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

namespace spc::ipcp {
namespace {

uint64_t productOf(const std::vector<uint64_t>& sizes) {
  return std::accumulate(sizes.begin(), sizes.end(), uint64_t{1}, std::multiplies<>());
}

/// Rounded up, so that what is printed is still a bound.
std::string describeError(double log2Error) {
  if (std::isinf(log2Error))
    return "0";
  if (log2Error > -7)
    return fmt::format("{:.3g}", std::ceil(std::exp2(std::min(log2Error, 0.0)) * 1000) / 1000);
  return fmt::format("2^{:.1f}", std::ceil(log2Error * 10) / 10);
}

} // namespace

uint64_t Layout::entries() const { return productOf(extents); }
uint64_t Layout::paddedEntries() const { return productOf(padded); }

double Assurance::bits() const {
  double larger = std::max(algebraicError, testError), smaller = std::min(algebraicError, testError);
  return std::max(0.0, -(larger + std::log2(1 + std::exp2(smaller - larger))) * repetitions);
}

std::string Assurance::describe() const {
  return fmt::format("soundness error at most {}: {} repetition{} of (algebraic {} + low-degree tests {})",
                     describeError(-bits()), repetitions, repetitions == 1 ? "" : "s",
                     describeError(algebraicError), describeError(testError));
}

} // namespace spc::ipcp
