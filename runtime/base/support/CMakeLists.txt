spc_library(spc_support OpenSSL::Crypto TBB::tbb)
# The EVP interface allocates for each digest, which would double the cost of a Merkle node.
target_compile_definitions(spc_support PRIVATE OPENSSL_API_COMPAT=10101)
