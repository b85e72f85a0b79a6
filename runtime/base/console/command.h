#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

// Command lines as plain data, so that one file alone includes the parsing library.
namespace spc::console {

using Words = std::vector<std::string>;

struct Option {
  /// Such as `-o,--output`.
  std::string names;
  /// What help calls its value. Empty for a flag.
  std::string value;
  std::string help;
  /// Called for each use. It may throw UserError.
  std::function<void(const std::string&)> take;
  bool repeats = false;

  std::string lastName() const { return names.substr(names.rfind(',') + 1); }
};
using Options = std::vector<Option>;

Options operator+(Options first, const Options& second);

// Each target must outlive the parsing.
Option flagOption(std::string names, bool& target, std::string help);
Option textOption(std::string names, std::string value, std::string& target, std::string help);
Option listOption(std::string names, std::string value, Words& target, std::string help);
Option numberOption(std::string names, std::string value, uint64_t least, uint64_t most,
                    std::function<void(uint64_t)> take, std::string help);
/// `take` gets the position of the word chosen.
Option choiceOption(std::string names, const Words& choices, std::function<void(size_t)> take,
                    std::string help);

struct Command {
  std::string name;
  /// What help shows for the words that are no options. If empty, there may be none.
  std::string operands;
  std::string summary;
  /// Each without the program's and the command's name.
  Words examples;
  Options options;
  /// Takes the operands, and returns the exit status.
  std::function<int(const Words&)> run;
};

/// All of a main function: guards the process, runs the command that `argv` names, and turns any
/// exception into a message, a JSON object under --json, and an exit status.
int runCommandLine(const std::string& summary, const std::vector<Command>& commands, int argc,
                   const char* const* argv);

/// Throws UserError if standard output is closed or full.
void print(std::string_view text);
void printError(std::string_view text);

} // namespace spc::console
