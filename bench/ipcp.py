#!/usr/bin/env python3
"""Times the interactive PCP and its simulator on random quantified Boolean formulas.

    bench/ipcp.py [--spc build/bin/spc] [--small]

Each row gives the median time of three runs and the peak memory, for `run` with all three parties and for `simulate`.
Then come the two provers on a larger formula, and the simulator on one that no prover could take.
"""
import argparse
import random
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from harness import ROOT, Run, median, run


class Case(NamedTuple):
    variables: int
    clauses: int
    bits: int = 1
    trusts_oracle: bool = False
    most_seconds: float = 0


CASES = [Case(6, 12, 1, False, 60), Case(12, 30, 40, True, 10)]
SMALL_CASES = [Case(3, 4, 1, False, 60), Case(4, 6, 40, True, 10)]


def random_clauses(case: Case) -> list[list[int]]:
    rng = random.Random(case.variables)
    return [[variable * rng.choice((1, -1)) for variable in rng.sample(range(1, case.variables + 1), 3)]
            for _ in range(case.clauses)]


def qdimacs(variables: int, clauses: list[list[int]]) -> str:
    """Odd variables are universal and even ones existential."""
    lines = [f"p cnf {variables} {len(clauses)}"]
    lines += [f"{'a' if variable % 2 else 'e'} {variable} 0" for variable in range(1, variables + 1)]
    lines += [" ".join(map(str, [*clause, 0])) for clause in clauses]
    return "\n".join(lines) + "\n"


def is_true(variables: int, clauses: list[list[int]], chosen: tuple[int, ...] = ()) -> bool:
    variable = len(chosen) + 1
    if variable > variables:
        return all(any(literal in chosen for literal in clause) for clause in clauses)
    branches = (is_true(variables, clauses, (*chosen, literal)) for literal in (variable, -variable))
    return all(branches) if variable % 2 else any(branches)


def describe(measured: Run) -> str:
    return f"{measured.seconds['total']:7.2f} s {measured.peak_bytes / 1e6:6.0f} MB"


def build(spc: Path, case: Case, scratch: Path, *options: str) -> str:
    formula, executable = scratch / "formula.qdimacs", str(scratch / "qbf")
    formula.write_text(qdimacs(case.variables, random_clauses(case)))
    subprocess.run([str(spc), "build", str(ROOT / "examples" / "qbf.spc"), "-D", f"formula={formula}",
                    "--protocol", "ipcp", "--security", str(case.bits), "-o", executable, *options], check=True)
    return executable


def compare_provers(spc: Path, case: Case, scratch: Path) -> None:
    print(f"{case.variables} variables, {case.clauses} clauses, --sumcheck plain -O0")
    for space in ("tables", "polynomial"):
        executable = build(spc, case, scratch, "--sumcheck", "plain", "-O0", "--prover-space", space)
        print(f"  {space:10}{describe(median([run(executable, 'run') for _ in range(3)]))}")


def simulate_alone(spc: Path, case: Case, scratch: Path) -> None:
    print(f"{case.variables} variables, {case.clauses} clauses, --verifier-only, --trust-oracle")
    executable = build(spc, case, scratch, "--verifier-only")
    runs = [run(executable, "simulate", "truth=1", "--trust-oracle") for _ in range(3)]
    print(f"  simulate  {describe(median(runs))}")


def run_case(spc: Path, case: Case, scratch: Path) -> None:
    clauses, executable = random_clauses(case), build(spc, case, scratch)
    # Giving the output demands it, so a wrong answer fails the run.
    words = [f"truth={int(is_true(case.variables, clauses))}", *["--trust-oracle"] * case.trusts_oracle]
    real, simulated = (median([run(executable, verb, *words) for _ in range(3)]) for verb in ("run", "simulate"))
    print(f"{case.variables} variables, {case.clauses} clauses, --security {case.bits}, "
          f"{'--trust-oracle' if case.trusts_oracle else 'with the low-degree tests'}")
    print(f"  run       {describe(real)}   (targets: {case.most_seconds:g} s, 2 GB)")
    print(f"  simulate  {describe(simulated)}   "
          f"{simulated.seconds['total'] / real.seconds['total']:.2f} of the run (target: 2)")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--spc", type=Path, default=ROOT / "build" / "bin" / "spc")
    parser.add_argument("--small", action="store_true", help="only check that the benchmark works")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for case in SMALL_CASES if arguments.small else CASES:
            run_case(arguments.spc, case, Path(scratch))
        compare_provers(arguments.spc, Case(4, 6) if arguments.small else Case(20, 40), Path(scratch))
        simulate_alone(arguments.spc, Case(4, 6) if arguments.small else Case(60, 120), Path(scratch))


if __name__ == "__main__":
    main()
