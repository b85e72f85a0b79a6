spc_library(spc_integers spc_abi spc_ir)
