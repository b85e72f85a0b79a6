#!/usr/bin/env python3
"""Measures examples/hash.spc, side by side with the peers that it is given, with zero knowledge on.

Every time and every peak of memory is the least of several runs, on both sides, with the programs of a comparison
taking turns. Each run is a fresh process on one thread, unless its line says two. Times leave out reading and
writing files.

A peer is a command that takes `sha256` or `keccak` and a message's length in bytes, and prints a JSON object with
the seconds of `prove` and `verify`, `proof_bytes` and `peak_bytes`. If it times a second proof in a warm process, it
may give the first as `first_prove` and `first_verify`. No peer is built or shipped here.
"""
import json
import shlex
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path

from speed import EXAMPLES, Bench, Figures, Job, parse_options, parser_for, report, run_cases

Measure = Callable[[], Figures]
PEER_NAMES = {"sha256": "sha256", "keccak256": "keccak"}
# Each figure's name, unit and scale.
FIGURES = {"prove": ("prove", "ms", 1e3), "verify": ("verify", "ms", 1e3), "proof_bytes": ("proof", "kB", 1e-3),
           "peak_bytes": ("prover's peak memory", "MB", 1e-6)}


def filling(hash_name: str, blocks: int) -> int:
    """The longest message that is padded to this many blocks."""
    return {"sha256": 64 * blocks - 9, "keccak256": 136 * blocks - 1, "blake3": 64 * blocks}[hash_name]


def hash_job(bench: Bench, hash_name: str, length: int) -> Job:
    return Job(bench.build(EXAMPLES / "hash.spc", hash=hash_name, length=length),
               private={"message": bench.data(f"message{length}", 1, length, 8)})


def measure_ours(job: Job, threads: int = 1) -> Figures:
    proved, verified = job.prove(threads), job.verify(threads)
    figures = {"prove": proved.work, "verify": verified.work, "proof_bytes": proved.proof_bytes, "peak_bytes": proved.peak_bytes}
    return figures | {f"phase {phase}": seconds for phase, seconds in proved.seconds.items()}


def measure_peer(command: str, hash_name: str, length: int) -> Figures:
    words = [*shlex.split(command), PEER_NAMES[hash_name], str(length)]
    figures: Figures = json.loads(subprocess.run(words, check=True, capture_output=True, text=True).stdout.splitlines()[-1])
    return figures


def least(bench: Bench, measures: list[Measure]) -> list[Figures]:
    turns = [[measure() for measure in measures] for _ in range(bench.options.runs)]
    return [{key: min(run[key] for run in runs) for key in runs[0]} for runs in zip(*turns)]


def side_by_side(bench: Bench, hash_name: str, length: int, wanted: tuple[str, ...]) -> None:
    peers = [name for name in wanted if name in bench.peers]
    measures: list[Measure] = [partial(measure_ours, hash_job(bench, hash_name, length))]
    ours, *others = least(bench, measures + [partial(measure_peer, bench.peers[name], hash_name, length) for name in peers])
    print(f" {hash_name}, {length} bytes")
    for key, (what, unit, scale) in FIGURES.items():
        if not peers:
            report(what, ours[key] * scale, unit)
        for name, theirs in zip(peers, others):
            report(what, ours[key] * scale, unit, theirs[key] * scale, name)
            if f"first_{key}" in theirs:
                report(what, ours[key] * scale, unit, theirs[f"first_{key}"] * scale, f"{name}'s first")
    print("  phases: " + ", ".join(f"{key.removeprefix('phase ')} {ours[key]:.3g}" for key in ours if key.startswith("phase ")))


def large(bench: Bench) -> None:
    side_by_side(bench, "sha256", filling("sha256", 4096), ("flock",))
    side_by_side(bench, "keccak256", filling("keccak256", 1536), ("flock",))
    side_by_side(bench, "blake3", filling("blake3", 4096), ())


def small(bench: Bench) -> None:
    for hash_name in PEER_NAMES:
        for length in (128, 2048):
            side_by_side(bench, hash_name, length, ("flock", "binius64"))


def scaling(bench: Bench) -> None:
    short, long = (hash_job(bench, "sha256", filling("sha256", 1 << bits)) for bits in (12, 16))
    one, two, long_one, long_two = least(bench, [partial(measure_ours, job, threads) for job in (short, long) for threads in (1, 2)])
    report("prove 2^16 blocks", long_one["prove"], "s", one["prove"], "2^12 blocks")
    report("prove 2^12 blocks, one thread", one["prove"], "s", two["prove"], "two threads")
    report("prove 2^16 blocks, one thread", long_one["prove"], "s", long_two["prove"], "two threads")
    report("prover's peak memory for 2^16 blocks", long_one["peak_bytes"] / 1e6, "MB")


CASES = {case.__name__: case for case in (large, small, scaling)}


def describe_cpu() -> str:
    """The instructions on which the speed of these provers turns."""
    flags = set(Path("/proc/cpuinfo").read_text().split())
    found = [name for name in ("avx2", "avx512f", "pclmulqdq", "vpclmulqdq", "gfni", "sha_ni", "pmull", "sha2") if name in flags]
    return "This CPU has " + (", ".join(found) or "no instructions for binary fields")


def main() -> None:
    parser = parser_for(__doc__, CASES, "flock or binius64")
    options = parse_options(parser, CASES)
    if unknown := {peer.split("=")[0] for peer in options.peer} - {"flock", "binius64"}:
        parser.error(f"no such peer: {', '.join(sorted(unknown))}")
    print(describe_cpu())
    run_cases(CASES, options)


if __name__ == "__main__":
    main()
