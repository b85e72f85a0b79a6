spc_library(spc_cli_prover spc_abi spc_cli spc_cli_verifier spc_prover spc_text spc_verifier fmt::fmt
  nlohmann_json::nlohmann_json)
spc_runtime(prover main.cpp spc_cli_prover)
