#!/usr/bin/env python3
"""Measures the speed targets of docs/performance.md, side by side with the peers that it is given.

Each figure is the median of several runs, with the programs of a comparison taking turns. Times leave
out reading and writing files. A peer is a command that prints a JSON object with the seconds of `prove`
and `verify`, and optionally `proof_bytes`; none is built or shipped here.
"""
import argparse
import json
import random
import shlex
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from harness import ROOT, Run, median, random_bits, random_indices, run

PROGRAMS, EXAMPLES = ROOT / "bench" / "programs", ROOT / "examples"
Figures = dict[str, float]
Cases = Mapping[str, Callable[["Bench"], None]]


@dataclass
class Job:
    """A built program with its inputs."""

    executable: Path
    public: dict[str, Path] = field(default_factory=dict)
    private: dict[str, Path] = field(default_factory=dict)
    singles: list[Run] = field(default_factory=list)

    def prove(self, threads: int = 1) -> Run:
        return self.run("prove", self.public | self.private, threads, "-o")

    def best_of_five(self, threads: int = 1, time: Callable[[Run], float] = lambda each: each.work) -> Run:
        """The yardstick times itself in this way."""
        runs = [self.prove(threads) for _ in range(5)]
        self.singles += runs
        return min(runs, key=time)

    def verify(self, threads: int = 1) -> Run:
        return self.run("verify", self.public, threads)

    def run(self, verb: str, inputs: dict[str, Path], threads: int, *before_proof: str) -> Run:
        proof = [] if verb == "eval" else [*before_proof, self.executable.with_suffix(".proof")]
        return run(self.executable, verb, *(f"{name}={path}" for name, path in inputs.items()), *proof, "--threads", threads)


class Bench:
    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self.options, self.scratch, self.built = options, scratch, 0
        self.peers: dict[str, str] = dict(peer.split("=", 1) for peer in options.peer)

    def build(self, program: Path, *flags: str, **defines: object) -> Path:
        self.built += 1
        executable = self.scratch / f"{program.stem}{self.built}"
        settings = [word for name, value in defines.items() for word in ("-D", f"{name}={value}")]
        subprocess.run([self.options.spc, "build", program, "-o", executable, "--cpu", self.options.cpu, *flags, *settings], check=True)
        return executable

    def data(self, name: str, bits: int, *shape: int) -> Path:
        return random_bits(self.scratch / name, shape, bits)

    def compare(self, ours: list[Callable[[], Run]], peer: str = "", *arguments: object) -> tuple[list[Run], Figures]:
        runs: list[list[Run]] = [[] for _ in ours]
        theirs: list[Figures] = []
        for _ in range(self.options.runs):
            for each, measure in zip(runs, ours):
                each.append(measure())
            if peer in self.peers:
                command = [*shlex.split(self.peers[peer]), *map(str, arguments)]
                theirs.append(json.loads(subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines()[-1]))
        figures = {key: statistics.median(each[key] for each in theirs) for key in (theirs[0] if theirs else {})}
        return [median(each) for each in runs], figures


def report(what: str, ours: float, unit: str, other: float | None = None, against: str = "") -> None:
    beside = "" if other is None else f"; {against} {other:.4g} {unit}; ratio {ours / other:.3g}"
    print(f"  {what}: {ours:.4g} {unit}{beside}", flush=True)


def report_proof(proved: Run, verified: Run, peer: str, theirs: Figures) -> None:
    report("prove", proved.work, "s", theirs.get("prove"), peer)
    report("verify", verified.work, "s", theirs.get("verify"), peer)
    report("proof", proved.proof_bytes / 1e3, "kB", theirs["proof_bytes"] / 1e3 if "proof_bytes" in theirs else None, peer)
    print("  phases: " + ", ".join(f"{phase} {seconds:.3g}" for phase, seconds in proved.seconds.items()))


