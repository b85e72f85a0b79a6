#pragma once

#include "compiler/driver/build_options.h"
#include "compiler/elaborate/elaborate.h"
#include "compiler/plan/plan.h"

// `print` must change no digest, and yet its arguments may declare tables. So a program that prints is
// elaborated twice: once for what it prints, and once, for the proof, as if it had no such calls.
namespace spc::driver {

/// The first of those.
struct Printing {
  std::vector<elaborate::PrintedLine> lines;
  /// Without the program's own asserts, which `eval` checks afterwards: a value is most wanted when one is
  /// false.
  ir::Circuit circuit;

  /// The lines that are known at compile time.
  std::string text() const;
  /// A plan that only evaluates, and whose outputs are the tables of the other lines; or nothing if there are
  /// none. Their names hold those lines' text, as runtime/abi/printed.h describes.
  std::optional<plan::Plan> plan(const BuildOptions& options, const abi::FieldSpec& field) const;
};

} // namespace spc::driver
