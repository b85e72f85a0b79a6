spc_library(spc_verifier spc_abi spc_algebra spc_commitment spc_sumcheck spc_support spc_tables fmt::fmt)