def inner_product(bench: Bench) -> None:
    n = 1 << 24
    job = Job(bench.build(PROGRAMS / "inner_product.spc", n=n), {name: bench.data(name, 63, n) for name in "ab"})

    def best(threads: int) -> Run:
        return job.best_of_five(threads, lambda each: each.seconds["sumcheck"])

    (one, two), yardstick = bench.compare([lambda: best(1), lambda: best(2)], "yardstick", 24)
    report("sumcheck phase", one.seconds["sumcheck"], "s", yardstick.get("sumcheck_s"), "yardstick")
    report("sumcheck phase, one thread", one.seconds["sumcheck"], "s", two.seconds["sumcheck"], "two threads")
    report("prove, one thread", one.work, "s", yardstick.get("sumcheck_s"), "yardstick")
    report("prove, one thread", one.work, "s", two.work, "two threads")
    report("peak memory", max(one.peak_bytes, two.peak_bytes) / 1e6, "MB", 2 * 8 * n / 1e6, "tables")


def sha256(bench: Bench) -> None:
    for blocks in (1, 32):
        job = Job(bench.build(EXAMPLES / "sha256.spc", blocks=blocks), private={"message": bench.data("message", 32, blocks, 16)})
        (proved, verified), theirs = bench.compare([job.prove, job.verify], "longfellow", blocks)
        print(f" {blocks} blocks")
        report_proof(proved, verified, "longfellow", theirs)


def product_job(bench: Bench, n: int) -> Job:
    return Job(bench.build(EXAMPLES / "matmul.spc", n=n), {"a": bench.data("a", 63, n, n)}, {"b": bench.data("b", 63, n, n)})


def small_product(bench: Bench) -> None:
    job = product_job(bench, 256)
    (proved, verified), theirs = bench.compare([job.prove, job.verify], "virgo")
    report_proof(proved, verified, "virgo", theirs)


def large_product(bench: Bench) -> None:
    n = 2048
    job = product_job(bench, n)
    (one, two, evaluated), yardstick = bench.compare(
        [job.prove, lambda: job.prove(2), lambda: job.run("eval", job.public | job.private, 2)], "yardstick", 16)
    report("prove, two threads", two.work, "s", evaluated.work, "eval")
    report("one multiply-add, one thread", one.seconds["evaluate"] * 1e9 / n**3, "ns", yardstick.get("mul_ns"), "yardstick's multiply")
    report("prove, one thread", one.work, "s", two.work, "two threads")


def layered(bench: Bench) -> None:
    copies, depth, width = 8, 16, 1 << 17
    inputs = {name: random_indices(bench.scratch / name, (depth, width), width) for name in ("left", "right", "added")}
    job = Job(bench.build(PROGRAMS / "layered.spc", copies=copies, depth=depth, width=width),
              inputs | {"x": bench.data("x", 30, copies, width)})
    (one, verified, two), theirs = bench.compare([job.prove, job.verify, lambda: job.prove(2)], "expander")
    report_proof(one, verified, "expander", theirs)
    gates = copies * depth * 2 * width / 1e6
    report("rate", gates / one.work, "M gates/s", gates / theirs["prove"] if theirs else None, "expander")
    report("prove, one thread", one.work, "s", two.work, "two threads")


def r1cs(bench: Bench) -> None:
    if bench.options.data is None:
        print("  needs --data")
        return
    stem = bench.options.data / "r1cs" / "sha256_1block-bn128"
    job = Job(bench.build(EXAMPLES / "r1cs.spc", system=stem.with_suffix(".r1cs")), private={"wires": stem.with_suffix(".wtns")})
    (proved, verified), theirs = bench.compare([lambda: job.prove(2), lambda: job.verify(2)], "snarkjs")
    report_proof(proved, verified, "snarkjs", theirs)


def sum_of_squares(bench: Bench) -> None:
    n, program = 1 << 24, PROGRAMS / "sum_of_squares.spc"
    table = {"a": bench.data("a", 63, n)}
    hiding, plain = Job(bench.build(program, n=n), private=table), Job(bench.build(program, "--zk", "off", n=n), private=table)
    (best, two, verified, open_two), yardstick = bench.compare(
        [hiding.best_of_five, lambda: hiding.prove(2), lambda: hiding.verify(2), lambda: plain.prove(2)], "yardstick", 24)
    one = median(hiding.singles)
    report_proof(two, verified, "", {})
    report("prove", two.work, "s", verified.work, "verify")
    report("prove", two.work, "s", open_two.work, "with --zk off")
    report("peak memory", two.peak_bytes / 1e6, "MB", 8 * n / 1e6, "table")
    report("prove, one thread, best of five", best.work, "s", yardstick.get("sumcheck_s"), "yardstick")
    report("prove, one thread, median of single runs", one.work, "s", yardstick.get("sumcheck_s"), "yardstick")
    report("prove, one thread", one.work, "s", two.work, "two threads")


