spc_library(spc_support OpenSSL::Crypto TBB::tbb)
# The EVP interface allocates for each digest, which would double the cost of a Merkle node.
target_compile_definitions(spc_support PRIVATE OPENSSL_API_COMPAT=10101)
if(SPC_HAS_IPSEC_MB)
  target_compile_definitions(spc_support PRIVATE SPC_HAS_IPSEC_MB)
  target_link_libraries(spc_support PUBLIC ${SPC_IPSEC_MB})
endif()
