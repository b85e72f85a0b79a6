spc_library(spc_gates spc_abi spc_ir spc_support PkgConfig::GMP fmt::fmt)
