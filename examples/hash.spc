// Proves that the prover knows a message with this digest. It reveals the digest and the message's
// length. A byte is a row of 8 bits, least significant first, which is how the formats `bytes` and
// `hex` read and write it.
//
//   spc run examples/hash.spc -D hash=blake3 message=examples/data/abc.txt --format message=bytes

import std.blake3;
import std.keccak;
import std.sha256;

param hash = "sha256";
param length = 3;

field binary(1);

let hashes = {sha256: sha2_256, sha3_256: sha3_256, keccak256: keccak256, blake3: blake3};
require(has(hashes, hash), "hash must be sha256, sha3_256, keccak256 or blake3, not ", hash);

witness message[length, 8];

output digest = hashes[hash](message);
