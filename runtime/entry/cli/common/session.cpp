#include "runtime/entry/cli/common/session.h"

#include "runtime/abi/build_inputs.h"
#include "runtime/data/names.h"
#include "runtime/data/table_builder.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

/// What the compiler links in beside the image.
extern "C" const spc::abi::Blob spc_build_inputs;

namespace spc::cli {
namespace {

template <class Specs>
console::Words namesOf(const Specs& specs) {
  console::Words names;
  for (const auto& spec : specs)
    names.push_back(spec.name);
  return names;
}

/// Removes those of `data.formats` that speak of a file written by --out and of none that is read.
std::map<std::string, const data::Format*> takeExportFormats(data::DataArguments& data,
                                                             const console::Words& exports) {
  std::map<std::string, const data::Format*> formats;
  std::erase_if(data.formats, [&](const std::string& word) {
    auto [name, format] = data::splitAssignment(word, "--format NAME=FORMAT");
    auto assigns = [prefix = name + "="](const std::string& other) { return other.starts_with(prefix); };
    if (std::ranges::none_of(exports, assigns) || std::ranges::any_of(data.assignments, assigns))
      return false;
    formats[name] = data::formatNamed(format);
    return true;
  });
  return formats;
}

} // namespace

Session::Session(const abi::Image& image, data::DataArguments data, console::Words operands,
                 console::RunSettings settings)
    : program_(image), operands_(std::move(operands)), settings_(std::move(settings)) {
  progress_.report = [this](Phase phase, double share) {
    static constexpr const char* labels[] = {"loading",    "binding",  "evaluating",
                                             "committing", "sumcheck", "opening"};
    if (bar_)
      bar_->update(labels[static_cast<size_t>(phase)], share);
  };
  progress_.report(Phase::Load, 0);
  auto exportFormats = takeExportFormats(data, settings_.outputFiles);
  console::Words inputFiles = std::exchange(data.inputFiles, {});
  progress_.time(Phase::Load, [&] {
    data::Bindings members = data::bind({.inputFiles = inputFiles, .decimalMark = data.decimalMark});
    bindings_ = data::bind(data);
    bindings_.merge(members);
    overridden_ = std::move(members);
  });
  checkNames();
  protectFilesRead(inputFiles);
  openExports(exportFormats);
}

void Session::protectFilesRead(const console::Words& inputFiles) {
  auto build = abi::deserialise<abi::BuildInputs>({spc_build_inputs.data, spc_build_inputs.size});
  for (const console::Words& paths : {build.paths, operands_, inputFiles, {"/proc/self/exe"}})
    for (const std::string& path : paths)
      files_.protect(path);
  for (const auto& [name, binding] : bindings_)
    files_.protect(binding.origin.path);
}

void Session::checkNames() const {
  console::Words known = namesOf(interface().inputs);
  std::ranges::copy(namesOf(interface().outputs), std::back_inserter(known));
  data::requireKnown(bindings_, known);
}

void Session::openExports(const std::map<std::string, const data::Format*>& formats) {
  for (const std::string& word : settings_.outputFiles) {
    auto [name, path] = data::splitAssignment(word, "--out NAME=FILE");
    size_t output = data::requireName(name, namesOf(interface().outputs), "output");
    const data::Format* format = formats.contains(name) ? formats.at(name) : data::formatOfPath(path);
    data::requireWritable(format, interface().outputs[output].shape, path);
    exports_.push_back({output, format, &files_.create(path)});
  }
}

abi::TableData Session::load(const abi::InputSpec& input) {
  return read(data::requireBinding(bindings_, input), input);
}

abi::TableData Session::read(const data::Binding& binding, const abi::InputSpec& spec) {
  abi::TableData data;
  auto warn = [](const data::Warning& warning) { console::printError(warning.render()); };
  progress_.time(Phase::Load, [&] {
    data = data::readTable(binding.origin, interface().field.programField(), spec, warn);
  });
  return data;
}

const data::Binding* Session::demandFor(const std::string& output) const {
  auto among = [&](const data::Bindings& bindings) {
    auto found = bindings.find(output);
    return found == bindings.end() ? nullptr : &found->second;
  };
  const data::Binding* given = among(bindings_);
  auto input = std::ranges::find(interface().inputs, output, &abi::InputSpec::name);
  if (given == nullptr || input == interface().inputs.end())
    return given;
  // A party that takes the entries of this input has made the output from them.
  if (party_ == Party::Prover || input->visibility == abi::Visibility::Public)
    return nullptr;
  // On a verifier's command line, the name of a committed table gives its commitment.
  bool isCommitment = input->visibility == abi::Visibility::Committed && !given->isMember;
  return isCommitment ? among(overridden_) : given;
}

Inputs Session::loadInputs(Party party) {
  party_ = party;
  Inputs inputs;
  console::Words outputs = namesOf(interface().outputs);
  for (const abi::InputSpec& input : interface().inputs) {
    if (party == Party::Prover || input.visibility == abi::Visibility::Public) {
      inputs[input.name] = load(input);
      progress_.report(Phase::Load, static_cast<double>(inputs.size()) / interface().inputs.size());
    } else if (input.visibility == abi::Visibility::Witness && bindings_.contains(input.name) &&
               !bindings_.at(input.name).isMember &&
               std::ranges::find(outputs, input.name) == outputs.end()) {
      throw UserError(fmt::format("'{}' is private, and the verifier takes public inputs only", input.name));
    }
  }
  for (size_t output = 0; output < outputs.size(); ++output)
    if (const data::Binding* demand = demandFor(outputs[output]))
      demands_[output] = read(*demand, data::asInput(interface().outputs[output]));
  return inputs;
}

Outputs Session::loadOutputs() {
  Outputs outputs;
  // One that was read as a demand may have come from a pipe.
  for (size_t output = 0; output < interface().outputs.size(); ++output)
    outputs.push_back(demands_.contains(output) ? demands_.at(output)
                                                : load(data::asInput(interface().outputs[output])));
  return outputs;
}

Inputs copyPublicInputs(const abi::Interface& interface, const Inputs& inputs) {
  Inputs copies;
  for (const abi::InputSpec& input : interface.inputs)
    if (input.visibility == abi::Visibility::Public)
      copies[input.name] = inputs.at(input.name);
  return copies;
}

} // namespace spc::cli
