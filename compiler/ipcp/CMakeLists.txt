spc_library(spc_plan_ipcp spc_abi spc_forms spc_ipcp_plan spc_ir spc_plan spc_protocol spc_schedule fmt::fmt)
