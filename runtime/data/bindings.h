#pragma once

#include "runtime/data/origin.h"

#include <map>

namespace spc::data {

/// The parts of a command line that say where data comes from.
struct DataArguments {
  /// `NAME=FILE`, `NAME=FILE:COLUMNS` or `NAME=VALUE`.
  std::vector<std::string> assignments;
  /// Files that each hold a JSON object.
  std::vector<std::string> inputFiles;
  /// `NAME=FORMAT`.
  std::vector<std::string> formats;
  /// `NAME=WORD,WORD`, with the words of assumptions.h.
  std::vector<std::string> assumptions;
  DecimalMark decimalMark = DecimalMark::Unknown;
};

struct Binding {
  Origin origin;
  /// Whether it comes from a file of inputs, which may hold more than a command needs.
  bool isMember = false;
};
using Bindings = std::map<std::string, Binding>;

/// An assignment overrides a member of the same name. Throws UserError.
Bindings bind(const DataArguments& arguments);

/// Whether a word starts with an identifier and `=`.
bool isAssignment(std::string_view word);
/// The two sides. Throws a UserError that shows `usage` if it is no assignment.
std::pair<std::string, std::string> splitAssignment(const std::string& word, std::string_view usage);

} // namespace spc::data
