#pragma once

#include <array>
#include <optional>
#include <string>

namespace spc::data {

/// Something that a text file may or may not have, and that its content cannot always show.
enum class Trait { Header, Index, Totals, Comments, Gaps, OneColumn, TrailingDelimiter, PickByName, Count };

/// What `--assume` says about one file. A trait that it leaves open is guessed.
class Assumptions {
public:
  std::optional<bool> operator[](Trait trait) const { return told_[static_cast<size_t>(trait)]; }
  void set(Trait trait, bool holds) { told_[static_cast<size_t>(trait)] = holds; }
  /// Takes words such as `header,no-totals`. Throws UserError.
  void add(std::string_view words);

private:
  std::array<std::optional<bool>, static_cast<size_t>(Trait::Count)> told_;
};

/// As `header|no-header, index|no-index`.
std::string listAssumptions();
/// As `--assume NAME=header to take ...`, for the table called `name`.
std::string howToAssume(const std::string& name, Trait trait, bool holds);

} // namespace spc::data
