#include "compiler/driver/commands.h"

#include "compiler/driver/installation.h"
#include "runtime/abi/decisions.h"
#include "runtime/base/host/process.h"
#include "runtime/base/text/excerpt.h"

namespace spc::driver {
namespace {

using console::choiceOption, console::flagOption, console::numberOption, console::textOption, console::Words;
using console::operator+;

console::Option defineOption(Defines& defines) {
  auto take = [&defines](const std::string& word) {
    auto [name, value] = data::splitAssignment(word, "-D NAME=VALUE");
    defines[name] = value;
  };
  return {"-D", "NAME=VALUE", "Set a `param`", take, true};
}

console::Option versionOption(BuildOptions& options, std::string help) {
  return numberOption(
      "--proof-version", "N", abi::firstProofVersion, abi::latestProofVersion,
      [&](uint64_t version) { options.proofVersion = version; }, std::move(help));
}

console::Options compileOptions(Request& request) {
  BuildOptions& options = request.options;
  static constexpr Stage stages[] = {Stage::Ast,  Stage::Circuit,  Stage::Ir, Stage::Plan,
                                     Stage::Llvm, Stage::Assembly, Stage::Dot};
  console::Options common{
      defineOption(options.defines),
      choiceOption(
          "--protocol", {"argument", "ipcp"},
          [&](size_t i) { options.protocol = static_cast<abi::Protocol>(i); },
          "A proof file (the default), or the interactive PCP"),
      choiceOption(
          "--zk", {"auto", "on", "off"},
          [&](size_t i) { options.zeroKnowledge = i == 0 ? std::nullopt : std::optional(i == 1); },
          "Zero knowledge (default: auto, on when anything is private)"),
      numberOption(
          "--security", "BITS", 0, 4096, [&](uint64_t bits) { options.securityBits = bits; },
          "Proven soundness (default: 100, or 1 for ipcp, which allows 0)"),
      numberOption(
          "--extension", "K", 1, 1024, [&](uint64_t degree) { options.extension = degree; },
          "The challenge field's degree (default: the least that is secure)"),
      choiceOption(
          "--favour", {"speed", "size"}, [&](size_t i) { options.favour = static_cast<abi::Favour>(i); },
          "A faster prover (the default), or a smaller proof"),
      versionOption(options, "Make and check only that version (default: make the latest, check all)"),
      numberOption(
          "-O", "0", 0, 3, [&](uint64_t level) { options.optimise = level > 0; },
          "Follow the circuit as written, with no rewriting"),
      textOption("--cpu", "NAME", options.cpu,
                 "The CPU to generate code for, such as x86-64-v3 (default: native)"),
      choiceOption(
          "--emit", {"ast", "circuit", "ir", "plan", "llvm", "asm", "dot"},
          [&](size_t i) { request.emit = stages[i]; }, "Print a stage and stop")};
  return common + request.ipcp.compileOptions(options.ipcp);
}

console::Options productOptions(BuildOptions& options) {
  return {{"--target", "TRIPLE", "x86_64-linux-gnu or aarch64-linux-gnu (default: this machine's)",
           [&](const std::string& name) { options.triple = tripleNamed(name); }},
          flagOption("--verifier-only", options.verifierOnly, "Leave the prover out"),
          flagOption("--library", options.library, "Make libNAME.so and its C header NAME.h")};
}

/// The options of an executable's `run`, which are only collected here.
console::Options forwardedOptions(Words& forwarded) {
  console::RunSettings unused;
  console::Options options =
      console::runOptions(unused) +
      console::Options{
          console::outputOption(unused),
          {"-o,--output", "PROOF", "Keep the proof in this file"},
          {"--secret", "NAME=FILE", "A committed table's secret (default: a fresh commitment)", {}, true}} +
      IpcpOptions::runOptions();
  for (console::Option& option : options)
    option.take = [&forwarded, name = option.lastName(),
                   isFlag = option.value.empty()](const std::string& value) {
      forwarded.push_back(name);
      if (!isFlag)
        forwarded.push_back(value);
    };
  return options;
}

/// Fills in the options that follow from others.
void settle(BuildOptions& options) {
  if (!options.triple.empty() && options.cpu == "native")
    options.cpu = options.triple.starts_with("x86_64") ? "x86-64" : "generic";
  options.standardLibrary = sharedFile("stdlib");
}

/// The one program among a command's operands. Any data among them goes into the request.
std::string takeProgram(Request& request, bool takesData, const Words& operands) {
  Words programs;
  for (const std::string& word : operands)
    (takesData && data::isAssignment(word) ? request.data.assignments : programs).push_back(word);
  if (programs.empty())
    throw UserError("no program is given");
  if (programs.size() > 1)
    throw UserError("expected one program, but also found " + text::quote(programs[1]), {},
                    takesData ? "help: data is given as NAME=FILE"
                              : "help: a `param` is set with -D NAME=VALUE");
  request.ipcp.settle(request.options);
  settle(request.options);
  return programs[0];
}

/// A command on one program, which throws unless it succeeds.
auto onProgram(Request& request, bool takesData, const std::function<void(const std::string&)>& action) {
  return [=, &request](const Words& operands) {
    action(takeProgram(request, takesData, operands));
    return host::Success;
  };
}

} // namespace

std::vector<console::Command> commands(Request& request) {
  console::Options asWritten = {
      defineOption(request.options.defines),
      versionOption(request.options, "Take that version's circuit (default: the latest)"),
      flagOption("--json", request.json, "Print one JSON object in place of the text")};
  console::Options all = compileOptions(request) + productOptions(request.options);
  console::Options files = {textOption("-o,--output", "FILE", request.output,
                                       "What to write (default: the program's name, without .spc)"),
                            textOption("--depfile", "FILE", request.dependencyFile,
                                       "Write the files that were read, as a rule for Make")};
  return {{"run",
           "PROGRAM.spc NAME=FILE...",
           "Build (cached), prove, verify, and print the outputs",
           {"payroll.spc salary=staff.csv:salary", "matmul.spc a=a.npy b=b.npy --out c=c.npy --quiet"},
           compileOptions(request) + console::dataOptions(request.data) + forwardedOptions(request.forwarded),
           onProgram(request, true,
                     [&](const std::string& program) {
                       request.emit ? show(program, request, {}) : run(program, request);
                     })},
          {"build",
           "PROGRAM.spc",
           "Make a native prover and verifier, in one executable",
           {"payroll.spc -D n=397 -o payroll", "payroll.spc --verifier-only --cpu x86-64 -o check-payroll",
            "payroll.spc --library -o libpayroll.so"},
           files + all,
           onProgram(request, false,
                     [&](const std::string& program) {
                       request.emit ? show(program, request, {}) : build(program, request);
                     })},
          {"check",
           "PROGRAM.spc",
           "Report errors and warnings, and build nothing",
           {"payroll.spc"},
           all,
           onProgram(request, false, [&](const std::string& program) { show(program, request, {}); })},
          {"explain",
           "PROGRAM.spc",
           "Show each vertex's protocol and cost, the proof's size and the soundness error",
           {"matmul.spc -D n=1024"},
           all,
           onProgram(request, false,
                     [&](const std::string& program) { show(program, request, Stage::Explanation); })},
          {"test",
           "FILE.spc...",
           "Run the `test` blocks, and exit with 1 if one fails",
           {"payroll.spc", "tests/*.spc"},
           asWritten,
           [&](const Words& paths) {
             settle(request.options);
             return testFiles(paths, request);
           }},
          {"audit",
           "PROGRAM.spc NAME=FILE...",
           "Look for hints that the asserts leave free, and exit with 1 if there are any",
           {"payroll.spc salary=staff.csv:salary"},
           asWritten + console::dataOptions(request.data),
           [&](const Words& operands) {
             std::string program = takeProgram(request, true, operands);
             return auditProgram(program, request);
           }},
          {"fmt",
           "PROGRAM.spc...",
           "Format source files in place, or standard input if given -",
           {"*.spc", "--check *.spc"},
           {flagOption("--check", request.onlyCheck,
                       "Change nothing, and exit with 1 if a file is not formatted")},
           [&](const Words& paths) { return formatFiles(paths, request.onlyCheck); }}};
}

} // namespace spc::driver
