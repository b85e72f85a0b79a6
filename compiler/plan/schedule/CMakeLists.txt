spc_library(spc_schedule spc_abi spc_forms spc_ir spc_protocol spc_support fmt::fmt)
