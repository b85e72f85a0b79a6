spc_unit_test(integers_test PkgConfig::GMP spc_abi spc_equivalence spc_evaluation spc_integers spc_ir spc_jit spc_passes
  spc_prover spc_random_program spc_support spc_verifier)
# The search for cheats tries millions of assignments.
target_compile_options(integers_test PRIVATE -O1)
