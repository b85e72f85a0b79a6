spc_library(spc_host spc_support spc_text PkgConfig::GMP fmt::fmt)
