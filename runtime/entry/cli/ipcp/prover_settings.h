#pragma once

#include "runtime/base/console/command.h"

#include <optional>

namespace spc::ipcp {

/// The options of `run` and `prove` for experiments. It must outlive the commands.
struct ProverSettings {
  enum class Cheat { Sum, Table, Degree };

  /// --cheat, --share and --show-polynomials.
  console::Options options();
  console::Option trialsOption();

  std::optional<Cheat> cheat;
  std::optional<double> share;
  bool showsPolynomials = false;
  /// Zero for one run with a verdict.
  uint64_t trials = 0;
};

} // namespace spc::ipcp
