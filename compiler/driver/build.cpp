#include "compiler/driver/c_header.h"
#include "compiler/driver/commands.h"
#include "runtime/base/console/progress_bar.h"
#include "runtime/base/host/failure.h"
#include "runtime/base/host/output_file.h"
#include "runtime/base/text/excerpt.h"
#include "runtime/base/text/file.h"

#include <filesystem>
#include <list>

namespace spc::driver {
namespace {

using Access = host::OutputFile::Access;

/// Files that all get written before any appears.
class OutputFiles {
public:
  explicit OutputFiles(const Product& product) : product_(product) {}

  void add(const std::string& path, std::string_view content, Access access = Access::Ordinary) {
    for (const syntax::FileRead& input : product_.filesRead)
      host::requireDistinct(path, input.path);
    files_.emplace_back(path, access).write(content);
    files_.back().finish();
  }

  void publish() {
    for (host::OutputFile& file : files_)
      file.publish();
  }

private:
  const Product& product_;
  std::list<host::OutputFile> files_;
};

std::string defaultOutput(const std::string& program, bool isLibrary) {
  std::string stem = std::filesystem::path(program).stem();
  return isLibrary ? "lib" + stem + ".so" : stem;
}

std::string makeRule(const std::string& target, const std::vector<syntax::FileRead>& inputs) {
  auto escaped = [](const std::string& path) {
    if (path.find('\n') != std::string::npos)
      throw UserError("a rule for Make cannot name a path that holds a line break", path);
    std::string word;
    for (char c : path)
      word.append(c == '$' ? "$" : c == ' ' || c == '#' ? "\\" : "") += c;
    return word;
  };
  std::string rule = escaped(target) + ":";
  for (const syntax::FileRead& input : inputs)
    rule += " " + escaped(input.path);
  return rule + "\n";
}

void requireGenerated(const std::string& headerPath) {
  if (std::error_code absent; std::filesystem::exists(headerPath, absent) &&
                              !text::readFile(headerPath, UINT64_MAX).starts_with(headerBanner))
    throw UserError("spc did not generate this header, and will not overwrite it", headerPath,
                    "help: give the library another name with -o");
}

} // namespace

Product compileAloud(const std::string& program, const BuildOptions& options, Stage stage, Hooks hooks) {
  Product product;
  {
    console::ProgressBar bar;
    hooks.report = [&](std::string_view step, double share) { bar.update(step, share); };
    hooks.colour = text::errorsTakeColour();
    product = compile(program, options, stage, hooks);
  }
  console::printError(product.diagnostics);
  if (product.error)
    throw host::AlreadyShown(*product.error);
  return product;
}

void build(const std::string& program, const Request& request) {
  const BuildOptions& options = request.options;
  std::string output = request.output.empty() ? defaultOutput(program, options.library) : request.output;
  Product product = compileAloud(program, options, Stage::Object);
  OutputFiles files(product);
  if (options.library) {
    CInterface interface(output, options.verifierOnly);
    requireGenerated(interface.headerPath);
    files.add(output, link(product.content, findRuntime(options), interface.library), Access::Executable);
    files.add(interface.headerPath, interface.header(product.interface));
  } else {
    files.add(output, link(product.content, findRuntime(options)), Access::Executable);
  }
  if (!request.dependencyFile.empty())
    files.add(request.dependencyFile, makeRule(output, product.filesRead));
  files.publish();
}

void show(const std::string& program, const Request& request, std::optional<Stage> stage) {
  if (request.emit)
    stage = request.emit;
  // The planner refuses programs too, so a check goes that far.
  Product product = compileAloud(program, request.options, stage.value_or(Stage::Plan));
  if (!stage)
    return;
  if (request.output.empty() || request.output == "-")
    return console::print(product.content);
  OutputFiles files(product);
  files.add(request.output, product.content);
  files.publish();
}

} // namespace spc::driver
