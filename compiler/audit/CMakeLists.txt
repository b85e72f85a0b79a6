spc_library(spc_audit spc_abi spc_console spc_gates spc_ir spc_support spc_text PkgConfig::GMP fmt::fmt
  nlohmann_json::nlohmann_json)
