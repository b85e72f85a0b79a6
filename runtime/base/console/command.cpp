#include "runtime/base/console/command.h"

#include "runtime/base/console/json.h"
#include "runtime/base/console/parser.h"
#include "runtime/base/host/failure.h"
#include "runtime/base/host/output_file.h"
#include "runtime/base/text/excerpt.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <unistd.h>

namespace spc::console {
namespace {

bool isHelpFlag(const std::string& word) { return word == "--help" || word == "-h"; }

int dispatch(const std::string& program, const std::string& summary, const std::vector<Command>& commands,
             Words words) {
  if (words.empty()) {
    printError(overview(program, summary, commands));
    return host::BadInput;
  }
  if (words[0] == "help") {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  if (isHelpFlag(words[0]) || words[0] == "--version") {
    print(isHelpFlag(words[0]) ? overview(program, summary, commands) : "spc " SPC_VERSION "\n");
    return host::Success;
  }
  Words names;
  for (const Command& command : commands) {
    names.push_back(command.name);
    if (command.name != words[0])
      continue;
    std::string invocation = fmt::format("{} {}", program, command.name);
    if (std::any_of(words.begin(), std::ranges::find(words, "--"), isHelpFlag)) {
      print(helpFor(invocation, command));
      return host::Success;
    }
    return command.run(parseWords(command, {words.begin() + 1, words.end()}, invocation));
  }
  failUnknown("command", words[0], names, program);
}

void showFailure(const host::Failure& failure, const std::string& program) {
  std::string prefix = failure.kind == host::Failure::Kind::Rejected ? "rejected: " : "";
  printError(text::render(UserError(prefix + failure.message, failure.place, failure.detail), program,
                          text::errorsTakeColour()));
}

/// Standard output may be what failed.
void tryToPrintJson(const host::Failure& failure) {
  std::string object = oneLine({{"status", failure.status()}, {"reason", failure.reason()}}) + "\n";
  [[maybe_unused]] size_t written = std::fwrite(object.data(), 1, object.size(), stdout);
}

} // namespace

int runCommandLine(const std::string& summary, const std::vector<Command>& commands, int argc,
                   const char* const* argv) {
  std::string_view path = argc > 0 ? argv[0] : "spc";
  std::string program = text::printable(path.substr(path.rfind('/') + 1));
  host::guardProcess(program);
  Words words(argv + std::min(argc, 1), argv + argc);
  host::Failure failure{host::Failure::Kind::Error};
  try {
    return dispatch(program, summary, commands, words);
  } catch (const host::AlreadyShown& shown) {
    failure.message = shown.what();
  } catch (...) {
    failure = host::currentFailure();
    showFailure(failure, program);
  }
  if (std::ranges::find(words, "--json") != words.end())
    tryToPrintJson(failure);
  return failure.exitStatus();
}

void print(std::string_view text) { host::writeAll(STDOUT_FILENO, text, "standard output"); }

void printError(std::string_view text) {
  [[maybe_unused]] size_t written = std::fwrite(text.data(), 1, text.size(), stderr);
}

} // namespace spc::console
