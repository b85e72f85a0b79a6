spc_library(spc_random_program spc_equivalence fmt::fmt PkgConfig::GMP)
