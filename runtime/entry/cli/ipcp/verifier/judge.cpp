#include "runtime/entry/cli/ipcp/verifier/judge.h"

#include "runtime/abi/logarithm.h"
#include "runtime/entry/cli/ipcp/verifier/view_recorder.h"
#include "runtime/ipcp/verifier/verifier.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <cmath>

namespace spc::ipcp {
namespace {

/// JSON has no infinity, so an error of zero is null.
console::Json log2AsJson(double log2Error) {
  // Adding zero turns -0 into 0.
  return std::isinf(log2Error) ? console::Json(nullptr)
                               : console::Json(std::ceil(log2Error * 100) / 100 + 0.0);
}

} // namespace

Judge::Judge(cli::Session& session, const Settings& settings)
    : session_(session), settings_(settings),
      transcript_(settings.transcriptPath.empty() ? nullptr
                                                  : &session.files().create(settings.transcriptPath)) {
  if (settings.verbose)
    session.hideProgress();
}

uint64_t Judge::check(const Statement& statement, const Outputs& outputs, const Others& others,
                      Random& lines) const {
  uint32_t repetitions = statement.protocol.plan.assurance(settings_.trust()).repetitions;
  ViewRecorder view(statement.protocol, others.prover, others.oracle, transcript_, settings_.verbose);
  view.showOutputs(outputs);
  Verifier verifier(statement, view, view, lines, settings_.trust());
  Progress& progress = session_.progress();
  for (uint32_t repetition = 0; repetition < repetitions; ++repetition) {
    progress.advance(Phase::Sumcheck, static_cast<double>(repetition) / repetitions);
    progress.time(Phase::Sumcheck, [&] { others.speak(repetition); });
    progress.time(Phase::Open, [&] { verifier.verify(repetition); });
  }
  view.finish();
  return view.queries();
}

uint64_t Judge::checkAloud(const Statement& statement, const Outputs& outputs, const Others& others,
                           Random& lines) const {
  try {
    return check(statement, outputs, others, lines);
  } catch (const Rejected& rejected) {
    throw Rejection(fmt::format("{}; {}", rejected.what(),
                                statement.protocol.plan.assurance(settings_.trust()).describe()));
  }
}

cli::Result Judge::verdict(const Plan& plan, Outputs outputs, uint64_t queries) const {
  const Assurance& assurance = plan.assurance(settings_.trust());
  bool isHiding = plan.whyNotHiding(settings_.trust()).empty() && !settings_.seed;
  return {.status = "accepted",
          .summary = assurance.describe() + (settings_.trustsOracle ? ", if the oracle is trusted" : "") +
                     caveatsOf(plan, settings_),
          .outputs = std::move(outputs),
          .addMembers = [assurance, addQueries = queryMembers(queries, plan.queryBound, isHiding)](
                            console::Json& report) {
            addSoundness(report, assurance);
            addQueries(report);
          }};
}

std::string caveatsOf(const Plan& plan, const Settings& settings) {
  std::string reason = plan.whyNotHiding(settings.trust());
  return (reason.empty() ? "" : "; hiding is not claimed: " + reason) +
         (settings.seed ? "; whoever knows the seed knows every mask and challenge" : "");
}

void addSoundness(console::Json& report, const Assurance& assurance) {
  report["security_bits"] = abi::roundedBits(assurance.bits());
  report["repetitions"] = assurance.repetitions;
  report["log2_error"] = {{"algebraic", log2AsJson(assurance.algebraicError)},
                          {"low_degree_tests", log2AsJson(assurance.testError)}};
}

std::function<void(console::Json&)> queryMembers(uint64_t queries, uint64_t bound, bool isHiding) {
  return [=](console::Json& report) {
    report["queries"] = queries;
    report["query_bound"] = bound;
    report["hiding"] = isHiding;
  };
}

} // namespace spc::ipcp
