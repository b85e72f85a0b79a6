#pragma once

#include "compiler/ipcp/choices.h"
#include "compiler/ipcp/graph.h"
#include "compiler/plan/protocol/protocol.h"

namespace spc::ipcp {

/// Chooses the extension, the hiding variables, the query bound and the repetitions.
class Planner {
public:
  /// Throws UserError for choices that do not suit the program's field.
  Planner(const ir::Circuit& circuit, const plan::Options& options, const Choices& choices,
          plan::FunctionSet& functions);

  unsigned chooseExtension();
  /// Its repetitions are zero if the field is too small.
  Plan planFor(unsigned degree);
  const Graph& graphFor(unsigned degree);
  void refuseIfUnmet(const Plan& plan, unsigned degree) const;

private:
  bool hides() const { return options_.zeroKnowledge != plan::ZeroKnowledge::Off; }
  /// With all but its query bound.
  Plan planWith(uint32_t hidingVariables, unsigned degree);
  Plan planToHide(unsigned degree);

  const ir::Circuit& circuit_;
  const plan::Options& options_;
  const Choices& choices_;
  plan::FunctionSet& functions_;
  std::optional<Graph> overBase_, overExtension_;
};

} // namespace spc::ipcp
