#include "compiler/driver/c_header.h"

#include "runtime/abi/limbs.h"
#include "runtime/base/text/file.h"
#include "runtime/data/shape.h"

#include <fmt/core.h>

#include <filesystem>
#include <set>

namespace spc::driver {
namespace {

/// Users' names reach the header and the linker only through this.
std::string identifierFor(std::string name) {
  for (char& c : name)
    c = std::isalnum(static_cast<uint8_t>(c)) != 0 ? c : '_';
  // Names that start with `spc_` are the runtime's.
  bool isUsable =
      !name.empty() && std::isalpha(static_cast<uint8_t>(name[0])) != 0 && !(name + "_").starts_with("spc_");
  return isUsable ? name : "program_" + name;
}

std::string upperCase(std::string name) {
  for (char& c : name)
    c = static_cast<char>(std::toupper(c));
  return name;
}

std::string describeTables(const abi::Interface& interface, const std::string& macroPrefix) {
  static constexpr const char* kinds[] = {"input", "witness", "committed"};
  std::string text;
  std::set<std::string> defined;
  auto describe = [&](const char* kind, const std::string& name, const abi::Shape& shape,
                      const std::optional<abi::IntegerRange>& range) {
    std::string identifier = identifierFor("x" + name).substr(1);
    text += fmt::format("/* {} {}{}{} */\n", kind, identifier, shape.empty() ? "" : data::toString(shape),
                        range ? ": " + range->toString() : "");
    if (!defined.insert(identifier).second)
      return;
    text +=
        fmt::format("#define {}_ENTRIES_{} UINT64_C({})\n", macroPrefix, identifier, data::entryCount(shape));
    if (range)
      text += fmt::format("#define {}_BYTES_{} {}\n", macroPrefix, identifier, abi::integerBytesOf(*range));
  };
  for (const abi::InputSpec& input : interface.inputs)
    describe(kinds[static_cast<size_t>(input.visibility)], input.name, input.shape, input.range);
  for (const abi::OutputSpec& output : interface.outputs)
    describe("output", output.name, output.shape, output.range);
  return text;
}

constexpr const char* proveDeclaration =
    R"(/* Takes every input, and for a committed table also its SPC_SECRET_FILE. Gives the proof and the outputs. */
spc_status {0}_prove(const spc_table* tables, size_t table_count, unsigned threads, spc_result* result);

)";

constexpr const char* headerPattern = R"({banner}#ifndef SPC_PROGRAM_{prefix}_H
#define SPC_PROGRAM_{prefix}_H

{types}
#define {macro}_FIELD "{field}"
#define {macro}_WORD_BYTES {wordBytes}
#define {macro}_DIGEST "{digest}"

{tables}
#ifdef __cplusplus
extern "C" {{
#endif

{prove}/* Takes the public inputs, the SPC_COMMITMENT of each committed table, and any outputs to demand.
   Gives the outputs if it accepts. */
spc_status {prefix}_verify(const spc_table* tables, size_t table_count, const void* proof, size_t proof_bytes,
    unsigned threads, spc_result* result);

/* Frees all that a call put in `result`, whatever its status. */
void {prefix}_release(spc_result* result);

#ifdef __cplusplus
}}
#endif

#endif
)";

} // namespace

CInterface::CInterface(const std::string& libraryPath, bool verifierOnly) : verifierOnly(verifierOnly) {
  std::filesystem::path path(libraryPath);
  library.fileName = path.filename();
  std::string name = library.fileName.substr(0, library.fileName.rfind(".so"));
  if (name.starts_with("lib") && name.size() > 3)
    name.erase(0, 3);
  headerPath = path.replace_filename(name + ".h");
  prefix = identifierFor(name);
  for (std::string_view function : {"prove", "verify", "release"})
    if (function != "prove" || !verifierOnly)
      library.exports[fmt::format("{}_{}", prefix, function)] = fmt::format("spc_{}", function);
}

std::string CInterface::header(const abi::Interface& interface) const {
  using fmt::arg;
  std::string macro = upperCase(prefix);
  return fmt::format(headerPattern, arg("banner", headerBanner), arg("prefix", prefix), arg("macro", macro),
                     arg("types", text::readFile(sharedFile("spc_types.h"), UINT64_MAX)),
                     arg("field", interface.field.programField().name),
                     arg("wordBytes", interface.field.programField().wordBytes()),
                     arg("digest", toHex(interface.digest)), arg("tables", describeTables(interface, macro)),
                     arg("prove", verifierOnly ? "" : fmt::format(proveDeclaration, prefix)));
}

} // namespace spc::driver
