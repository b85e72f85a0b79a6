#!/usr/bin/env python3
"""Compares the peak memory that `spc explain` predicts with the peak resident size of one `prove`.

It exits with 1 if a prediction is off by more than 30% of what was used.
"""
import argparse
import json
import random
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from harness import ROOT, random_bits, random_indices, run

TOLERANCE = 0.3
UNITS = {"B": 1, "kB": 1e3, "MB": 1e6, "GB": 1e9, "TB": 1e12}


@dataclass
class Case:
    program: str
    #: Doubling the `scale` doubles the first of these.
    sizes: dict[str, int]
    #: Of the entries of its inputs.
    bits: int = 30
    options: list[str] = field(default_factory=list)


CASES = {
    "payroll": Case("examples/payroll.spc", {"n": 62_500}),
    "sha256": Case("examples/sha256.spc", {"blocks": 256}),
    "squares": Case("bench/programs/sum_of_squares.spc", {"n": 1 << 22}),
    "squares_open": Case("bench/programs/sum_of_squares.spc", {"n": 2_500_000}, options=["--zk", "off"]),
    "inner_product": Case("bench/programs/inner_product.spc", {"n": 5_000_000}),
    "layered": Case("bench/programs/layered.spc", {"copies": 8, "depth": 16, "width": 1 << 17}),
    "lookups": Case("bench/programs/ranges.spc", {"n": 250_000}),
    "scans": Case("bench/programs/scans.spc", {"n": 1_000_000}, bits=8),
}


def measure(spc: Path, case: Case, scale: int, threads: int, scratch: Path) -> tuple[float, float]:
    """The bytes that are predicted, and those that are used."""
    sizes = {name: size * (scale if number == 0 else 1) for number, (name, size) in enumerate(case.sizes.items())}
    words: list[str | Path] = [ROOT / case.program, *case.options, *(f"-D{name}={size}" for name, size in sizes.items())]
    executable = scratch / "program"
    subprocess.run([spc, "build", *words, "-o", executable], check=True)
    found = re.search(r"^memory: about (\S+) (\w+)", subprocess.check_output([spc, "explain", *words], text=True), re.M)
    assert found is not None

    inputs = []
    for table in json.loads(subprocess.check_output([executable, "info", "--json"]))["inputs"]:
        stem, shape, bound = scratch / table["name"], tuple(table["shape"]), table["index_bound"]
        inputs.append(f"{stem.name}={random_indices(stem, shape, bound) if bound else random_bits(stem, shape, case.bits)}")
    used = run(executable, "prove", *inputs, "-o", scratch / "proof", "--threads", threads).peak_bytes
    return float(found[1]) * UNITS[found[2]], used


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"of {', '.join(CASES)}; all by default")
    parser.add_argument("--spc", type=Path, default=ROOT / "build" / "bin" / "spc")
    parser.add_argument("--scale", type=int, default=1, help="multiplies each program's size")
    parser.add_argument("--threads", type=int, default=2)
    options = parser.parse_args()
    if unknown := set(options.cases) - set(CASES):
        parser.error(f"no such case: {', '.join(sorted(unknown))}")
    random.seed(1)
    worst = 0.0
    for name in options.cases or CASES:
        with tempfile.TemporaryDirectory() as scratch:
            predicted, used = measure(options.spc, CASES[name], options.scale, options.threads, Path(scratch))
        print(f"{name}: predicted {predicted / 1e6:.0f} MB, used {used / 1e6:.0f} MB, {predicted / used - 1:+.0%}", flush=True)
        worst = max(worst, abs(predicted / used - 1))
    return int(worst > TOLERANCE)


if __name__ == "__main__":
    sys.exit(main())
