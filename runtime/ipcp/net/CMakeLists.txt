spc_library(spc_ipcp_net spc_abi spc_algebra spc_host spc_ipcp_verifier spc_support spc_tables fmt::fmt)
