#include "runtime/entry/cli/common/session.h"

#include "runtime/base/text/excerpt.h"
#include "runtime/data/table_builder.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

namespace spc::cli {
namespace {

template <class Specs>
console::Words namesOf(const Specs& specs) {
  console::Words names;
  for (const auto& spec : specs)
    names.push_back(spec.name);
  return names;
}

size_t requireName(const std::string& name, const console::Words& known, const char* kind,
                   const std::string& place = {}) {
  if (auto found = std::ranges::find(known, name); found != known.end())
    return found - known.begin();
  std::string near = text::closestName(name, known);
  throw UserError(fmt::format("the program has no {} named {}{}", kind, text::quote(name),
                              near.empty() ? "" : "; did you mean '" + near + "'?"),
                  place, known.empty() ? "" : fmt::format("note: it has {}", fmt::join(known, ", ")));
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
    : program_(image), operands_(std::move(operands)), filesRead_(operands_), settings_(std::move(settings)) {
  progress_.report = [this](Phase phase, double share) {
    static constexpr const char* labels[] = {"loading",    "binding",  "evaluating",
                                             "committing", "sumcheck", "opening"};
    if (bar_)
      bar_->update(labels[static_cast<size_t>(phase)], share);
  };
  progress_.report(Phase::Load, 0);
  auto exportFormats = takeExportFormats(data, settings_.outputFiles);
  progress_.time(Phase::Load, [&] { bindings_ = data::bind(data); });
  checkNames();
  filesRead_.emplace_back("/proc/self/exe");
  for (const auto& [name, binding] : bindings_)
    filesRead_.push_back(binding.origin.path);
  openExports(exportFormats);
}

void Session::checkNames() const {
  console::Words known = namesOf(interface().inputs);
  std::ranges::copy(namesOf(interface().outputs), std::back_inserter(known));
  for (const auto& [name, binding] : bindings_)
    requireName(name, known, "input or output", binding.isMember ? binding.origin.path : "");
}

void Session::openExports(const std::map<std::string, const data::Format*>& formats) {
  for (const std::string& word : settings_.outputFiles) {
    auto [name, path] = data::splitAssignment(word, "--out NAME=FILE");
    size_t output = requireName(name, namesOf(interface().outputs), "output");
    const data::Format* format = formats.contains(name) ? formats.at(name) : data::formatOfPath(path);
    data::requireWritable(format, interface().outputs[output].shape, path);
    exports_.push_back({output, format, &createFile(path)});
  }
}

abi::TableData Session::load(const abi::InputSpec& input) {
  auto binding = bindings_.find(input.name);
  if (binding == bindings_.end())
    throw UserError(fmt::format("'{}' is not given", input.name), {},
                    input.shape.empty() ? fmt::format("help: pass {}=VALUE", input.name)
                                        : fmt::format("help: pass {}=FILE, a table of shape {}", input.name,
                                                      data::toString(input.shape)));
  abi::TableData data;
  auto warn = [](const data::Warning& warning) { console::printError(warning.render()); };
  progress_.time(Phase::Load, [&] {
    data = data::readTable(binding->second.origin, interface().field.base, input, warn);
  });
  return data;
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
  // A name that is both an input and an output is the input, if this party takes one by that name.
  auto isTakenAsInput = [&](const std::string& name) {
    auto input = std::ranges::find(interface().inputs, name, &abi::InputSpec::name);
    return input != interface().inputs.end() &&
           (inputs.contains(name) || input->visibility == abi::Visibility::Committed ||
            bindings_.at(name).isMember);
  };
  for (size_t output = 0; output < outputs.size(); ++output)
    if (bindings_.contains(outputs[output]) && !isTakenAsInput(outputs[output]))
      demands_[output] = load(data::asInput(interface().outputs[output]));
  return inputs;
}

Outputs Session::loadOutputs() {
  Outputs outputs;
  for (const abi::OutputSpec& output : interface().outputs)
    outputs.push_back(load(data::asInput(output)));
  return outputs;
}

host::OutputFile& Session::createFile(const std::string& path, host::OutputFile::Access access,
                                      host::OutputFile::Existing existing) {
  for (const std::string& input : filesRead_)
    host::requireDistinct(path, input);
  auto resolved = [](const std::string& name) { return std::filesystem::absolute(name).lexically_normal(); };
  for (const host::OutputFile& other : files_)
    if (!path.empty() && resolved(other.path()) == resolved(path) && !path.starts_with("/dev/"))
      throw UserError("this file is to be written twice", path);
  return files_.emplace_back(path, access, existing);
}

void Session::protect(const std::string& path) {
  for (const host::OutputFile& file : files_)
    host::requireDistinct(file.path(), path);
  filesRead_.push_back(path);
}

Inputs copyPublicInputs(const abi::Interface& interface, const Inputs& inputs) {
  Inputs copies;
  for (const abi::InputSpec& input : interface.inputs)
    if (input.visibility == abi::Visibility::Public)
      copies[input.name] = inputs.at(input.name);
  return copies;
}

} // namespace spc::cli
