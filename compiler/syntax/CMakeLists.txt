find_package(antlr4-runtime CONFIG REQUIRED)
find_program(SPC_ANTLR antlr4 REQUIRED)

set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
set(recognisers ${generated}/SpcLexer.cpp ${generated}/SpcParser.cpp)
add_custom_command(
  OUTPUT ${recognisers} ${generated}/SpcLexer.h ${generated}/SpcParser.h
  COMMAND ${SPC_ANTLR} -Dlanguage=Cpp -Werror -no-listener -package spc_grammar -o ${generated} Spc.g4
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/grammar
  DEPENDS ${PROJECT_SOURCE_DIR}/grammar/Spc.g4
  COMMENT "Generating the parser")

add_library(spc_grammar STATIC ${recognisers})
target_include_directories(spc_grammar SYSTEM PUBLIC ${generated} ${ANTLR4_INCLUDE_DIR})
target_compile_options(spc_grammar PRIVATE -fno-char8_t -w)
target_link_libraries(spc_grammar PUBLIC antlr4_shared)

spc_library(spc_syntax spc_support spc_text PkgConfig::GMP fmt::fmt)
target_link_libraries(spc_syntax PRIVATE spc_grammar)
