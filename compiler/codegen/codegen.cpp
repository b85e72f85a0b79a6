#include "compiler/codegen/codegen.h"

#include "compiler/codegen/budget.h"
#include "compiler/codegen/functions.h"
#include "runtime/abi/printed.h"

namespace spc::codegen {
namespace {

llvm::Constant* definePointers(Emitter& ir, const std::string& name,
                               const std::vector<llvm::Constant*>& pointers) {
  return ir.defineData(
      name, llvm::ConstantArray::get(llvm::ArrayType::get(ir.getPtrTy(), pointers.size()), pointers));
}

/// The code over one extension. Versions of a program differ in few functions, and share the rest.
class FieldCode {
public:
  FieldCode(Emitter& ir, const abi::FieldSpec& field)
      : vector_(ir, field, ir.target.vectorBytes()), scalar_(ir, field, 0), context_{ir, vector_, scalar_},
        fieldOps_(definePointers(ir, "field_ops", emitFieldOps(context_))) {}

  llvm::Constant* fieldOps() const { return fieldOps_; }

  llvm::Constant* functionsOf(const plan::FunctionSet& set, const std::vector<bool>& isListed,
                              bool verifierOnly) {
    std::vector<llvm::Constant*> pointers;
    for (const plan::FunctionSet::Entry& entry : set.entries())
      pointers.push_back(verifierOnly && entry.caller == plan::Caller::ProverOnly
                             ? llvm::ConstantPointerNull::get(context_.ir.getPtrTy())
                             : define(entry.spec, pointers.size(), isListed[pointers.size()]));
    return definePointers(context_.ir, "functions", pointers);
  }

private:
  llvm::Constant* define(const plan::FunctionSet::Spec& spec, size_t number, bool isListed) {
    constexpr const char* kinds[] = {"kernel.", "check.", "scalar.", "grid."};
    abi::FunctionId id = defined_.add(spec, plan::Caller::Both);
    if (id == functions_.size())
      functions_.push_back(std::visit(
          [&](const auto& some) {
            std::string name = kinds[spec.index()] + std::to_string(number);
            if constexpr (requires { emitListed(context_, name, some); })
              if (isListed)
                return emitListed(context_, name, some);
            return emitFunction(context_, name, some);
          },
          spec));
    return functions_[id];
  }

  Extension vector_, scalar_;
  Context context_;
  llvm::Constant* fieldOps_;
  plan::FunctionSet defined_;
  std::vector<llvm::Constant*> functions_;
};

class ImageWriter {
public:
  ImageWriter(Emitter& ir, Listed listed) : ir_(ir), listed_(listed) {}

  /// The members of an abi::Image, but for the last.
  std::vector<llvm::Constant*> membersOf(const plan::Plan& plan, bool verifierOnly) {
    const abi::FieldSpec& field = plan.interface.field;
    FieldCode& code = codeByDegree_.try_emplace(field.degree(), ir_, field).first->second;
    std::vector<llvm::Constant*> members;
    auto addBlob = [&](const std::string& name, const Bytes& bytes) {
      // LLVM keeps one constant for equal bytes, so a program's constant tables are stored once.
      llvm::Constant* contents = llvm::ConstantDataArray::get(ir_.getContext(), bytes);
      auto [blob, isNew] = blobs_.try_emplace(contents);
      if (isNew)
        blob->second = ir_.defineData(name, contents);
      members.insert(members.end(), {blob->second, ir_.getInt64(bytes.size())});
    };
    std::string features = ir_.target.requiredFeatures();
    addBlob("interface", abi::serialise(plan.interface));
    addBlob("evaluation", abi::serialise(plan.evaluation));
    addBlob("protocol", plan.protocol);
    addBlob("schedule", verifierOnly ? Bytes() : plan.schedule);
    addBlob("cpu_features", Bytes(features.begin(), features.end()));
    members.insert(
        members.end(),
        {code.fieldOps(), code.functionsOf(plan.functions, chooseListed(plan, listed_), verifierOnly)});
    return members;
  }

  llvm::GlobalVariable* define(const std::string& name, std::vector<llvm::Constant*> members,
                               llvm::Constant* earlier) {
    members.push_back(earlier);
    SPC_ASSERT(members.size() * sizeof(void*) == sizeof(abi::Image));
    return ir_.defineData(name, llvm::ConstantStruct::getAnon(members));
  }

private:
  Emitter& ir_;
  Listed listed_;
  /// All versions have one base field.
  std::map<unsigned, FieldCode> codeByDegree_;
  std::map<llvm::Constant*, llvm::Constant*> blobs_;
};

bool commitsToBinaryWords(const abi::Interface& program) {
  return program.field.base.isBinary && program.protocol == abi::Protocol::Argument &&
         std::ranges::any_of(program.inputs, [](const abi::InputSpec& input) {
           return input.visibility != abi::Visibility::Public;
         });
}

} // namespace

std::string generate(const plan::Plan& plan, const Options& options, Form form,
                     std::span<const plan::Plan> earlier, const plan::Plan* printed) {
  Target target(options, commitsToBinaryWords(plan.interface));
  llvm::LLVMContext llvmContext;
  llvmContext.setDiscardValueNames(form != Form::LlvmText);
  llvm::Module module("spc", llvmContext);
  target.configure(module);
  Emitter ir(module, target);

  ImageWriter writer(ir, options.listed);
  std::vector<llvm::Constant*> latest = writer.membersOf(plan, options.verifierOnly);
  llvm::Constant* chain = llvm::ConstantPointerNull::get(ir.getPtrTy());
  if (printed != nullptr)
    writer.define(abi::printedImageSymbol, writer.membersOf(*printed, false), chain)
        ->setLinkage(llvm::GlobalValue::ExternalLinkage);
  for (auto older = earlier.rbegin(); older != earlier.rend(); ++older)
    chain = writer.define("earlier_image", writer.membersOf(*older, true), chain);
  writer.define(options.symbol, std::move(latest), chain)->setLinkage(llvm::GlobalValue::ExternalLinkage);
  return target.compile(module, form);
}

std::string describeTarget(const Options& options) { return Target(options).description(); }

} // namespace spc::codegen
