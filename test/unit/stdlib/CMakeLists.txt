spc_unit_test(stdlib_test spc_elaborate spc_evaluation spc_ir spc_equivalence spc_jit spc_passes spc_prover spc_support spc_syntax
  spc_tables spc_verifier fmt::fmt)
target_compile_definitions(stdlib_test PRIVATE SPC_STDLIB="${PROJECT_SOURCE_DIR}/stdlib")
