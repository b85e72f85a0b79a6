// What the library knows of its arguments grows from release to release, so no program may ask or vouch.

// RUN: %exits 2 spc check %s 2>&1 | FileCheck %s
// CHECK-COUNT-10: error: only the standard library can call this

witness t;

provenance(t);
number_range(t);
stated_range(t);
record_between(t, 0, 2);
is_known_between(t, 0, 2);
repeats_a_constant([t]);
blame_caller("no");
at_end(t);
remembered(t, 1);
with_batch_last(t);
