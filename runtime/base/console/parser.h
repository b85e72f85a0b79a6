#pragma once

#include "runtime/base/console/command.h"

// What CLI11 does for us. An `invocation` is what the user typed before the options, such as `spc build`.
namespace spc::console {

/// The help that lists a program's commands.
std::string overview(const std::string& program, const std::string& summary,
                     const std::vector<Command>& commands);
std::string helpFor(const std::string& invocation, const Command& command);

/// Gives each option its values, and returns the operands. Throws UserError.
Words parseWords(const Command& command, Words words, const std::string& invocation);

/// Throws a UserError that suggests the nearest of the `known` commands or options.
[[noreturn]] void failUnknown(const char* kind, const std::string& word, const Words& known,
                              const std::string& invocation);

} // namespace spc::console
