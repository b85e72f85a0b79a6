#include "compiler/codegen/blob_object.h"

#include "compiler/codegen/emitter.h"

namespace spc::codegen {

std::string generateBlobObject(const Bytes& bytes, const Options& options) {
  Target target(options);
  llvm::LLVMContext context;
  llvm::Module module("spc", context);
  target.configure(module);
  Emitter ir(module, target);
  ir.defineData(options.symbol,
                llvm::ConstantStruct::getAnon({ir.defineData("bytes", bytes), ir.getInt64(bytes.size())}))
      ->setLinkage(llvm::GlobalValue::ExternalLinkage);
  return target.compile(module, Form::Object);
}

} // namespace spc::codegen
