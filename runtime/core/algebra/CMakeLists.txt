spc_library(spc_algebra spc_abi spc_support OpenSSL::Crypto)
