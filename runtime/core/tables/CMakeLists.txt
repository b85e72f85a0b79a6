spc_library(spc_tables spc_abi spc_algebra spc_support)
