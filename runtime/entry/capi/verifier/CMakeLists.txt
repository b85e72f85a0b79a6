spc_library(spc_capi spc_abi spc_data spc_host spc_support spc_tables spc_text spc_verifier fmt::fmt)
spc_runtime(verifier_library main.cpp spc_capi)
