find_package(PkgConfig REQUIRED)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmpxx)
find_package(fmt CONFIG REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(TBB CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(CLI11 CONFIG REQUIRED)

# Intel's library hashes many messages at once, on x86-64. Without it OpenSSL hashes them one at a time.
option(SPC_MULTI_BUFFER "Hash with libipsec-mb if it is installed" ON)
set(SPC_IPSEC_MB -l:libIPSec_MB.a)
unset(SPC_HAS_IPSEC_MB CACHE)
if(SPC_MULTI_BUFFER AND CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  include(CheckCSourceCompiles)
  block()
    set(CMAKE_REQUIRED_LIBRARIES ${SPC_IPSEC_MB})
    check_c_source_compiles([[
      #include <sys/platform/x86.h>
      void call_sha256_x16_avx512_from_c(void), call_sha256_ni_x2_sse_from_c(void), call_sha256_oct_avx2_from_c(void);
      int main(void) { call_sha256_x16_avx512_from_c(), call_sha256_ni_x2_sse_from_c(), call_sha256_oct_avx2_from_c(); }
    ]] SPC_HAS_IPSEC_MB)
  endblock()
endif()
if(NOT SPC_HAS_IPSEC_MB)
  set(SPC_IPSEC_MB)
endif()

if(CMAKE_CROSSCOMPILING)
  return()
endif()

find_package(LLVM 19.1 CONFIG REQUIRED HINTS /usr/lib/llvm-19)
add_library(spc_llvm INTERFACE)
target_include_directories(spc_llvm SYSTEM INTERFACE ${LLVM_INCLUDE_DIRS})
target_link_libraries(spc_llvm INTERFACE LLVM)
