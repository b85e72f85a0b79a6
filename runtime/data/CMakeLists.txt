spc_library(spc_data spc_abi spc_support spc_text PkgConfig::GMP fmt::fmt nlohmann_json::nlohmann_json)
