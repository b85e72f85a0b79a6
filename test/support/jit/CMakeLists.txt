spc_library(spc_jit spc_abi spc_codegen spc_driver spc_llvm spc_schedule spc_tables)
