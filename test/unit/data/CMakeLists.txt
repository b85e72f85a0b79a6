spc_unit_test(data_test spc_data spc_host spc_prover spc_text)
