spc_library(spc_recorded spc_driver spc_support)
target_compile_definitions(spc_recorded PRIVATE SPC_SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")
add_executable(spc-digests main.cpp)
target_link_libraries(spc-digests PRIVATE spc_recorded spc_support)
