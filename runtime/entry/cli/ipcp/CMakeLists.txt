spc_library(spc_cli_ipcp spc_algebra spc_cli spc_cli_ipcp_verifier spc_console spc_ipcp_net spc_ipcp_oracle spc_ipcp_prover
  spc_ipcp_verifier spc_support spc_text fmt::fmt nlohmann_json::nlohmann_json)
spc_runtime(ipcp main.cpp spc_cli_ipcp)
