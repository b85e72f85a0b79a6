spc_library(spc_scratch spc_text)
target_link_libraries(spc_scratch PUBLIC GTest::gtest)
target_compile_options(spc_scratch PRIVATE -O0)
