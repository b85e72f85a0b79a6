#include "runtime/ipcp/plan/plan.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace spc::ipcp {
namespace {

uint64_t productOf(const std::vector<uint64_t>& sizes) {
  return std::accumulate(sizes.begin(), sizes.end(), uint64_t{1}, std::multiplies<>());
}

} // namespace

std::string describeError(double log2Error) {
  if (std::isinf(log2Error))
    return "0";
  if (log2Error > -7)
    return fmt::format("{:.3g}", std::ceil(std::exp2(std::min(log2Error, 0.0)) * 1000) / 1000);
  return fmt::format("2^{:.1f}", std::ceil(log2Error * 10) / 10);
}

uint64_t Layout::entries() const { return productOf(extents); }
uint64_t Layout::paddedEntries() const { return productOf(padded); }

VertexPlan::Method VertexPlan::method() const {
  if (mask)
    return auxiliary ? Method::Strong : Method::Weak;
  if (kind != Kind::Witness)
    return Method::Plain;
  return auxiliary ? Method::Direct : Method::Curve;
}

std::string Plan::whyNotHiding(Trust trust) const {
  auto isInner = [](const VertexPlan& vertex) { return vertex.role == VertexPlan::Role::Inner; };
  if (hidingVariables == 0)
    return "the plain sumcheck reveals partial sums";
  // A summand that the verifier can compute is no secret.
  if (variant.isWeak && std::ranges::any_of(vertices, isInner))
    return "the weak sumcheck reveals a value of the summand for each query to its mask";
  if (variant.hidingDegree < 2 * (hidingSetSize() - 1))
    return fmt::format("a commitment needs the degree {} in its hiding variables", 2 * (hidingSetSize() - 1));
  if (!variant.coversRevealed || assurance(trust).queries >= queryBound)
    return fmt::format("the query bound {} only sizes the masks, and the honest verifier makes {} queries",
                       queryBound, assurance(trust).queries);
  return {};
}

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
