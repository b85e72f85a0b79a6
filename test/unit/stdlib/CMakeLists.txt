spc_unit_test(stdlib_test spc_evaluation spc_jit spc_prover spc_support spc_tables spc_verifier)
target_compile_definitions(stdlib_test PRIVATE SPC_STDLIB="${PROJECT_SOURCE_DIR}/stdlib")
