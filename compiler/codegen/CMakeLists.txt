spc_library(spc_codegen spc_abi spc_forms spc_llvm spc_plan)
