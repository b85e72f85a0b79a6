spc_library(spc_forms spc_abi spc_ir fmt::fmt)
