spc_library(spc_prover spc_abi spc_algebra spc_commitment spc_evaluation spc_host spc_sumcheck spc_support
  spc_tables spc_text spc_verifier fmt::fmt)
