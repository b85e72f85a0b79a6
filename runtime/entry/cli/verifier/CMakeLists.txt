spc_library(spc_cli_verifier spc_cli spc_text spc_verifier fmt::fmt)
spc_runtime(verifier main.cpp spc_cli_verifier)
