#!/usr/bin/env python3
"""Measures how each row of the cost contract in docs/optimiser.md grows between two sizes.

Dense tables are witnesses, so that the verifier makes no pass over them; it still reads outputs,
index tables and sparse inputs. Prover time is evaluation and sumchecks, verifier time is sumchecks,
and memory is the proving process's peak. Each time is the median of several runs.
"""
import argparse
import random
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from harness import ROOT, median, random_bits, random_indices, run

Writer = Callable[[Path], Path]


def dense(*shape: int) -> Writer:
    return lambda stem: random_bits(stem, shape, 16)


def wires(n: int) -> Writer:
    return lambda stem: random_indices(stem, (n,), n)


def sparse(n: int, arity: int, per_row: int) -> Writer:
    """A table on `arity` axes of size n, with `per_row` ones for each value of the first index."""
    def write(stem: Path) -> Path:
        path, rest = stem.with_suffix(".mtx"), n ** (arity - 1)
        with path.open("w") as file:
            file.write(f"%%MatrixMarket matrix coordinate pattern general\n{rest} {n} {n * per_row}\n")
            for first in range(n):
                for others in random.sample(range(rest), per_row):
                    row, column = divmod(first * rest + others, n)
                    file.write(f"{row + 1} {column + 1}\n")
        return path
    return write


@dataclass
class Row:
    name: str
    source: str
    inputs: Callable[[int], dict[str, Writer]]
    sizes: tuple[int, int]
    prover_work: Callable[[int], float]
    verifier: str = "log n"


def vector_row(name: str, vertex: str, verifier: str = "log n") -> Row:
    return Row(name, f"witness a[n]; witness b[n]; vertex {vertex};", lambda n: {"a": dense(n), "b": dense(n)},
               (250_000, 4_000_000), lambda n: n, verifier)


def typed_row(name: str, vertex: str, verifier: str = "log^2 n") -> Row:
    """On two tables of 32 bits, and one of keys below 2^16."""
    return Row(name, f"witness a[n]: u32; witness b[n]: u32; witness k[n]: u16; vertex {vertex};",
               lambda n: {"k": dense(n), **{name: lambda stem: random_bits(stem, (n,), 32) for name in "ab"}},
               (125_000, 1_000_000), lambda n: n, verifier)


PREDICATES = "input sparse add[g, g, g]; input sparse mul[g, g, g];"
WIRES = "input left[g]: g; input right[g]: g; input kind[g];"
# @ stands for the index of a copy, if there is one.
BY_PREDICATES = "sum(a: g, b: g) (add[z, a, b] * (x[@a] + x[@b]) + mul[z, a, b] * x[@a] * x[@b]);"
BY_WIRES = "kind[z] * x[@left[z]] * x[@right[z]] + (1 - kind[z]) * (x[@left[z]] + x[@right[z]]);"


def layer_rows(name: str, wiring: str, body: str, inputs: Callable[[int], dict[str, Writer]]) -> list[Row]:
    """One copy of n gates, then n copies of 1024. The output is a scalar, so that reading it is free."""
    alone = f"""let g = n; {wiring} witness x[g];
        vertex layer[z: g] = {body.replace("@", "")} vertex v = sum(z: g) layer[z] * layer[g - 1 - z];"""
    copies = f"""let g = 1024; {wiring} witness x[n, g];
        vertex layer[c: n, z: g] = {body.replace("@", "c, ")}
        vertex v = sum(c: n, z: g) layer[c, z] * layer[c, g - 1 - z];"""
    return [Row(name, alone, lambda n: {**inputs(n), "x": dense(n)}, (1 << 14, 1 << 18), lambda n: n, "n"),
            Row(f"{name}_copies", copies, lambda n: {**inputs(1024), "x": dense(n, 1024)}, (128, 2048),
                lambda n: n)]


