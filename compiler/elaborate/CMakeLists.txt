spc_library(spc_elaborate spc_abi spc_ir spc_load spc_support spc_syntax fmt::fmt)
