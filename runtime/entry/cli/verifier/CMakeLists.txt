spc_library(spc_cli_verifier spc_abi spc_cli spc_text spc_verifier fmt::fmt nlohmann_json::nlohmann_json)
spc_runtime(verifier main.cpp spc_cli_verifier)