TRIANGLES = "a[n, n]; vertex v = sum(i: n, j: n, k: n) a[i, j] * a[j, k] * a[k, i];"
ROWS = [
    vector_row("sum", "v = sum(i: n) (a[i] * b[i]^2 - a[i])"),
    Row("matmul", "witness a[n, n]; witness b[n, n]; vertex v[i: n, j: n] = sum(k: n) a[i, k] * b[k, j];",
        lambda n: {"a": dense(n, n), "b": dense(n, n)}, (128, 2048), lambda n: n**3, "the output"),
    Row("chain", """witness x[n]; witness a[n, n]; witness b[n, n]; witness c[n, n]; witness y[n];
        vertex v = sum(i: n, j: n, k: n, l: n) x[i] * a[i, j] * b[j, k] * c[k, l] * y[l];""",
        lambda n: {"x": dense(n), "y": dense(n), **{name: dense(n, n) for name in "abc"}}, (128, 2048),
        lambda n: n**2),
    Row("triangles", f"witness {TRIANGLES}", lambda n: {"a": dense(n, n)}, (128, 2048), lambda n: n**3),
    Row("sparse_triangles", f"input sparse {TRIANGLES}", lambda n: {"a": sparse(n, 2, 8)}, (4000, 64_000),
        lambda n: n, "the edges"),
    *layer_rows("gkr_predicates", PREDICATES, BY_PREDICATES,
                lambda g: {"add": sparse(g, 3, 1), "mul": sparse(g, 3, 1)}),
    *layer_rows("gkr_wires", WIRES, BY_WIRES, lambda g: {"left": wires(g), "right": wires(g), "kind": dense(g)}),
    vector_row("product", "v = prod(i: n) (a[i] + b[i] + 1)", "log^2 n"),
    vector_row("shift", "v = sum(i: n - 7, k: 8) a[i + k] * b[i] * b[k]"),
    vector_row("stride", "v = sum(i: div(n, 2)) a[2*i + 1] * b[i]"),
    vector_row("rotation", "v = sum(i: n) a[(i + 1) % n] * b[i]"),
    vector_row("prefix", "p[i: n] = sum(j: n) (j <= i) * a[j]; vertex v = sum(i: n) p[i]^2 * b[i]"),
    typed_row("compare", "v = sum(i: n) (a[i] < b[i])"),
    typed_row("equal", "v = sum(i: n) (a[i] == b[i])"),
    typed_row("divide", "v = sum(i: n) div(a[i], k[i] + 1)"),
    typed_row("xor", "v = sum(i: n) xor(a[i], b[i])"),
    typed_row("lookup", "v = sum(i: n) a[k[i]]"),
    typed_row("group", "t[g: 2^16] = sum(i: n) (k[i] == g) * a[i]; vertex v = sum(g: 2^16) element(t[g])^2"),
    typed_row("max", "v = max(a)"),
    typed_row("sort", "v = sort(a)[div(n, 2)]"),
    # No clause is ever zero, so no point can be skipped.
    Row("leaf", """leaf phi[x: bit^n] = prod(c in 0..12) (2 + x[c % n] * x[(3*c + 1) % n] + x[(n - 1 - c) % n]);
        vertex v = sum(x: bit^n) phi[x];""", lambda n: {}, (20, 24), lambda n: 1 << n, "one evaluation"),
]


def build(spc: Path, folder: Path, source: str) -> Path:
    (folder / "row.spc").write_text(source)
    built = subprocess.run([spc, "build", folder / "row.spc", "-o", folder / "row"], stderr=subprocess.PIPE, text=True)
    if built.returncode != 0:  # Otherwise it only warns of the tables that a row leaves unused.
        raise SystemExit(built.stderr)
    return folder / "row"


def measure(options: argparse.Namespace, row: Row, n: int, folder: Path) -> tuple[float, float, float]:
    exe, proof = build(options.spc, folder, f"param n = {n}; {row.source} output v;"), folder / "proof"
    files = {name: f"{name}={write(folder / name)}" for name, write in row.inputs(n).items()}
    public = [file for name, file in files.items() if f"witness {name}[" not in row.source]
    threads, runs = ("--threads", options.threads), range(options.runs)
    prover = median([run(exe, "prove", *files.values(), "-o", proof, *threads) for _ in runs])
    verifier = median([run(exe, "verify", *public, proof, *threads) for _ in runs])
    return prover.seconds["evaluate"] + prover.seconds["sumcheck"], verifier.seconds["sumcheck"], prover.peak_bytes


def report_row(options: argparse.Namespace, row: Row, folder: Path) -> None:
    sizes = (row.sizes[0], row.sizes[0]) if options.quick else row.sizes
    results = {n: measure(options, row, n, folder) for n in set(sizes)}
    cells = [row.name, f"{sizes[0]}, {sizes[1]}", f"{row.prover_work(sizes[1]) / row.prover_work(sizes[0]):.0f}x",
             row.verifier]
    for small, large, unit in zip(results[sizes[0]], results[sizes[1]], (1e-3, 1e-3, 1e6)):
        cells.append(f"{small / unit:.2f}, {large / unit:.2f} ({large / max(small, 1e-9):.1f}x)")
    print("| " + " | ".join(cells) + " |", flush=True)


def report_compile_time(spc: Path, folder: Path) -> None:
    start = time.perf_counter()
    build(spc, folder, """input x[1000]; var v = x;
        for step in 0..2000 { vertex next[i: 1000] = v[i] * v[(i + 1) % 1000] + step; v = next; } output v;""")
    print(f"A chain of 2,000 vertices compiles in {time.perf_counter() - start:.2f} s.")


def main() -> None:
    names = [row.name for row in ROWS] + ["compile"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--spc", type=Path, default=ROOT / "build/bin/spc")
    parser.add_argument("--only", nargs="+", choices=names, default=names, metavar="ROW", help=", ".join(names))
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--quick", action="store_true", help="run the smaller size only")
    options = parser.parse_args()
    random.seed(1)
    print("| Row | n | Prover should grow | Verifier should follow | Prover, ms | Verifier, ms | Memory, MB |")
    print("| --- " * 7 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for row in ROWS:
            if row.name in options.only:
                report_row(options, row, Path(folder))
        if "compile" in options.only:
            report_compile_time(options.spc, Path(folder))


if __name__ == "__main__":
    main()
