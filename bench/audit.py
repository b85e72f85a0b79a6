#!/usr/bin/env python3
"""Measures `spc audit`: its time on large hints, and how many of the library's asserts it misses when removed."""
import argparse
import json
import re
import shlex
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from harness import ROOT

KINDS = ("bits", "trace", "lookup", "permutation", "dense")
# A string in the statement may hold a semicolon.
ASSERT = re.compile(r'^ *assert(?: |_within\()(?:"[^"]*"|[^";])*;', re.M)


def audit(spc: Path, *words: object) -> dict[str, Any]:
    done = subprocess.run([spc, "audit", *map(str, words), "--json"], capture_output=True, check=False)
    result: dict[str, Any] = json.loads(done.stdout)
    return result


def time_kinds(spc: Path, kinds: list[str], entries: int, runs: int) -> None:
    print("| Program | Hint entries | Result | Median time |\n" + "| --- " * 4 + "|")
    for kind in kinds:
        for faulty in (0, 1):
            seconds = []
            for _ in range(runs):
                start = time.perf_counter()
                result = audit(spc, ROOT / "bench" / "programs" / "audited.spc", "seed=7",
                               "-D", f"kind={kind}", "-D", f"entries={entries}", "-D", f"faulty={faulty}")
                seconds.append(time.perf_counter() - start)
            if result["status"] == "error":
                raise SystemExit(result["reason"])
            print(f"| {kind}{', faulty' * faulty} | {result['hint_entries']} | {result['status']}"
                  f"{', cut short' * result['cut_short']} | {statistics.median(seconds):.2f} s |", flush=True)


def library_programs() -> Iterator[list[str]]:
    """The tests of the library's circuits, each with the data of its RUN line, in each proof version."""
    for path in sorted((ROOT / "test" / "lit" / "audit" / "library").glob("*.spc")):
        data = shlex.split(path.read_text().splitlines()[0].partition("%s")[2].partition("|")[0])
        for version in ("1", "2"):
            yield [str(path), "--proof-version", version, *data]


def notes_of(result: dict[str, Any]) -> set[str]:
    return {hint["place"] for finding in result["findings"] for hint in finding["hints"]}


def remove_asserts(spc: Path, prefix: Path) -> None:
    """A copy of the compiler reads the library beside it, from which each assert goes in turn."""
    (prefix / "bin").mkdir()
    copy = Path(shutil.copy(spc, prefix / "bin"))
    library = shutil.copytree(ROOT / "stdlib", prefix / "share" / "spc" / "stdlib")

    def circuit_of(program: list[str]) -> bytes:
        return subprocess.run([copy, "build", *program[:3], "--emit", "circuit"],
                              capture_output=True, check=True).stdout

    # Version 1 has known faults, and a program that fails already would show nothing.
    programs = [(program, circuit_of(program), result) for program in library_programs()
                if (result := audit(copy, *program))["status"] == "clean"]
    totals = dict.fromkeys(("fails the audit", "gives a new note", "unnoticed", "in no program"), 0)
    for path in sorted(library.rglob("*.spc")):
        source = path.read_text()
        for match in ASSERT.finditer(source):
            path.write_text(source[:match.start()] + "\n" * match[0].count("\n") + source[match.end():])
            results = [(audit(copy, *program), before) for program, circuit, before in programs
                       if circuit_of(program) != circuit]
            assert all(result["status"] != "error" for result, _ in results)
            verdict = ("in no program" if not results
                       else "fails the audit" if any(result["status"] == "free" for result, _ in results)
                       else "gives a new note" if any(notes_of(result) - notes_of(before) for result, before in results)
                       else "unnoticed")
            totals[verdict] += 1
            line = source.count("\n", 0, match.start()) + 1
            print(f"{path.name}:{line}: {verdict}: {' '.join(match[0].split())[:90]}", flush=True)
        path.write_text(source)
    print(f"Of {sum(totals.values())} asserts: " + ", ".join(f"{count} {name}" for name, count in totals.items()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("time", "removals"))
    parser.add_argument("--spc", type=Path, default=ROOT / "build" / "bin" / "spc")
    parser.add_argument("--kind", action="append", choices=KINDS)
    parser.add_argument("--entries", type=int, default=5000)
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    if options.what == "time":
        time_kinds(options.spc, options.kind or list(KINDS), options.entries, options.runs)
    else:
        with tempfile.TemporaryDirectory() as prefix:
            remove_asserts(options.spc, Path(prefix))


if __name__ == "__main__":
    main()
