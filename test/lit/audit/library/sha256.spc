// RUN: spc audit %s bytes='[97, 98, 99]' | not grep note

import std.sha256;

witness bytes[3];

output digest = sha256(sha256_pad(bytes));
