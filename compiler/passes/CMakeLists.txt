spc_library(spc_passes spc_abi spc_integers spc_ir spc_support)
