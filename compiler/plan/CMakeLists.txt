spc_library(spc_plan spc_abi spc_ir fmt::fmt)
