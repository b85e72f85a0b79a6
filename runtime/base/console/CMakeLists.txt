spc_library(spc_console spc_host spc_text CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json)
target_compile_definitions(spc_console PRIVATE SPC_VERSION="${PROJECT_VERSION}")
