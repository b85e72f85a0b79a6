spc_library(spc_load spc_abi spc_support spc_syntax spc_text PkgConfig::GMP fmt::fmt
  nlohmann_json::nlohmann_json)
