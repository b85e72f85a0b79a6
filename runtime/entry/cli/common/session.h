#pragma once

#include "runtime/base/console/json.h"
#include "runtime/base/console/progress_bar.h"
#include "runtime/base/host/output_files.h"
#include "runtime/core/tables/program.h"
#include "runtime/data/write.h"
#include "runtime/entry/options/shared_options.h"

#include <chrono>

namespace spc::cli {

/// How a command that succeeds ends. One that fails throws.
struct Result {
  /// `evaluated`, `proved`, `accepted` and so on.
  std::string status;
  /// One line for standard error, such as `a proof of 812 bytes`. It may be empty.
  std::string summary;
  /// Nothing for a command that has none.
  std::optional<Outputs> outputs;
  /// Adds further members to the --json object, such as `proof_bytes`.
  std::function<void(console::Json&)> addMembers = [](console::Json&) {};
};

/// One command of a compiled program: its data, its files and its report.
class Session {
public:
  /// `data.assignments` holds the operands of the form NAME=..., and `operands` the others.
  Session(const abi::Image& image, data::DataArguments data, console::Words operands,
          console::RunSettings settings);

  const Program& program() const { return program_; }
  const abi::Interface& interface() const { return program_.interface(); }
  const console::Words& operands() const { return operands_; }
  const data::Bindings& bindings() const { return bindings_; }
  unsigned threads() const { return settings_.threads; }
  Progress& progress() { return progress_; }
  /// For a command that prints as it goes.
  void hideProgress() { bar_.reset(); }

  enum class Party { Prover, Verifier };
  /// All inputs for the prover. The verifier gets the public ones, and refuses a witness that is
  /// named on the command line. Any outputs that are given become demands.
  Inputs loadInputs(Party party);
  abi::TableData load(const abi::InputSpec& input);
  /// Every output, for a command that takes them as given.
  Outputs loadOutputs();
  /// What `loadInputs` found given for the output at this position, if anything.
  const abi::TableData* demandOf(size_t output) const {
    return demands_.contains(output) ? &demands_.at(output) : nullptr;
  }

  /// They appear only if the command succeeds, so create them before the work. The operands, the data and
  /// the files behind the program are protected already.
  host::OutputFiles& files() { return files_; }

  /// Throws if an output is not the one that was given. `conclude` does this too, but a prover must not wait
  /// until it has revealed something.
  void checkDemands(const Outputs& outputs) const;
  /// Checks the demands, writes the files and prints the result.
  void conclude(const Result& result);

private:
  struct Export {
    size_t output;
    const data::Format* format;
    host::OutputFile* file;
  };

  abi::TableData read(const data::Binding& binding, const abi::InputSpec& spec);
  /// What the user gave for this output, if anything.
  const data::Binding* demandFor(const std::string& output) const;
  void protectFilesRead(const console::Words& inputFiles);
  void checkNames() const;
  void openExports(const std::map<std::string, const data::Format*>& formats);
  data::OutputTable view(size_t output, const abi::TableData& data) const;
  void printText(const Result& result) const;
  void printJson(const Result& result) const;
  double elapsedSeconds() const;

  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::optional<console::ProgressBar> bar_{std::in_place};
  Program program_;
  console::Words operands_;
  console::RunSettings settings_;
  data::Bindings bindings_;
  /// The members of --inputs whose names the command line gives too.
  data::Bindings overridden_;
  Progress progress_;
  Party party_ = Party::Prover;
  /// By the output's position.
  std::map<size_t, abi::TableData> demands_;
  host::OutputFiles files_;
  std::vector<Export> exports_;
};

/// Those that a verifier may see.
Inputs copyPublicInputs(const abi::Interface& interface, const Inputs& inputs);

} // namespace spc::cli
