#include "compiler/codegen/target.h"

#include <llvm-c/Target.h>
#include <llvm/IR/LegacyPassManager.h>
#include <llvm/IR/Module.h>
#include <llvm/IR/Verifier.h>
#include <llvm/MC/MCSubtargetInfo.h>
#include <llvm/MC/TargetRegistry.h>
#include <llvm/Support/CommandLine.h>
#include <llvm/Target/TargetMachine.h>
#include <llvm/TargetParser/Host.h>

#include <set>

namespace spc::codegen {
namespace {

bool registerTargets() {
  LLVMInitializeX86TargetInfo();
  LLVMInitializeX86Target();
  LLVMInitializeX86TargetMC();
  LLVMInitializeX86AsmPrinter();
  LLVMInitializeAArch64TargetInfo();
  LLVMInitializeAArch64Target();
  LLVMInitializeAArch64TargetMC();
  LLVMInitializeAArch64AsmPrinter();
  // This pass moves integers into AVX-512's mask registers, which none of our code gains from. Its time is
  // quadratic in a chain of scalar operations: it took 30 s on 600 products.
  if (llvm::cl::Option* option = llvm::cl::getRegisteredOptions().lookup("disable-x86-domain-reassignment"))
    option->addOccurrence(0, option->ArgStr, "true");
  return true;
}

std::string hostFeatures() {
  std::set<std::string> sorted;
  for (const auto& feature : llvm::sys::getHostCPUFeatures())
    sorted.insert((feature.second ? "+" : "-") + feature.first().str());
  std::string list;
  for (const std::string& feature : sorted)
    list += (list.empty() ? "" : ",") + feature;
  return list;
}

} // namespace

Target::Target(const Options& options, bool needsCarryless) {
  [[maybe_unused]] static const bool registered = registerTargets();
  llvm::Triple host(llvm::sys::getProcessTriple());
  llvm::Triple triple = options.triple.empty() ? host : llvm::Triple(llvm::Triple::normalize(options.triple));
  std::string error, cpu = options.cpu, features;
  const llvm::Target* target = llvm::TargetRegistry::lookupTarget(triple.str(), error);
  bool isX86 = triple.getArch() == llvm::Triple::x86_64;
  if (target == nullptr || (!isX86 && triple.getArch() != llvm::Triple::aarch64))
    throw UserError("cannot generate code for '" + triple.str() + "': the targets are x86_64 and aarch64");

  if (cpu == "native" && triple.getArch() == host.getArch()) {
    cpu = llvm::sys::getHostCPUName().str();
    features = hostFeatures();
  } else if (cpu == "native") {
    cpu = isX86 ? "x86-64" : "generic";
  }
  std::unique_ptr<llvm::MCSubtargetInfo> generic(target->createMCSubtargetInfo(triple.str(), "", ""));
  if (!generic->isCPUStringValid(cpu) ||
      (isX86 &&
       !std::unique_ptr<llvm::MCSubtargetInfo>(target->createMCSubtargetInfo(triple.str(), cpu, features))
            ->checkFeatures("+64bit")))
    throw UserError("unknown 64-bit CPU '" + cpu + "': try native, " +
                    (isX86 ? "x86-64, x86-64-v3 (AVX2) or x86-64-v4 (AVX-512)" : "generic or neoverse-n1"));

  if (needsCarryless && (cpu == "x86-64-v3" || cpu == "x86-64-v4") && features.empty())
    features = "+pclmul";
  machine_.reset(target->createTargetMachine(triple.str(), cpu, features, {}, llvm::Reloc::PIC_));
  if (options.vectorBytes != 0)
    vectorBytes_ = options.vectorBytes;
  else if (isX86 && has("avx2"))
    vectorBytes_ = has("avx512dq") ? 64 : 32;
}

Target::~Target() = default;

bool Target::isX86() const { return machine_->getTargetTriple().isX86(); }

bool Target::has(const std::string& feature) const {
  return machine_->getMCSubtargetInfo()->checkFeatures("+" + feature);
}

Carryless Target::carryless() const {
  if (isX86())
    return has("pclmul") ? Carryless::Pclmul : Carryless::None;
  return has("aes") ? Carryless::Pmull : Carryless::None;
}

unsigned Target::carrylessBytes() const {
  if (!isX86() || !has("vpclmulqdq"))
    return 16;
  return has("avx512f") ? 64 : 32;
}

unsigned Target::shuffleBytes() const {
  if (!isX86())
    return 16;
  return std::min(vectorBytes_, has("avx512bw") ? 64U : has("avx2") ? 32U : has("ssse3") ? 16U : 0U);
}

std::string Target::requiredFeatures() const {
  static const std::vector<std::string> x86 = {"sse3",         "ssse3",
                                               "sse4.1",       "sse4.2",
                                               "popcnt",       "pclmul",
                                               "avx",          "avx2",
                                               "bmi",          "bmi2",
                                               "adx",          "gfni",
                                               "avx512f",      "avx512dq",
                                               "avx512vl",     "avx512bw",
                                               "avx512cd",     "avx512ifma",
                                               "avx512vbmi",   "avx512vbmi2",
                                               "avx512vnni",   "avx512vpopcntdq",
                                               "avx512bitalg", "avx512fp16",
                                               "avxvnni",      "avxifma",
                                               "vpclmulqdq",   "movbe",
                                               "lzcnt",        "sse4a",
                                               "xop",          "tbm"};
  static const std::vector<std::string> arm = {"aes", "sha3", "sve", "sve2"};
  std::string list;
  for (const std::string& feature : isX86() ? x86 : arm)
    if (has(feature))
      list += (list.empty() ? "" : ",") + feature;
  return list;
}

std::string Target::description() const {
  return machine_->getTargetTriple().str() + " " + machine_->getTargetCPU().str() + " " +
         machine_->getTargetFeatureString().str();
}

void Target::configure(llvm::Module& module) const {
  module.setTargetTriple(machine_->getTargetTriple().str());
  module.setDataLayout(machine_->createDataLayout());
}

// No middle-end pass runs. The emitters already hoist and share what matters, and such passes would
// move the masks by which instruction selection recognises 32-bit multiplications.
std::string Target::compile(llvm::Module& module, Form form) const {
  llvm::SmallString<0> output;
  llvm::raw_svector_ostream stream(output);
  if (llvm::verifyModule(module, &stream))
    throw InternalError("internal error: invalid LLVM IR: " + output.str().str());
  if (form == Form::LlvmText) {
    module.print(stream, nullptr);
  } else {
    llvm::legacy::PassManager passes;
    auto type =
        form == Form::Object ? llvm::CodeGenFileType::ObjectFile : llvm::CodeGenFileType::AssemblyFile;
    bool failed = machine_->addPassesToEmitFile(passes, stream, nullptr, type);
    SPC_ASSERT(!failed);
    passes.run(module);
  }
  return output.str().str();
}

} // namespace spc::codegen
