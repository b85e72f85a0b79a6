#include "test/support/jit/jit.h"

#include "compiler/driver/pipeline.h"
#include "runtime/abi/limbs.h"

#include <llvm-c/Core.h>
#include <llvm-c/LLJIT.h>
#include <unistd.h>

#include <cstdio>

namespace spc::test {
namespace {

void require(LLVMErrorRef error) {
  if (error != nullptr)
    throw InternalError(LLVMGetErrorMessage(error));
}

std::string compileSource(const std::string& source, const driver::BuildOptions& options) {
  std::string path = std::string(P_tmpdir) + "/spc-test-XXXXXX.spc";
  int file = mkstemps(path.data(), 4);
  SPC_ASSERT(file >= 0 && write(file, source.data(), source.size()) == static_cast<ssize_t>(source.size()));
  close(file);
  std::unique_ptr<const char, int (*)(const char*)> removal(path.c_str(), std::remove);
  driver::Product product;
  driver::withLargeStack([&] { product = driver::compile(path, options, driver::Stage::Object); });
  if (product.error)
    throw UserError(product.diagnostics);
  return product.content;
}

plan::Plan emptyPlan(const abi::FieldSpec& field) {
  plan::Plan plan;
  plan.interface.field = field;
  return plan;
}

} // namespace

struct LoadedProgram::Linker {
  LLVMOrcLLJITRef jit = nullptr;
  ~Linker() { LLVMConsumeError(LLVMOrcDisposeLLJIT(jit)); }
};

LoadedProgram::LoadedProgram(const std::string& source, const driver::BuildOptions& options) {
  load(compileSource(source, options));
}

LoadedProgram::LoadedProgram(const plan::Plan& plan, const codegen::Options& options) {
  load(codegen::generate(plan, options, codegen::Form::Object));
}

LoadedProgram::LoadedProgram(const abi::FieldSpec& field, const codegen::Options& options)
    : LoadedProgram(emptyPlan(field), options) {}

LoadedProgram::~LoadedProgram() = default;

void LoadedProgram::load(const std::string& object) {
  linker_ = std::make_unique<Linker>();
  require(LLVMOrcCreateLLJIT(&linker_->jit, nullptr));
  require(LLVMOrcLLJITAddObjectFile(
      linker_->jit, LLVMOrcLLJITGetMainJITDylib(linker_->jit),
      LLVMCreateMemoryBufferWithMemoryRangeCopy(object.data(), object.size(), "program")));
  LLVMOrcExecutorAddress address = 0;
  require(LLVMOrcLLJITLookup(linker_->jit, &address, "spc_image"));
  image_ = std::bit_cast<const abi::Image*>(address);
  program_ = std::make_unique<Program>(*image_);
}

Inputs LoadedProgram::inputs(const Entries& entries) const {
  Inputs inputs;
  for (const abi::InputSpec& spec : program_->interface().inputs) {
    auto given = entries.find(spec.name);
    if (given == entries.end())
      continue;
    abi::TableData& data = inputs[spec.name];
    if (const abi::BaseField& base = field().spec().base; abi::isWide(base, spec.range)) {
      uint64_t entryBytes = abi::wordsPerEntry(base, spec.range) * base.wordBytes();
      WritableBuffer limbs(given->second.size() * entryBytes);
      for (size_t position = 0; position < given->second.size(); ++position)
        abi::writeLimbs(base, *spec.range, given->second[position], limbs.data() + position * entryBytes);
      data.words = limbs;
      continue;
    }
    std::vector<mpz_class> kept;
    for (size_t position = 0; position < given->second.size(); ++position) {
      mpz_class entry = given->second[position];
      if (spec.range)
        entry = field().spec().programField().fromInteger(entry);
      if (spec.sparse && entry == 0)
        continue;
      kept.push_back(entry < 0 ? field().spec().programField().subtract(0, -entry) : entry);
      if (spec.sparse)
        data.positions.push_back(position);
    }
    unsigned bytes = spec.indexBound != 0 ? sizeof(uint64_t) : field().spellingBytes();
    WritableBuffer words(kept.size() * bytes);
    data.words = words;
    for (size_t i = 0; i < kept.size(); ++i)
      abi::writeWord(kept[i], words.data() + i * bytes, bytes);
  }
  return inputs;
}

Inputs LoadedProgram::publicInputs(const Entries& entries) const {
  Inputs given = inputs(entries);
  for (const abi::InputSpec& spec : program_->interface().inputs)
    if (spec.visibility != abi::Visibility::Public)
      given.erase(spec.name);
  return given;
}

LoadedProgram::Entries LoadedProgram::entriesOf(const Outputs& outputs) const {
  Entries entries;
  for (size_t index = 0; index < outputs.size(); ++index) {
    std::vector<mpz_class>& values = entries[program_->interface().outputs[index].name];
    const Buffer& words = outputs[index].words;
    for (size_t at = 0; at < words.size(); at += field().spellingBytes())
      values.push_back(abi::readWord(words.data() + at, field().spellingBytes()));
  }
  return entries;
}

} // namespace spc::test
