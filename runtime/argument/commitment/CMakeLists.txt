spc_library(spc_commitment spc_abi spc_algebra spc_sumcheck spc_support fmt::fmt)
