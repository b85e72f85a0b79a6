#include "compiler/driver/commands.h"
#include "compiler/syntax/parse.h"
#include "compiler/testing/run_test.h"
#include "runtime/base/console/json.h"
#include "runtime/base/host/failure.h"
#include "runtime/base/text/excerpt.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace spc::driver {
namespace {

/// Reports each test as it ends, or with --json all of them at the end.
class TestReport {
public:
  explicit TestReport(bool isJson) : isJson_(isJson) {}

  void add(const ast::Statement& test, const testing::Verdict& verdict) {
    bool passes = !verdict.failures.hasErrors();
    ++(passes ? passed_ : failed_);
    const std::string &name = test.value->name.text, &path = test.span.source->path();
    if (!isJson_) {
      console::print(
          fmt::format("{} {}: {}\n", passes ? "ok  " : "FAIL", text::printable(path), text::printable(name)) +
          verdict.printed + verdict.failures.render(false));
      return;
    }
    console::Json object{{"name", name},
                         {"place", text::placeOf(path, test.span.position())},
                         {"passed", passes},
                         {"printed", verdict.printed}};
    if (!passes)
      object["reason"] = firstError(verdict.failures);
    tests_.push_back(std::move(object));
  }

  /// Returns the exit status.
  int conclude() const {
    if (isJson_)
      console::print(console::oneLine({{"status", failed_ == 0 ? "passed" : "failed"},
                                       {"passed", passed_},
                                       {"failed", failed_},
                                       {"tests", tests_}}) +
                     "\n");
    else
      console::print(fmt::format("{} passed, {} failed\n", passed_, failed_));
    return failed_ == 0 ? host::Success : host::Refuted;
  }

private:
  bool isJson_;
  unsigned passed_ = 0, failed_ = 0;
  console::Json tests_ = console::Json::array();
};

/// Errors outside the tests are no test's failure, and end the command.
void showOrRefuse(const syntax::Diagnostics& diagnostics) {
  console::printError(diagnostics.render(text::errorsTakeColour()));
  if (diagnostics.hasErrors())
    throw host::AlreadyShown(firstError(diagnostics));
}

void testFile(const std::string& path, const BuildOptions& options, TestReport& report) {
  syntax::Sources sources;
  syntax::Diagnostics diagnostics;
  std::optional<ast::Module> module = syntax::parse(sources.read(path), diagnostics);
  if (!module)
    return showOrRefuse(diagnostics);
  abi::ProofVersion version(options.proofVersion.value_or(abi::latestProofVersion));
  elaborate::TestSuite suite(std::move(*module), {options.defines, options.standardLibrary, version}, sources,
                             diagnostics);
  if (suite.tests().empty())
    diagnostics.report(
        {.message = "this file has no tests", .severity = syntax::Severity::Warning, .place = path});
  showOrRefuse(diagnostics);
  testing::Verdict topLevel = testing::runTest(suite, nullptr, sources);
  console::printError(topLevel.printed);
  showOrRefuse(topLevel.failures);
  for (const ast::Statement* test : suite.tests())
    report.add(*test, testing::runTest(suite, test, sources));
}

} // namespace

int testFiles(const console::Words& paths, const Request& request) {
  if (paths.empty())
    throw UserError("no file is given");
  TestReport report(request.json);
  for (const std::string& path : paths)
    withLargeStack([&] { testFile(path, request.options, report); });
  return report.conclude();
}

} // namespace spc::driver
