option(SPC_WERROR "Treat warnings as errors" ON)

add_library(spc_options INTERFACE)
target_include_directories(spc_options INTERFACE ${PROJECT_SOURCE_DIR})
target_compile_options(spc_options INTERFACE -Wall -Wextra -Wno-missing-field-initializers
                                             $<$<BOOL:${SPC_WERROR}>:-Werror>)

# Adds every folder under PARENT that has a CMakeLists.txt.
function(spc_add_subdirectories parent)
  file(GLOB_RECURSE lists CONFIGURE_DEPENDS ${parent}/CMakeLists.txt)
  foreach(list IN LISTS lists)
    get_filename_component(folder ${list} DIRECTORY)
    add_subdirectory(${folder})
  endforeach()
endfunction()

# spc_library(NAME DEPENDENCY...): the current folder's sources, but for a main.cpp. It must name
# every library whose headers it includes, which scripts/check-dependencies enforces.
function(spc_library name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(${name} STATIC ${sources})
  target_link_libraries(${name} PUBLIC spc_options ${ARGN})
endfunction()

# spc_unit_test(NAME DEPENDENCY...): the current folder's sources as one GoogleTest program.
function(spc_unit_test name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name} ${sources})
  target_compile_options(${name} PRIVATE -O0)
  target_link_libraries(${name} PRIVATE spc_options GTest::gtest_main GTest::gmock ${ARGN})
  add_test(NAME ${name} COMMAND ${name})
endfunction()
