#include "runtime/base/console/parser.h"

#include "runtime/base/text/excerpt.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fmt/format.h>

namespace spc::console {
namespace {

/// CLI11's help, but for the usage line: it knows nothing of our operands, which it leaves over.
class HelpFormatter final : public CLI::Formatter {
public:
  HelpFormatter(std::string arguments, size_t firstColumn) : arguments_(std::move(arguments)) {
    column_width(firstColumn);
  }

  std::string make_usage(const CLI::App*, std::string name) const override {
    return fmt::format("\nUsage: {} {}\n", name, arguments_);
  }

private:
  std::string arguments_;
};

/// Values are checked by `Option::take`. CLI11's own conversion would read `010` as eight.
void declareOptions(CLI::App& parser, const Options& options) {
  parser.set_help_flag();
  for (const Option& option : options) {
    if (option.value.empty()) {
      parser.add_flag_callback(
                option.names, [&option] { option.take({}); }, option.help)
          ->disable_flag_override();
      continue;
    }
    auto takeAll = [&option](const CLI::results_t& values) {
      if (values.size() > 1 && !option.repeats)
        throw UserError(option.lastName() + " is given twice");
      std::ranges::for_each(values, option.take);
      return true;
    };
    parser.add_option(option.names, CLI::callback_t(takeAll), option.help)
        ->type_name(option.value)
        ->option_text(option.value)
        ->take_all();
  }
}

} // namespace

std::string overview(const std::string& program, const std::string& summary,
                     const std::vector<Command>& commands) {
  constexpr size_t commandColumn = 12;
  CLI::App parser(summary, program);
  parser.set_help_flag();
  parser.formatter(std::make_shared<HelpFormatter>("COMMAND ...", commandColumn));
  std::string examples;
  for (const Command& command : commands) {
    parser.add_subcommand(command.name, command.summary)->group("Commands");
    if (!command.examples.empty())
      examples += fmt::format("  {} {} {}\n", program, command.name, command.examples[0]);
  }
  parser.footer(
      fmt::format("Examples:\n{1}\n"
                  "`{0} COMMAND --help` lists a command's options, and `{0} --version` prints the version.\n"
                  "Exit status: 0 done or accepted, 1 rejected or false, 2 bad usage, source or data.",
                  program, examples));
  return parser.help();
}

std::string helpFor(const std::string& invocation, const Command& command) {
  constexpr size_t optionColumn = 28;
  CLI::App parser(command.summary, invocation);
  declareOptions(parser, command.options);
  parser.formatter(std::make_shared<HelpFormatter>("[OPTION...] " + command.operands, optionColumn));
  std::string examples = command.examples.empty() ? "" : "Examples:";
  for (const std::string& example : command.examples)
    examples += fmt::format("\n  {} {}", invocation, example);
  parser.footer(examples);
  return parser.help();
}

Words parseWords(const Command& command, Words words, const std::string& invocation) {
  CLI::App parser;
  declareOptions(parser, command.options);
  parser.allow_extras();
  Words known, operands;
  for (const Option& option : command.options)
    known.push_back(option.lastName());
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

void failUnknown(const char* kind, const std::string& word, const Words& known,
                 const std::string& invocation) {
  std::string near = text::closestName(word, known);
  throw UserError(fmt::format("unknown {} {}{}", kind, text::quote(word),
                              near.empty() ? "" : "; did you mean '" + near + "'?"),
                  {}, fmt::format("help: see `{} --help`", invocation));
}

} // namespace spc::console
