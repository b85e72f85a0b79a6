spc_library(spc_integers spc_ir)
