spc_library(spc_driver spc_abi spc_audit spc_codegen spc_console spc_data spc_elaborate spc_format spc_forms spc_host spc_ir
  spc_llvm spc_passes spc_plan spc_plan_ipcp spc_run_options spc_support spc_syntax spc_protocol spc_schedule spc_testing spc_text fmt::fmt
  nlohmann_json::nlohmann_json)
target_compile_definitions(spc_driver PRIVATE SPC_LLVM_TOOLS="${LLVM_TOOLS_BINARY_DIR}"
                                              SPC_HOST_TRIPLE="${SPC_TRIPLE}")

add_executable(spc main.cpp)
target_link_libraries(spc PRIVATE spc_driver spc_llvm)
add_dependencies(spc spc_runtimes)
