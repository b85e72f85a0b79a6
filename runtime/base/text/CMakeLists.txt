spc_library(spc_text spc_support fmt::fmt)
