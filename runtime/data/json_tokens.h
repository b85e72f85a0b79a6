#pragma once

#include "runtime/data/document.h"

#include <functional>

// The one JSON reader, for data files and for `load`.
namespace spc::data {

struct JsonToken {
  /// A Literal is a number, `true`, `false` or `null`.
  enum class Kind { Literal, String, Key, OpenArray, OpenObject, Close };
  Kind kind;
  /// The token as written, as a view into the document.
  std::string_view place;
  /// A literal with all its digits, or a string or key with its quoting undone. It lasts for the call only.
  std::string_view text;
};

/// Visits the tokens of the value in `part`, a view into the document. Bad syntax is a located UserError.
void forEachJsonToken(const Document& document, std::string_view part,
                      const std::function<void(const JsonToken&)>& visit);

} // namespace spc::data
