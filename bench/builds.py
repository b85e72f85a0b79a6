#!/usr/bin/env python3
"""Measures the CPU time of `spc build` on long unrolled programs, at one size and at ten times that.

    bench/builds.py [FORM...]
"""
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import ROOT, random_bits, run

SPC = ROOT / "build/bin/spc"
PROGRAM = ROOT / "bench/programs/builds.spc"
SIZES = {
    "list": 1000,
    "matrix": 1000,
    "running_list": 900,
    "chain": 1000,
    "sum": 1000,
    "rounds": 30,
    "reused": 1000,
    "reused_table": 500,
    "hint_list": 900,
    "hint_chain": 150,
    "hint_wide": 100,
}


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(form: str, size: int, folder: Path) -> list[str]:
    """The CPU seconds to build, prove and verify."""
    program, proof = folder / "program", folder / "proof"
    witness = random_bits(folder / "a", (size,), 32)
    marks = [children_seconds()]
    subprocess.run([SPC, "build", PROGRAM, "-D", f"form={form}", "-D", f"n={size}", "-o", program],
                   check=True, capture_output=True)
    marks.append(children_seconds())
    run(program, "prove", f"a={witness}", "-o", proof)
    marks.append(children_seconds())
    run(program, "verify", proof)
    marks.append(children_seconds())
    return [f"{after - before:.2f}" for before, after in zip(marks, marks[1:])]


def main() -> None:
    print("| Form | n | Build | Prove | Verify | Build, 10n | Prove, 10n | Verify, 10n |")
    print("| --- " * 8 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for form in sys.argv[1:] or SIZES:
            cells = [cell for scale in (1, 10) for cell in measure(form, scale * SIZES[form], Path(folder))]
            print(f"| `{form}` | {SIZES[form]:,} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
