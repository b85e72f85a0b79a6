spc_library(spc_ipcp_plan spc_abi fmt::fmt)
