#include "test/support/saved/recorded.h"

#include "runtime/base/support/errors.h"

#include <cstdlib>
#include <fstream>
#include <sstream>

namespace spc::test {
namespace {

namespace fs = std::filesystem;

std::ifstream openToRead(const fs::path& path) {
  std::ifstream file(path);
  if (!file)
    throw UserError("cannot read " + path.string());
  return file;
}

/// Each program follows a line `//--- NAME.spc`, as for LLVM's split-file.
void unpack(const fs::path& bundle, const fs::path& folder) {
  constexpr std::string_view marker = "//--- ";
  fs::create_directory(folder);
  std::ifstream lines = openToRead(bundle);
  std::ofstream program;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with(marker))
      program = std::ofstream(folder / line.substr(marker.size()));
    else if (program.is_open())
      program << line << '\n';
  }
}

void define(driver::Defines& defines, const std::string& assignment) {
  size_t equals = assignment.find('=');
  std::string value = assignment.substr(equals + 1);
  defines[assignment.substr(0, equals)] =
      value.starts_with("data/") ? (savedFolder() / "frozen" / value).string() : value;
}

void setOption(driver::BuildOptions& options, const std::string& name, const std::string& value) {
  if (name == "-D")
    define(options.defines, value);
  else if (name == "--protocol" && value == "ipcp")
    options.protocol = abi::Protocol::Ipcp;
  else if (name == "--zk" && (value == "on" || value == "off"))
    options.zeroKnowledge = value == "on";
  else if (name == "--security")
    options.securityBits = std::stoul(value);
  else if (name == "--extension")
    options.extension = std::stoul(value);
  else if (name == "--query-bound")
    options.ipcp.queryBound = std::stoull(value);
  else
    throw UserError("a recorded case cannot have the option " + name + " " + value);
}

} // namespace

fs::path savedFolder() { return fs::path(SPC_SOURCE_FOLDER) / "test" / "saved"; }

std::vector<RecordedCase> readRecordedCases(const fs::path& table) {
  std::vector<RecordedCase> cases;
  std::ifstream rows = openToRead(table);
  for (RecordedCase row; rows >> row.digest >> std::ws && std::getline(rows, row.command);)
    cases.push_back(row);
  return cases;
}

std::vector<RecordedCase> recordedCases(uint32_t version) {
  return readRecordedCases(savedFolder() / ("v" + std::to_string(version)) / "digests.txt");
}

FrozenPrograms::FrozenPrograms() {
  std::string pattern = fs::temp_directory_path() / "spc-frozen-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr)
    throw UserError("cannot make the folder " + pattern);
  folder_ = pattern;
  for (const fs::directory_entry& entry : fs::directory_iterator(savedFolder() / "frozen"))
    if (entry.path().extension() == ".txt")
      unpack(entry.path(), folder_ / entry.path().stem());
}

FrozenPrograms::~FrozenPrograms() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

std::string FrozenPrograms::pathOf(const RecordedCase& recorded) const {
  return folder_ / (recorded.command.substr(0, recorded.command.find(' ')) + ".spc");
}

driver::BuildOptions FrozenPrograms::optionsOf(const RecordedCase& recorded, uint32_t version) {
  driver::BuildOptions options;
  options.proofVersion = version;
  options.standardLibrary = fs::path(SPC_SOURCE_FOLDER) / "stdlib";
  std::istringstream words(recorded.command);
  std::string program;
  words >> program;
  for (std::string name; words >> name;) {
    if (name == "-O0") {
      options.optimise = false;
      continue;
    }
    std::string value;
    words >> value;
    setOption(options, name, value);
  }
  return options;
}

driver::Product FrozenPrograms::plan(const RecordedCase& recorded, uint32_t version) const {
  return driver::compile(pathOf(recorded), optionsOf(recorded, version), driver::Stage::Plan);
}

} // namespace spc::test
