spc_library(spc_plan_ipcp spc_abi spc_ipcp_plan spc_ir spc_plan fmt::fmt)
