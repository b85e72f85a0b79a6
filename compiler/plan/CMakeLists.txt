spc_library(spc_plan spc_abi spc_ir spc_protocol spc_schedule fmt::fmt)
