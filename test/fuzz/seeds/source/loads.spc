import std.qbf;
import "std/bits.spc";
let record = load("record.json");
let gates = load("netlist.txt", "bristol");
output truth = qbf_truth(load("formula.qdimacs"));
