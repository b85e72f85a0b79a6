#pragma once

#include "runtime/core/evaluation/evaluate.h"
#include "runtime/entry/cli/common/executable.h"

namespace spc::cli {

/// Shows the tables that the program prints, on standard error.
void printTables(Session& session, const Inputs& inputs);

/// It is inline so that only the executables that offer it link spc_evaluation.
inline Verb evalVerb() {
  return {.name = "eval",
          .summary = "Compute the outputs and check the asserts, with no proof",
          .examples = {"{inputs}"},
          .run = [](Session& session) -> Result {
            Inputs inputs = session.loadInputs(Session::Party::Prover);
            printTables(session, inputs);
            return {"evaluated", "", evaluate(session.program(), std::move(inputs), session.progress())};
          }};
}

} // namespace spc::cli
