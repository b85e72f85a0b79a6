#!/usr/bin/env python3
"""Measures the size of proofs and the time to make them, under each favour and beside another build of spc.

The builds of a program take turns on one thread. A time is the median of the runs, and a size the largest.
"""
import argparse
import json
import random
import tempfile
from pathlib import Path

from harness import ROOT
from speed import PROGRAMS, Bench, Job

RELEASED = ROOT / "test" / "saved" / "frozen" / "examples.txt"


def released_example(scratch: Path, name: str) -> Path:
    """As it was released, so that every build can compile it."""
    path = scratch / f"{name}.spc"
    path.write_text(RELEASED.read_text().split(f"//--- {name}.spc\n")[1].split("//--- ")[0])
    return path


def sudoku(scratch: Path) -> tuple[dict[str, Path], dict[str, Path]]:
    solution = [[(3 * row + row // 3 + column) % 9 + 1 for column in range(9)] for row in range(9)]
    puzzle = [[digit if random.random() < 0.4 else 0 for digit in row] for row in solution]
    for name, grid in (("puzzle", puzzle), ("solution", solution)):
        (scratch / f"{name}.json").write_text(json.dumps(grid))
    return {"puzzle": scratch / "puzzle.json"}, {"solution": scratch / "solution.json"}


def measure(bench: Bench, what: str, program: Path, inputs: tuple[dict[str, Path], dict[str, Path]], **defines: int) -> None:
    if bench.options.only not in what:
        return
    jobs = {favour: Job(bench.build(program, "--favour", favour, **defines), *inputs) for favour in ("speed", "size")}
    if bench.options.other is not None:
        (folder := bench.scratch / f"other{bench.built}").mkdir()
        other = Bench(argparse.Namespace(**vars(bench.options) | {"spc": bench.options.other}), folder)
        jobs["other"] = Job(other.build(program, **defines), *inputs)
    runs, _ = bench.compare([step for job in jobs.values() for step in (job.prove, job.verify)])
    print(what)
    for name, proved, verified in zip(jobs, runs[::2], runs[1::2]):
        print(f"  {name}: {proved.proof_bytes / 1e3:.1f} kB, prove {proved.work * 1e3:.3g} ms, "
              f"verify {verified.work * 1e3:.3g} ms, {proved.peak_bytes / 1e6:.0f} MB", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--spc", default=ROOT / "build" / "bin" / "spc")
    parser.add_argument("--other", type=Path, help="another spc, such as the last release")
    parser.add_argument("--cpu", default="native")
    parser.add_argument("--runs", type=int, default=15)
    parser.add_argument("--only", default="", help="a part of the names of the rows to measure")
    parser.set_defaults(peer=[])
    random.seed(1)
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        bench = Bench(parser.parse_args(), scratch)
        measure(bench, "payroll, 12 rows", released_example(scratch, "payroll"), ({}, {"salary": bench.data("salary", 32, 12)}))
        measure(bench, "sudoku", PROGRAMS / "unrolled_sudoku.spc", sudoku(scratch))
        for blocks in (1, 32):
            measure(bench, f"sha256, {blocks} blocks", released_example(scratch, "sha256"),
                    ({}, {"message": bench.data("message", 32, blocks, 16)}), blocks=blocks)
        measure(bench, "sum of squares of 2^24", PROGRAMS / "sum_of_squares.spc", ({}, {"a": bench.data("a", 63, 1 << 24)}), n=1 << 24)


if __name__ == "__main__":
    main()
