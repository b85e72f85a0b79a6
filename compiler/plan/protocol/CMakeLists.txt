# It must never depend on spc_schedule.
spc_library(spc_protocol spc_abi spc_forms spc_ir fmt::fmt)
