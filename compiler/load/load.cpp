#include "compiler/load/formats.h"

#include "runtime/base/support/errors.h"
#include "runtime/base/text/decode.h"

namespace spc::load {
namespace {

Format textFormat(std::string_view text, const std::string& path) {
  if (path.ends_with(".json"))
    return Format::Json;
  if (path.ends_with(".cnf") || path.ends_with("dimacs") || path.ends_with(".qcnf"))
    return Format::Dimacs;
  size_t start = text.find_first_not_of(" \t\n");
  char first = start == std::string_view::npos ? ' ' : text[start];
  if (first == '{' || first == '[')
    return Format::Json;
  if (first == 'c' || first == 'p')
    return Format::Dimacs;
  if (first >= '0' && first <= '9')
    return Format::Bristol;
  throw UserError(first == ' ' ? "the file is empty"
                               : "this does not start like a DIMACS, QDIMACS, Bristol, .r1cs or JSON file",
                  path);
}

} // namespace

Loaded parse(std::string_view bytes, const std::string& path, std::optional<Format> format) {
  if (format ? format == Format::R1cs : bytes.starts_with("r1cs") || path.ends_with(".r1cs"))
    return {readR1cs(bytes, path)};
  std::string text = text::decode(std::string(bytes), path);
  switch (format ? *format : textFormat(text, path)) {
  case Format::Dimacs:
  case Format::PlainCnf:
    return readDimacs(text, path, format == Format::PlainCnf);
  case Format::Bristol:
    return {readBristol(text, path)};
  default:
    return {readJson(text, path)};
  }
}

} // namespace spc::load
