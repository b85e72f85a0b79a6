#include "runtime/entry/cli/common/executable.h"

#include "runtime/base/host/cpu.h"
#include "runtime/base/host/heap.h"
#include "runtime/base/support/parallel.h"
#include "runtime/base/text/excerpt.h"

#include <fmt/core.h>

#include <cmath>

namespace spc::cli {
namespace {

std::string fillExample(const std::string& pattern, const abi::Interface& interface) {
  std::string all, publicOnly;
  for (const abi::InputSpec& input : interface.inputs) {
    mpz_class sample = !input.range || input.range->holds(7) ? 7 : input.range->high;
    std::string word = input.shape.empty() ? fmt::format("{}={} ", input.name, sample.get_str())
                                           : fmt::format("{0}={0}.csv ", input.name);
    all += word;
    if (input.visibility == abi::Visibility::Public)
      publicOnly += word;
    if (input.visibility == abi::Visibility::Committed)
      publicOnly += fmt::format("{0}={0}.commitment ", input.name);
  }
  std::string example = pattern + " ";
  for (auto [name, words] :
       {std::pair<std::string_view, std::string_view>{"{inputs} ", all}, {"{public} ", publicOnly}})
    if (size_t at = example.find(name); at != std::string::npos)
      example.replace(at, name.size(), words);
  return std::string(data::trim(example));
}

/// Runs `work` in a session with the verb's operands.
void withSession(const abi::Image& image, const Verb& verb, const console::Words& words,
                 data::DataArguments data, console::RunSettings settings,
                 const std::function<void(Session&)>& work) {
  console::Words operands;
  for (const std::string& word : words)
    (data::isAssignment(word) ? data.assignments : operands).push_back(word);
  if (size_t allowed = verb.operand.empty() ? 0 : 1; operands.size() > allowed)
    throw UserError("expected NAME=FILE or NAME=VALUE, but found " + text::quote(operands[0]));
  if (operands.empty() && !verb.operand.empty())
    throw UserError(fmt::format("{} needs {}", verb.name, verb.operand));
  host::requireCpuFeatures(host::asText({image.cpuFeatures.data, image.cpuFeatures.size}));
  if (settings.threads == 0)
    settings.threads = availableThreads();
  withThreads(settings.threads, [&] {
    Session session(image, data, operands, settings);
    work(session);
  });
}

bool suitsCpu(const abi::Image& image) try {
  host::requireCpuFeatures(host::asText({image.cpuFeatures.data, image.cpuFeatures.size}));
  return true;
} catch (const UserError&) {
  return false;
}

} // namespace

int runExecutable(const abi::Image& image, const std::vector<Verb>& verbs, int argc, const char* const* argv,
                  const std::function<MoreInfo(Session&)>& describe) {
  host::putHeapOnHugePages();
  // Help and `info` work on any CPU. Only `describe` runs generated code.
  auto interface = abi::deserialise<abi::Interface>({image.interface.data, image.interface.size});
  data::DataArguments data;
  console::RunSettings settings;
  console::Options shared = console::dataOptions(data) + console::Options{console::outputOption(settings)} +
                            console::runOptions(settings);
  std::vector<console::Command> commands;
  for (const Verb& verb : verbs) {
    console::Command command{
        verb.name, "NAME=FILE... " + verb.operand, verb.summary, {}, verb.options + shared};
    for (const std::string& example : verb.examples)
      command.examples.push_back(fillExample(example, interface));
    command.run = [&](const console::Words& words) {
      withSession(image, verb, words, data, settings,
                  [&](Session& session) { session.conclude(verb.run(session)); });
      return host::Success;
    };
    commands.push_back(std::move(command));
  }
  console::Options infoOptions{
      console::flagOption("--json", settings.json, "Print one JSON object in place of the text")};
  commands.push_back(
      {"info",
       describe ? "NAME=FILE..." : "",
       "Show the inputs, outputs, field, security and digest",
       {},
       describe ? infoOptions + console::dataOptions(data) : infoOptions,
       [&](const console::Words& words) {
         MoreInfo more;
         if (describe && (!words.empty() || !data.inputFiles.empty() || suitsCpu(image)))
           withSession(image, {}, words, data, settings, [&](Session& session) { more = describe(session); });
         console::print(settings.json ? infoAsJson(interface, more) : infoAsText(interface, more));
         return host::Success;
       }});
  return console::runCommandLine("A program compiled by spc.", commands, argc, argv);
}

} // namespace spc::cli
