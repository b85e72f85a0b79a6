spc_library(spc_abi spc_support PkgConfig::GMP fmt::fmt)
