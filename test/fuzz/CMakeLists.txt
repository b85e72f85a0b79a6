# One program holds every target, and SPC_FUZZ_TARGET picks one. In an ordinary build only the targets
# themselves are instrumented, so the brief runs below just mutate the seeds; scripts/fuzz instruments all.
set(SPC_FUZZ_COMPILER spc CACHE STRING "The compiler that builds the program whose proofs are fuzzed")

add_custom_command(
  OUTPUT program.s
  COMMAND ${SPC_FUZZ_COMPILER} build ${CMAKE_CURRENT_SOURCE_DIR}/program.spc --emit asm -o program.s
  DEPENDS ${SPC_FUZZ_COMPILER} program.spc)
add_custom_command(OUTPUT program.o COMMAND ${CMAKE_C_COMPILER} -c program.s DEPENDS program.s)

# All that a fuzzed program can import or load. The examples find their files under data/.
set(scratch ${CMAKE_CURRENT_BINARY_DIR}/scratch)
add_custom_target(
  spc_fuzz_scratch
  COMMAND ${CMAKE_COMMAND} -E copy_directory ${PROJECT_SOURCE_DIR}/stdlib ${scratch}/std
  COMMAND ${CMAKE_COMMAND} -E copy_directory ${PROJECT_SOURCE_DIR}/examples/data ${scratch}/data
  COMMAND ${CMAKE_COMMAND} -E copy_directory ${CMAKE_CURRENT_SOURCE_DIR}/seeds/load ${scratch})

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(spc-fuzz ${sources} program.o)
add_dependencies(spc-fuzz spc_fuzz_scratch)
target_compile_definitions(spc-fuzz PRIVATE SPC_FUZZ_SCRATCH="${scratch}")
target_compile_options(spc-fuzz PRIVATE -O0 -fsanitize=fuzzer)
target_link_options(spc-fuzz PRIVATE -fsanitize=fuzzer LINKER:--wrap=__asan_handle_no_return)
target_link_libraries(spc-fuzz PRIVATE spc_data spc_elaborate spc_format spc_integers spc_host spc_ipcp_net spc_ir spc_load
  spc_prover spc_support spc_syntax spc_text spc_verifier)

add_test(NAME fuzz COMMAND ${PROJECT_SOURCE_DIR}/scripts/fuzz --brief $<TARGET_FILE:spc-fuzz>)
