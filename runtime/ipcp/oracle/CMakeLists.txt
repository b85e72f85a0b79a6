spc_library(spc_ipcp_oracle spc_algebra spc_ipcp_net spc_ipcp_plan spc_ipcp_verifier fmt::fmt)
