// The smallest program worth hiding: the prover knows two numbers whose squares sum to s, modulo 17.
// docs/ipcp-by-hand.md follows one run of it, and verifier.py is a verifier for it.
//
//   spc run examples/ipcp/squares.spc w='[3, 5]' --protocol ipcp --security 0 --query-bound 2 --oracle table

field prime(17);

witness w[2];

vertex s = sum(i: 2) w[i]^2;

output s;
