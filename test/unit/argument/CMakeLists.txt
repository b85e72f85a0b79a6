spc_unit_test(argument_test spc_abi spc_algebra spc_commitment spc_equivalence spc_evaluation spc_integers spc_ir spc_jit
  spc_passes spc_plan_ipcp spc_prover spc_random_program spc_sumcheck spc_support spc_tables spc_verifier fmt::fmt)
target_compile_definitions(argument_test PRIVATE SPC_PROGRAMS="${CMAKE_CURRENT_SOURCE_DIR}/programs"
  SPC_DOCS="${PROJECT_SOURCE_DIR}/docs")
