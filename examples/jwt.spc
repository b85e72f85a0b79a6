// Proves that the prover holds a JSON Web Token that a public key signed, in which a numeric claim is at least
// `least`. It reveals the key, the claim's name and that bound, and nothing else of the token, not even its length.
// The proof is good only for the verifier's nonce. docs/signatures.md says what it does not check.
//
//   examples/jwt_inputs.py key.pem token.jwt --least 18 --nonce 7 --prover all.json --verifier public.json
//   spc run examples/jwt.spc --inputs examples/data/jwt.json

import std.ecdsa;
import std.rsa;
import std.sha256;
import std.text;

param algorithm = "ES256";
param bits = 2048; // of an RS256 key
param size = 1024; // the most bytes that are signed
param claim = "age";
require(algorithm == "ES256" || algorithm == "RS256", "the algorithm is ES256 or RS256, and not ", algorithm);

input key[if algorithm == "ES256" then 2 else 1]: uint(if algorithm == "ES256" then 256 else bits);
input least: u32;
input nonce: uint(256);
// The header, a dot and the payload, and then zeros.
witness token[size]: u8;
witness length: 0..size + 1;
witness signature[len(key)]: uint(if algorithm == "ES256" then 256 else bits);
// Where the claim's name starts in the decoded payload, and how many digits its value has.
witness at: 0..size;
witness digits: 1..11;

let hashed = sha2_256_prefix(token, length);
vertex hash[i: 32]: u8 = hashed[i];
vertex digest = sum(i: 16) ((256 * hash[30 - 2 * i] + hash[31 - 2 * i]) << 16 * i);
if algorithm == "ES256" {
  assert_ecdsa(p256, key, digest, signature[0], signature[1]);
} else {
  assert_rsa(key[0], 65537, digest, signature[0], bits);
}

// No dot is base64url, so only the last one has a payload after it.
fn code(character) = bytes(character)[0];
hint dot: 0..size = max(find(token, code(".")), 0);
assert token[dot] == code(".") && dot < length, "the token has no payload";
let json = base64url_decode_prefix(padded_substring(token, dot + 1, length - dot - 1, size), length - dot - 1);

// Before each byte, a reader is outside all strings, inside one, or just after a backslash.
let [outside, inside, escaped] = [0, 1, 2];
let moves = [
  [if byte == code("\"") then inside else outside for byte in 0..256],
  [if byte == code("\"") then outside else if byte == code("\\") then escaped else inside for byte in 0..256],
  [inside for byte in 0..256],
];
fn step(state, i) = moves[state, json[i]];
let states = scan(step, outside, len(json), 0..3);
let nesting = [(b == code("{") || b == code("[")) - (b == code("}") || b == code("]")) for b in 0..256];
let depth = sum(i: len(json)) (i < at) * (states[i] == outside) * nesting[json[i]];
assert states[at] == outside && depth == 1, "the claim is inside another's value";

let name = bytes("\"" ++ claim ++ "\":");
let member = padded_substring(json, at, len(name) + digits + 1, len(name) + 11);
assert member[0..len(name)] == name, "the claim has another name";
let value = member[len(name)..len(member)];
assert forall(i: 10) i >= digits || (value[i] >= code("0") && value[i] <= code("9")), "the claim is no natural number";
assert value[digits] == code(",") || value[digits] == code("}"), "the claim is no natural number";
let weights = [[if i < count then 10^(count - 1 - i) else 0 for i in 0..10] for count in 0..11];
assert sum(i: 10) weights[digits, i] * (value[i] - code("0")) >= least, "the claim is too small";

output nonce;
