// Proves that the holder of a secret is one of the members under a published root, and not which. It reveals a
// nullifier, which is the same whenever one member acts on one topic. docs/merkle.md has the whole story.
//
//   examples/membership.py inputs examples/data/members.csv "vote 2026" yes --secret examples/data/member.secret > mine.json
//   spc run examples/membership.spc --inputs mine.json

import std.merkle;
import std.poseidon;

field bn254;

param depth = 20;

input root;
input topic;
// Nothing reads it, but a proof holds only for the public inputs that it was made with.
input message;

witness secret;
witness index;
witness siblings[depth];

assert merkle_path_root(poseidon, poseidon([secret]), index, siblings) == root, "the secret is no member's";

output nullifier = poseidon([secret, topic]);
