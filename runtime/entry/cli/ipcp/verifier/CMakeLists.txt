spc_library(spc_cli_ipcp_verifier spc_abi spc_algebra spc_cli spc_console spc_host spc_ipcp_net spc_ipcp_plan spc_ipcp_simulator
  spc_ipcp_verifier spc_text fmt::fmt nlohmann_json::nlohmann_json)
spc_runtime(ipcp_verifier main.cpp spc_cli_ipcp_verifier)
