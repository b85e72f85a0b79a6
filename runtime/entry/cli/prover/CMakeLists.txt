spc_library(spc_cli_prover spc_cli spc_cli_verifier spc_prover spc_text spc_verifier fmt::fmt)
spc_runtime(prover main.cpp spc_cli_prover)
