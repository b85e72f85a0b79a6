spc_library(spc_equivalence spc_abi spc_elaborate spc_ir spc_passes spc_syntax spc_text)
target_compile_definitions(spc_equivalence PRIVATE SPC_STANDARD_LIBRARY="${PROJECT_SOURCE_DIR}/stdlib")
add_executable(spc-opt main.cpp)
target_link_libraries(spc-opt PRIVATE spc_equivalence spc_passes spc_text)
