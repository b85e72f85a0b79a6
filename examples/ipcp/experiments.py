#!/usr/bin/env python3
"""Sets verifier.py on the real parties and on the simulator of squares.spc, many times, and compares what it sees.

    experiments.py [--spc SPC] [--runs N]

The witness is (3, 5). The query bound is b = 7, so a commitment has k = 3 hiding variables.
"""
import argparse
import subprocess
import tempfile
import time
from collections import Counter
from pathlib import Path

from verifier import ATTACKS, Verifier, read_info

WITNESS, OUTPUT = "w=[3, 5]", "s=0"
# With 16 degrees of freedom, chance passes this about once in a hundred million comparisons.
THRESHOLD = 70


class Program:
    def __init__(self, spc: str, folder: Path, option: str, value: str) -> None:
        self.folder, self.executable = folder, str(folder / f"squares-{value}")
        subprocess.run([spc, "build", str(Path(__file__).with_name("squares.spc")), "-o", self.executable,
                        "--protocol", "ipcp", "--security", "0", "--extension", "1", "--query-bound", "7",
                        option, value], check=True)
        self.info = read_info(self.executable)

    def start(self, *words: str) -> subprocess.Popen[bytes]:
        return subprocess.Popen([self.executable, *words, "--threads", "1"], cwd=self.folder,
                                stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

    def view(self, is_real: bool, attack: str, queries: int) -> list[int]:
        """All that the verifier saw in one run, and then what it made of that."""
        if is_real:
            parties = [self.start("oracle", "--prover", "for-prover", "--verifier", "oracle")]
            # A prover that finds no oracle waits a while before it tries again.
            while not (self.folder / "oracle").exists() and parties[0].poll() is None:
                time.sleep(0.002)
            parties.append(self.start("prove", WITNESS, "--oracle", "for-prover", "--verifier", "prover"))
        else:
            parties = [self.start("simulate", OUTPUT, "--oracle", "oracle", "--prover", "prover")]
        try:
            verifier = Verifier(self.info, str(self.folder / "oracle"), str(self.folder / "prover"))
            learned = ATTACKS[attack](verifier, queries)
            verifier.close()
            if any([party.wait() for party in parties]):
                raise RuntimeError("a party failed")
        finally:
            for party in parties:
                party.terminate()
        return verifier.view + [learned]


def chi_square(first: tuple[int, ...], second: tuple[int, ...]) -> float:
    """Of two samples of one size. It is large if their distributions differ."""
    a, b = Counter(first), Counter(second)
    return sum((a[value] - b[value]) ** 2 / (a[value] + b[value]) for value in a + b)


def compare(program: Program, attack: str, queries: int, secret: int, runs: int) -> None:
    real, simulated = ([program.view(is_real, attack, queries) for _ in range(runs)] for is_real in (True, False))
    largest = max(chi_square(*columns) for columns in zip(zip(*real), zip(*simulated), strict=True))
    right = [sum(view[-1] == secret for view in views) for views in (real, simulated)]
    print(f"  {attack} with {queries} {'query' if queries == 1 else 'queries'}: "
          f"the views {'differ' if largest > THRESHOLD else 'agree'} (largest chi-square {largest:.0f}); "
          f"right in {right[0]} of {runs} real runs and {right[1]} simulated ones", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--spc", default="spc")
    parser.add_argument("--runs", type=int, default=70, help="for each side of a comparison; 70 or more show a leak")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        strong, weak = (Program(arguments.spc, Path(folder), "--sumcheck", sumcheck) for sumcheck in ("strong", "weak"))
        multilinear = Program(arguments.spc, Path(folder), "--hiding-degree", "1")
        print("2 w[1] - w[0] = 7, below the query bound and at it")
        for queries in (6, 7):
            compare(strong, "grid", queries, 7, arguments.runs)
        print("w[0] = 3, from the commitment alone, below the paper's bound of 2^3 and at it")
        for queries in (7, 8):
            compare(strong, "corners", queries, 3, arguments.runs)
        print("w[0]^2 = 9, a value of the summand, from the strong sumcheck and from the weak one")
        for program in (strong, weak):
            compare(program, "summand", 1, 9, arguments.runs)
        print("w[0] = 3, from a commitment of degree 2 and from a multilinear one")
        for program in (strong, multilinear):
            compare(program, "centre", 1, 3, arguments.runs)


if __name__ == "__main__":
    main()
