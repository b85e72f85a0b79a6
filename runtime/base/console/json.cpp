#include "runtime/base/console/json.h"

#include <nlohmann/json.hpp>

namespace spc::console {

std::string oneLine(const Json& value) {
  // The library's own single line has no spaces, and scripts search for `"status": "accepted"`. So we join
  // the lines of its indented form. A line break inside a string is escaped, and is not touched.
  std::string line;
  for (char c : value.dump(0, ' ', false, Json::error_handler_t::replace))
    if (c != '\n')
      line += c;
    else if (line.ends_with(','))
      line += ' ';
  return line;
}

std::string withoutBraces(const Json& object) {
  std::string line = oneLine(object);
  return line.substr(1, line.size() - 2);
}

} // namespace spc::console