def opening(bench: Bench) -> None:
    """Committing to the sum of squares' table and opening it, on one thread. The sizes and the verifier are the whole proof's."""
    bits = 24
    table = {"a": bench.data("a", 63, 1 << bits)}
    for favour, peer in (("speed", "whir"), ("size", "whir_johnson")):
        job = Job(bench.build(PROGRAMS / "sum_of_squares.spc", "--favour", favour, n=1 << bits), private=table)
        (proved, verified), theirs = bench.compare([job.prove, job.verify], peer, bits)
        print(f" --favour {favour}")
        phases = {phase: proved.seconds[phase] for phase in ("commit", "open")}
        report_proof(replace(proved, seconds=phases), verified, peer, theirs)


def typed_rows(bench: Bench, job_of: Callable[[int], Job]) -> None:
    """A million rows and ten million, in yardsticks. Both sides count their best of five."""
    small, large = job_of(10**6), job_of(10**7)
    proved, yardstick = bench.compare([small.best_of_five, large.best_of_five], "yardstick", 24)
    for rows, job, fastest in zip(("a million", "ten million"), (small, large), proved):
        print(f" {rows} rows")
        report_proof(fastest, job.verify(), "yardstick", {"prove": yardstick["sumcheck_s"]} if yardstick else {})
        typical = median(job.singles)
        report("prove, median of single runs", typical.work, "s", yardstick.get("sumcheck_s"), "yardstick")
        report("peak memory", typical.peak_bytes / 1e6, "MB")
    report("ten million rows", proved[1].work, "s", proved[0].work, "a million")


def payroll(bench: Bench) -> None:
    typed_rows(bench, lambda n: Job(bench.build(EXAMPLES / "payroll.spc", n=n), private={"salary": bench.data(f"salary{n}", 32, n)}))


def takings(bench: Bench) -> None:
    least = bench.scratch / "least.json"
    least.write_text(str(1 << 31))
    typed_rows(bench, lambda n: Job(
        bench.build(PROGRAMS / "takings.spc", n=n), {"least": least},
        {"amount": bench.data(f"amount{n}", 32, n), "shop": random_indices(bench.scratch / f"shop{n}", (n,), 1000)}))


def build_seconds(bench: Bench, program: Path, n: int | None = None) -> float:
    seconds = []
    for _ in range(bench.options.runs):
        start = time.perf_counter()
        bench.build(program, *([] if n is None else ["-D", f"n={n}"]))
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds)


def untyped_payroll(bench: Bench) -> None:
    n, program = 10**6, PROGRAMS / "untyped_payroll.spc"
    table = {"salary": bench.data("salary", 32, n)}
    jobs = [Job(bench.build(program, "--proof-version", version, n=n), private=table) for version in "21"]
    (latest, first), _ = bench.compare([job.prove for job in jobs])
    report("prove", latest.work, "s", first.work, "proof version 1")
    report("peak memory", latest.peak_bytes / 1e6, "MB", first.peak_bytes / 1e6, "proof version 1")


def mimc(bench: Bench) -> None:
    program, seed = PROGRAMS / "mimc.spc", bench.scratch / "seed.json"
    seed.write_text("12345")
    job = Job(bench.build(program), private={"seed": seed})
    (proved, verified), yardstick = bench.compare([job.prove, job.verify], "yardstick", 24)
    report_proof(proved, verified, "yardstick", {"prove": yardstick["sumcheck_s"]} if yardstick else {})
    report("build", build_seconds(bench, program), "s", build_seconds(bench, program, n=100), "100 steps")


def signatures(bench: Bench) -> None:
    for name, public, peer in (("rsa", ("modulus", "digest"), "yardstick"), ("ecdsa", ("key_x", "key_y", "digest"), "longfellow_ecdsa"),
                               ("jwt", ("key", "least", "nonce"), "yardstick")):
        job = Job(bench.build(EXAMPLES / f"{name}.spc"))
        for table, entries in json.loads((EXAMPLES / "data" / f"{name}.json").read_text()).items():
            path = (job.public if table in public else job.private)[table] = bench.scratch / f"{name}_{table}.json"
            path.write_text(json.dumps(entries))
        (proved, verified), theirs = bench.compare([job.prove, job.verify], peer, *([24] if peer == "yardstick" else []))
        print(f" {name}")
        report_proof(proved, verified, peer, {"prove": theirs["sumcheck_s"]} if "sumcheck_s" in theirs else theirs)
        start = time.perf_counter()
        bench.build(EXAMPLES / f"{name}.spc")
        report("one build", time.perf_counter() - start, "s")


