spc_library(spc_testing spc_abi spc_data spc_elaborate spc_forms spc_gates spc_ir spc_support spc_syntax fmt::fmt)
