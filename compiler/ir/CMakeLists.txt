spc_library(spc_ir spc_abi PkgConfig::GMP)
