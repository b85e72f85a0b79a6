#pragma once

#include "runtime/core/evaluation/evaluate.h"
#include "runtime/entry/cli/common/executable.h"

namespace spc::cli {

/// It is inline so that only the executables that offer it link spc_evaluation.
inline Verb evalVerb() {
  return {.name = "eval",
          .summary = "Compute the outputs and check the asserts, with no proof",
          .examples = {"{inputs}"},
          .run = [](Session& session) -> Result {
            return {
                "evaluated", "",
                evaluate(session.program(), session.loadInputs(Session::Party::Prover), session.progress())};
          }};
}

} // namespace spc::cli
