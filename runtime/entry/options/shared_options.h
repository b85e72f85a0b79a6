#pragma once

#include "runtime/base/console/command.h"
#include "runtime/data/bindings.h"

// The options that every executable takes, and that `spc run` passes on.
namespace spc::console {

/// --inputs, --format, --assume and --decimal.
Options dataOptions(data::DataArguments& data);
/// The words that `dataOptions` and the operands would turn into `data`.
Words wordsFor(const data::DataArguments& data);

struct RunSettings {
  /// Zero for the cores available.
  unsigned threads = 0;
  bool quiet = false, json = false;
  /// `NAME=FILE`.
  Words outputFiles;
};

/// --threads, --quiet and --json.
Options runOptions(RunSettings& settings);
/// --out.
Option outputOption(RunSettings& settings);

} // namespace spc::console
