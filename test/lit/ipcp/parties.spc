// One executable serves all the commands: three processes, faulty peers, views and the simulator.
// RUN: spc build %s --protocol ipcp -o %t

input a[3];
witness w[3];
vertex s = sum(i: 3) a[i] * w[i]^2;
output s;

// RUN: %python %S/Inputs/parties.py %t honest tcp other_output other_input false_output challenge_inside_h \
// RUN:   oversized out_of_turn garbage lost silent absent interrupted too_many_queries verifier_asks_for_a_sum | FileCheck %s

// CHECK-LABEL: scenario honest
// CHECK-NEXT: oracle exits 0: served: {{[0-9][0-9][0-9]+}} queries
// CHECK-NEXT: prove exits 0: s = 174 | proved
// CHECK-NEXT: verify exits 0: s = 174 | accepted: soundness error at most 0.435: 1 repetition of (algebraic 2^-5{{.*}} + low-degree tests 0.435)
// CHECK-NEXT: left: []

// CHECK-LABEL: scenario tcp
// CHECK-NEXT: oracle exits 0: served: 6 queries
// CHECK-NEXT: prove exits 0
// CHECK-NEXT: verify exits 0: s = 174 | accepted: soundness error at most 2^-5{{.*}} + low-degree tests 0), if the oracle is trusted

// CHECK-LABEL: scenario other_output
// CHECK: prove exits 1: {{.*}}the verifier says: an output is not the one demanded
// CHECK-NEXT: verify exits 1: {{.*}}an output is not the one demanded

// CHECK-LABEL: scenario other_input
// CHECK: prove exits 2: {{.*}}were given different public inputs
// CHECK-NEXT: verify exits 2: {{.*}}were given different public inputs

// CHECK-LABEL: scenario false_output
// CHECK: verify exits 1: {{.*}}a sumcheck message does not sum to the claim before it (vertex s)

// CHECK-LABEL: scenario challenge_inside_h
// CHECK: prove exits 2: {{.*}}the prover aborts: the verifier sent the challenge 1
// CHECK-NEXT: verify exits 2: {{.*}}the prover stopped: the prover aborts

// CHECK-LABEL: scenario oversized
// CHECK: verify exits 2: {{.*}}the prover sent an oversized message: 4294967295 elements

// CHECK-LABEL: scenario out_of_turn
// CHECK: verify exits 2: {{.*}}the prover sent a malformed message: it is not the one that the protocol has next

// CHECK-LABEL: scenario garbage
// CHECK-NEXT: verify exits 2: {{.*}}the oracle sent a malformed message

// CHECK-LABEL: scenario lost
// CHECK-NEXT: verify exits 2: {{.*}}the connection to the oracle was lost

// CHECK-LABEL: scenario silent
// CHECK-NEXT: verify exits 2: {{.*}}the oracle was silent for 1 s

// CHECK-LABEL: scenario absent
// CHECK-NEXT: oracle exits 2: op: error: the prover did not connect within 1 s
// CHECK-NEXT: verify exits 2: nowhere: error: cannot reach the oracle within 1 s
// CHECK-NEXT: left: []

// CHECK-LABEL: scenario interrupted
// CHECK-NEXT: oracle exits {{.*}}interrupted
// CHECK-NEXT: left: []

// CHECK-LABEL: scenario too_many_queries
// CHECK-NEXT: told: the oracle refuses query number {{[0-9]+}}, which is the query bound
// CHECK-NEXT: oracle exits 2

// CHECK-LABEL: scenario verifier_asks_for_a_sum
// CHECK-NEXT: told: the oracle refuses a kind of request that the verifier may not make
// CHECK-NEXT: oracle exits 2

// A real and a simulated view have one form, and the simulator needs neither the witness nor a true claim.
// RUN: echo '{"a": [1, 2, 3], "w": [4, 5, 6]}' > %t.json
// RUN: echo 1 2 3 > %t.txt
// RUN: %t run --inputs %t.json --transcript %t.real --json | FileCheck %s --check-prefix=JSON
// RUN: %t simulate a=%t.txt s=175 --transcript %t.simulated 2>&1 | FileCheck %s --check-prefix=SIMULATED
// RUN: %python %S/Inputs/same_form.py %t.real %t.simulated
// JSON: {"status": "accepted", "outputs": {"s": "174"}, "security_bits": 1.2, "repetitions": 1, "log2_error": {"algebraic": -5{{.*}}, "low_degree_tests": -1.2}, "queries":
// SIMULATED: simulated: {{.*}}it proves nothing

// RUN: %t run --inputs %t.json --trust-oracle --verbose 2>&1 | FileCheck %s --check-prefix=VERBOSE
// VERBOSE:      {{^}}vertex s
// VERBOSE-NEXT: verifier -> prover    alpha =
// VERBOSE-NEXT: prover   -> verifier  z_1 =
// VERBOSE-NEXT: prover   -> verifier  z_2 =
// VERBOSE-NEXT: verifier -> prover    rho_1 =
// VERBOSE-NEXT: prover   -> verifier  g_1 = (
// VERBOSE:      oracle   -> verifier  Z[s] at (
// VERBOSE-NEXT: prover   -> verifier  h(w) =
// VERBOSE-NEXT: vertex w

// RUN: %exits 2 %t simulate a=%t.txt 2>&1 | FileCheck %s --check-prefix=NO-OUTPUT
// NO-OUTPUT: 's' is not given
// RUN: %exits 2 %t verify a=%t.txt 2>&1 | FileCheck %s --check-prefix=NO-ADDRESS
// NO-ADDRESS: needs --oracle ADDRESS
// RUN: %exits 2 %t oracle --prover tcp:99999 --verifier unused 2>&1 | FileCheck %s --check-prefix=BAD-PORT
// BAD-PORT: tcp:99999: error: expected tcp:PORT
// RUN: cd %T && echo keep > taken && %exits 2 %t oracle --prover taken --verifier unused 2>&1 | FileCheck %s --check-prefix=TAKEN
// RUN: grep keep taken
// TAKEN: taken: error: cannot listen for the prover: this file exists