def small_products(bench: Bench) -> None:
    n = 1 << 24
    for bits in (8, 16):
        job = Job(bench.build(PROGRAMS / "small_products.spc", n=n, bits=bits), {name: bench.data(name, bits, n) for name in "ab"})
        untyped = replace(job, executable=bench.build(PROGRAMS / "inner_product.spc", n=n))
        (proved, words), _ = bench.compare([job.prove, untyped.prove])
        report(f"sumcheck phase, {bits} bits", proved.seconds["sumcheck"], "s", words.seconds["sumcheck"], "untyped")


def wide_prime(bench: Bench) -> None:
    n = 1 << 20
    job = Job(bench.build(PROGRAMS / "wide_squares.spc", n=n), private={"a": bench.data("a", 63, n)})
    (proved, verified), _ = bench.compare([job.prove, job.verify])
    report_proof(proved, verified, "", {})


def poseidon2(bench: Bench) -> None:
    n = 1 << 16
    job = Job(bench.build(PROGRAMS / "poseidon2.spc", n=n), private={"states": bench.data("states", 30, n, 16)})
    (proved, verified), theirs = bench.compare([job.prove, job.verify], "plonky3", n)
    report_proof(proved, verified, "plonky3", theirs)


def solvency(bench: Bench) -> None:
    n, reserves = 10**6, bench.scratch / "reserves.json"
    reserves.write_text(str(n << 40))
    job = Job(bench.build(EXAMPLES / "solvency.spc", n=n), {"reserves": reserves},
              {"customer": bench.data("customer", 63, n), "balance": bench.data("balance", 40, n), "salt": bench.data("salt", 63, n, 2)})
    (proved, verified), yardstick = bench.compare([job.prove, job.verify], "yardstick", 24)
    report_proof(proved, verified, "yardstick", {"prove": yardstick["sumcheck_s"]} if yardstick else {})
    report("peak memory", proved.peak_bytes / 1e6, "MB")


def build_times(bench: Bench) -> None:
    for name in ("payroll", "matmul", "sha256", "digits", "triangles"):
        report(name, build_seconds(bench, EXAMPLES / f"{name}.spc"), "s")


CASES = {case.__name__: case for case in
         (inner_product, sha256, small_product, large_product, layered, r1cs, sum_of_squares, opening, payroll,
          takings, untyped_payroll, mimc, signatures, small_products, wide_prime, poseidon2, solvency, build_times)}


def parser_for(description: str | None, cases: Cases, peers: str) -> argparse.ArgumentParser:
    """With the options that a Bench reads."""
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"of {', '.join(cases)}; all by default")
    parser.add_argument("--spc", default=ROOT / "build" / "bin" / "spc")
    parser.add_argument("--cpu", default="native", help="x86-64-v3 is AVX2, and x86-64-v4 is AVX-512")
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--peer", action="append", default=[], metavar="NAME=COMMAND", help=peers)
    return parser


def parse_options(parser: argparse.ArgumentParser, cases: Cases) -> argparse.Namespace:
    options = parser.parse_args()
    if unknown := set(options.cases) - set(cases):
        parser.error(f"no such case: {', '.join(sorted(unknown))}")
    return options


def run_cases(cases: Cases, options: argparse.Namespace) -> None:
    random.seed(1)
    for name in options.cases or cases:
        print(name, flush=True)
        with tempfile.TemporaryDirectory() as scratch:
            cases[name](Bench(options, Path(scratch)))


def main() -> None:
    parser = parser_for(__doc__, CASES, "yardstick, whir or whir_johnson (given log2 n), longfellow (given the blocks), "
                        "longfellow_ecdsa, plonky3 (given the permutations), virgo, expander or snarkjs")
    parser.add_argument("--data", type=Path, help="the folder that holds r1cs/sha256_1block-bn128.r1cs")
    run_cases(CASES, parse_options(parser, CASES))


if __name__ == "__main__":
    main()
