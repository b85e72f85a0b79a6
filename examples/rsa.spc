// Proves that the prover holds an RSA signature on a digest, by PKCS #1 v1.5 with SHA-256. It reveals the key and
// the digest, and nothing of the signature.
//
//   examples/signature_inputs.py key.pem message.txt message.sig --prover all.json --verifier public.json
//   spc run examples/rsa.spc --inputs examples/data/rsa.json

import std.rsa;

param bits = 2048;
param exponent = 65537;

input modulus: uint(bits);
input digest: uint(256);
witness signature: uint(bits);

assert_rsa(modulus, exponent, digest, signature, bits);
