#include "compiler/driver/c_header.h"
#include "compiler/driver/commands.h"
#include "compiler/driver/link.h"
#include "runtime/base/console/progress_bar.h"
#include "runtime/base/host/failure.h"
#include "runtime/base/host/output_files.h"
#include "runtime/base/text/excerpt.h"
#include "runtime/base/text/file.h"

#include <filesystem>

namespace spc::driver {
namespace {

using Access = host::OutputFile::Access;

host::OutputFiles outputsBeside(const abi::BuildInputs& inputs) {
  host::OutputFiles files;
  for (const std::string& path : inputs.paths)
    files.protect(path);
  return files;
}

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
  Runtime runtime = findRuntime(options);
  host::OutputFiles files = outputsBeside(buildInputs(product, runtime));
  if (options.library) {
    CInterface interface(output, options.verifierOnly);
    requireGenerated(interface.headerPath);
    files.create(output, Access::Executable).write(linkLibrary(product, runtime, interface.library));
    files.create(interface.headerPath).write(interface.header(product.interface));
  } else {
    files.create(output, Access::Executable).write(linkExecutable(product, options, runtime));
  }
  if (!request.dependencyFile.empty())
    files.create(request.dependencyFile).write(makeRule(output, product.filesRead));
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
  host::OutputFiles files = outputsBeside(buildInputs(product));
  files.create(request.output).write(product.content);
  files.publish();
}

} // namespace spc::driver
