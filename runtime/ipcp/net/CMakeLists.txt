spc_library(spc_ipcp_net spc_algebra spc_host spc_ipcp_verifier spc_support spc_tables fmt::fmt)
