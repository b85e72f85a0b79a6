// Proves that the prover holds an ECDSA signature on a digest. It reveals the key and the digest, and nothing of
// the signature.
//
//   examples/signature_inputs.py key.pem message.txt message.sig --prover all.json --verifier public.json
//   spc run examples/ecdsa.spc --inputs examples/data/ecdsa.json

import std.ecdsa;

param curve = "p256";

input key_x: uint(256);
input key_y: uint(256);
input digest: uint(256);
witness r: uint(256);
witness s: uint(256);

assert_ecdsa({p256: p256, secp256k1: secp256k1}[curve], [key_x, key_y], digest, r, s);
