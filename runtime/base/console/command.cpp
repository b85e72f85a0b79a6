#include "runtime/base/console/command.h"

#include "runtime/base/host/failure.h"
#include "runtime/base/host/output_file.h"
#include "runtime/base/text/excerpt.h"
#include "runtime/base/text/literals.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fmt/format.h>
#include <unistd.h>

namespace spc::console {
namespace {

std::string helpRow(const std::string& term, const std::string& meaning, size_t width) {
  if (term.size() >= width)
    return fmt::format("  {}\n  {:{}}{}\n", term, "", width, meaning);
  return fmt::format("  {:{}}{}\n", term, width, meaning);
}

std::string overview(const std::string& program, const std::string& summary,
                     const std::vector<Command>& commands) {
  std::string rows, examples;
  for (const Command& command : commands) {
    rows += helpRow(command.name, command.summary, 10);
    if (!command.examples.empty())
      examples += fmt::format("  {} {} {}\n", program, command.name, command.examples[0]);
  }
  return fmt::format(
      "{0}\n\nUsage: {1} COMMAND ...\n\nCommands:\n{2}\nExamples:\n{3}\n"
      "`{1} COMMAND --help` lists a command's options, and `{1} --version` prints the version.\n"
      "Exit status: 0 done or accepted, 1 rejected or false, 2 bad usage, source or data.\n",
      summary, program, rows, examples);
}

std::string helpFor(const std::string& invocation, const Command& command) {
  std::string help = fmt::format("{}\n\nUsage: {} [OPTION...] {}\n\nOptions:\n", command.summary, invocation,
                                 command.operands);
  for (const Option& option : command.options) {
    std::string names = option.names;
    if (size_t comma = names.find(','); comma != std::string::npos)
      names.insert(comma + 1, " ");
    help += helpRow(names + " " + option.value, option.help, 26);
  }
  help += command.examples.empty() ? "" : "\nExamples:\n";
  for (const std::string& example : command.examples)
    help += fmt::format("  {} {}\n", invocation, example);
  return help;
}

[[noreturn]] void failUnknown(const char* kind, const std::string& word, const Words& known,
                              const std::string& invocation) {
  std::string near = text::closestName(word, known);
  throw UserError(fmt::format("unknown {} {}{}", kind, text::quote(word),
                              near.empty() ? "" : "; did you mean '" + near + "'?"),
                  {}, fmt::format("help: see `{} --help`", invocation));
}

/// Gives each option its values, and returns the operands.
Words parseWords(const Command& command, Words words, const std::string& invocation) {
  CLI::App parser;
  parser.set_help_flag();
  parser.allow_extras();
  Words known, operands;
  for (const Option& option : command.options) {
    known.push_back(option.lastName());
    if (option.value.empty()) {
      parser.add_flag_callback(option.names, [&option] { option.take({}); })->disable_flag_override();
      continue;
    }
    auto takeAll = [&option](const CLI::results_t& values) {
      if (values.size() > 1 && !option.repeats)
        throw UserError(option.lastName() + " is given twice");
      std::ranges::for_each(values, option.take);
      return true;
    };
    parser.add_option(option.names, CLI::callback_t(takeAll))->type_name(option.value)->take_all();
  }
  auto separator = std::ranges::find(words, "--");
  Words reversed(std::make_reverse_iterator(separator), words.rend());
  try {
    parser.parse(reversed);
  } catch (const CLI::ParseError& error) {
    throw UserError(error.what(), {}, fmt::format("help: see `{} --help`", invocation));
  }
  for (const std::string& word : parser.remaining()) {
    if (word.starts_with('-') && word != "-")
      failUnknown("option", word.substr(0, word.find('=')), known, invocation);
    operands.push_back(word);
  }
  operands.insert(operands.end(), separator + (separator != words.end()), words.end());
  if (command.operands.empty() && !operands.empty())
    throw UserError(
        fmt::format("{} takes only options, but found {}", command.name, text::quote(operands[0])));
  return operands;
}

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
  std::string object = fmt::format("{{\"status\": \"{}\", \"reason\": {}}}\n", failure.status(),
                                   text::quoteJson(failure.reason()));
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
