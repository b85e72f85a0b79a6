spc_unit_test(audit_test spc_audit spc_elaborate spc_ir spc_syntax fmt::fmt)
