spc_library(spc_evaluation spc_algebra spc_support spc_tables fmt::fmt)
