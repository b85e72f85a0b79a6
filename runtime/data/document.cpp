#include "runtime/data/document.h"

#include "runtime/base/text/excerpt.h"

namespace spc::data {

void Document::fail(std::string_view part, const std::string& message, const std::string& help) const {
  UserError error = text::errorAt(path, text, part, message);
  throw UserError(message, error.place, error.detail + help);
}

} // namespace spc::data
