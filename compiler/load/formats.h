#pragma once

#include "compiler/load/load.h"

// One reader for each format. docs/language.md describes the records that they give.
namespace spc::load {

/// From names and values in turn. Unlike a braced list, it moves the values.
template <class First, class... Rest>
Data record(const char* name, First first, Rest... rest) {
  Data whole{Record{}};
  if constexpr (sizeof...(rest) > 0)
    whole = record(std::move(rest)...);
  std::get<Record>(whole.value).push_back({name, {std::move(first)}});
  return whole;
}

/// `text` has been decoded. A plain formula is its clauses, whatever its comments ask for.
Loaded readDimacs(std::string_view text, const std::string& path, bool isPlain);
Data readBristol(std::string_view text, const std::string& path);
Data readJson(std::string_view text, const std::string& path);
Data readR1cs(std::string_view bytes, const std::string& path);

} // namespace spc::load
