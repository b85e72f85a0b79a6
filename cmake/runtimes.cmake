# A runtime is what `spc` links a program's object file with. Each kind is described by a file
# lib/spc/TRIPLE/KIND.link: the linker on its first line, then one archive or flag to a line.

set(SPC_TRIPLE ${CMAKE_SYSTEM_PROCESSOR}-linux-gnu)
set(SPC_RUNTIME_FOLDER lib/spc/${SPC_TRIPLE})
set(SPC_LINKER c++ CACHE STRING "The C++ compiler with which spc links programs")
set(SPC_LINK_FLAGS "" CACHE STRING "Further flags with which spc links programs, as a list")

add_custom_target(spc_runtimes ALL)

# spc_runtime(KIND SOURCE DEPENDENCY...): SOURCE holds the entry points.
function(spc_runtime kind source)
  add_library(spc_entry_${kind} STATIC ${source})
  target_link_libraries(spc_entry_${kind} PUBLIC spc_options ${ARGN})
  set_property(GLOBAL APPEND PROPERTY SPC_RUNTIME_KINDS ${kind})
endfunction()

# Sets RESULT to the project's static libraries that TARGET needs, itself included.
function(spc_archives_of target result)
  set(pending ${target})
  set(found)
  while(NOT "${pending}" STREQUAL "")
    list(POP_FRONT pending next)
    if(NOT next MATCHES "^spc_" OR next IN_LIST found)
      continue()
    endif()
    get_target_property(type ${next} TYPE)
    if(type STREQUAL STATIC_LIBRARY)
      list(APPEND found ${next})
      get_target_property(needed ${next} LINK_LIBRARIES)
    else()
      get_target_property(needed ${next} INTERFACE_LINK_LIBRARIES)
    endif()
    if(needed)
      list(APPEND pending ${needed})
    endif()
  endwhile()
  set(${result} ${found} PARENT_SCOPE)
endfunction()

# Call it once every library of the runtime is defined.
function(spc_describe_runtimes)
  get_property(kinds GLOBAL PROPERTY SPC_RUNTIME_KINDS)
  set(everything)
  foreach(kind IN LISTS kinds)
    spc_archives_of(spc_entry_${kind} archives)
    list(APPEND everything ${archives})
    list(TRANSFORM archives REPLACE ".+" "lib\\0.a")
    string(JOIN "\n" lines ${SPC_LINKER} ${archives} ${SPC_LINK_FLAGS} ${SPC_IPSEC_MB}
                           -lfmt -lcrypto -ltbb -lgmpxx -lgmp)
    set(description ${PROJECT_BINARY_DIR}/${SPC_RUNTIME_FOLDER}/${kind}.link)
    file(GENERATE OUTPUT ${description} CONTENT "${lines}\n")
    install(FILES ${description} DESTINATION ${SPC_RUNTIME_FOLDER})
  endforeach()
  list(REMOVE_DUPLICATES everything)
  set_target_properties(${everything} PROPERTIES ARCHIVE_OUTPUT_DIRECTORY
                                                 ${PROJECT_BINARY_DIR}/${SPC_RUNTIME_FOLDER})
  add_dependencies(spc_runtimes ${everything})
  install(TARGETS ${everything} ARCHIVE DESTINATION ${SPC_RUNTIME_FOLDER})
endfunction()
