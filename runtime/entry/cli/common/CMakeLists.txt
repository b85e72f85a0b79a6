spc_library(spc_cli spc_abi spc_console spc_data spc_evaluation spc_host spc_run_options spc_support
  spc_tables spc_text fmt::fmt nlohmann_json::nlohmann_json)
