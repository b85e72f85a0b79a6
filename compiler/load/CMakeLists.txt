spc_library(spc_load spc_data spc_support spc_syntax spc_text PkgConfig::GMP fmt::fmt)
