spc_unit_test(ranges_test spc_abi spc_codegen spc_evaluation spc_ir spc_jit spc_passes spc_plan spc_prover spc_verifier
  fmt::fmt)
