spc_unit_test(data_test spc_data spc_scratch spc_text)
