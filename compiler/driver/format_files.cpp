#include "compiler/driver/commands.h"
#include "compiler/format/format.h"
#include "compiler/syntax/limits.h"
#include "runtime/base/host/failure.h"
#include "runtime/base/host/output_file.h"
#include "runtime/base/text/decode.h"
#include "runtime/base/text/excerpt.h"
#include "runtime/base/text/file.h"

namespace spc::driver {
namespace {

/// Reading such a file only guesses its code page, and writing it back would make a wrong guess permanent.
bool isInLegacyCodePage(std::string_view bytes) {
  if (bytes.find('\0') != std::string_view::npos)
    return false;
  for (size_t length = 0; !bytes.empty(); bytes.remove_prefix(length)) {
    length = text::characterLength(bytes);
    if (length == 0)
      return true;
  }
  return false;
}

host::ExitStatus formatFile(const std::string& path, bool onlyCheck) {
  bool isStream = path == "-";
  std::string name = isStream ? "<stdin>" : path,
              bytes = text::readFile(isStream ? "/dev/stdin" : path, limits::sourceBytes);
  syntax::Sources sources;
  syntax::Diagnostics diagnostics;
  std::optional<std::string> formatted = format::format(sources.add(name, bytes), diagnostics);
  console::printError(diagnostics.render(text::errorsTakeColour()));
  if (!formatted)
    return host::BadInput;
  if (onlyCheck && *formatted != bytes) {
    size_t first = std::ranges::mismatch(*formatted, bytes).in1 - formatted->begin();
    console::printError(text::printable(text::placeOf(name, text::positionAt(*formatted, first))) +
                        ": not formatted\n");
    return host::Refuted;
  }
  if (isInLegacyCodePage(bytes))
    throw UserError("the file is not in a Unicode encoding, and rewriting it could garble its comments", name,
                    "help: save it as UTF-8");
  if (isStream && !onlyCheck) {
    console::print(*formatted);
  } else if (*formatted != bytes) {
    host::OutputFile file(path);
    file.write(*formatted);
    file.publish();
  }
  return host::Success;
}

} // namespace

int formatFiles(const console::Words& paths, bool onlyCheck) {
  if (paths.empty())
    throw UserError("no program is given");
  host::ExitStatus worst = host::Success;
  withLargeStack([&] {
    for (const std::string& path : paths) {
      try {
        worst = std::max(worst, formatFile(path, onlyCheck));
      } catch (const UserError& error) {
        console::printError(text::render(error, "spc", text::errorsTakeColour()));
        worst = host::BadInput;
      }
    }
  });
  return worst;
}

} // namespace spc::driver
