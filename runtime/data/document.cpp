#include "runtime/data/document.h"

#include "runtime/base/text/excerpt.h"

#include <fmt/core.h>

namespace spc::data {

void Document::fail(std::string_view part, const std::string& message, const std::string& help) const {
  UserError error = text::errorAt(path, text, part, message);
  throw UserError(message, error.place, error.detail + help);
}

std::string Warning::render() const {
  bool colour = text::errorsTakeColour();
  text::Colour bold = colour ? text::Colour::Bold : text::Colour::None;
  return fmt::format("{} {} {}\n{}\n", text::paint(text::printable(place) + ":", bold),
                     text::paint("warning:", colour ? text::Colour::Yellow : text::Colour::None),
                     text::paint(message, bold), detail);
}

} // namespace spc::data
