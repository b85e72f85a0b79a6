#!/usr/bin/env python3
"""A verifier for squares.spc that asks adaptively. It faces the real parties and the simulator alike.

    verifier.py EXE --oracle ADDRESS --prover ADDRESS [--attack summand|corners|grid|centre] [--queries N]

Each challenge depends on all that it has seen. Without --attack it checks the proof, and trusts the oracles to be
polynomials. With one it checks nothing that takes a query, and spends its queries on learning the witness.
"""
import argparse
import hashlib
import itertools
import json
import math
import secrets
import subprocess
import sys
from collections.abc import Callable, Sequence

from wire import CHALLENGE, QUERY, VALUES, Info, Link

Point = list[int]


class Verifier:
    def __init__(self, info: Info, oracle: str, prover: str) -> None:
        self.info, self.p, self.k = info, int(info["field_size"]), int(info["hiding_variables"])
        self.numbers = {each["name"]: number for number, each in enumerate(info["oracles"])}
        if "R[w]" not in self.numbers or info["extension"] != 1 or info["sets"] != [["0", "1"]]:
            raise ValueError("expected squares.spc with masks, G = {0, 1} and --extension 1")
        self.oracle = Link(oracle, info, info["digest"])
        self.prover = Link(prover, info, info["hello"], repetitions=1)
        self.coins = secrets.token_hex()
        self.view: list[int] = []
        # Each gives zero if it holds. They wait until the end, since some take a query.
        self.checks: list[Callable[[], int]] = []

    def receive(self, count: int = 1) -> list[int]:
        self.view += self.prover.receive(VALUES, count)
        return self.view[-count:]

    def challenge(self, avoid: Sequence[int] = ()) -> int:
        for attempt in itertools.count():
            value = int(hashlib.sha512(f"{self.coins} {self.view} {attempt}".encode()).hexdigest(), 16) % self.p
            if value not in avoid:
                break
        return self.choose(value)

    def choose(self, value: int) -> int:
        self.prover.send(CHALLENGE, [value])
        self.view.append(value)
        return value

    def ask(self, name: str, point: Point) -> int:
        """One point is the line through it with no direction, at the parameter 0."""
        self.oracle.send(QUERY, point + [0] * len(point) + [0], oracle=self.numbers[name])
        self.view += self.oracle.receive(VALUES, 1)
        return self.view[-1]

    def rounds(self, degrees: list[int], total: int, pick: Callable[[], int]) -> tuple[Point, int]:
        """The plain sumcheck over {0, 1}. It gives the last point, and the value claimed there."""
        point: Point = []
        misses = []
        for degree in degrees:
            g = self.receive(degree + 1)
            misses.append((g[0] + sum(g) - total) % self.p)
            point.append(pick())
            total = sum(coefficient * point[-1] ** power for power, coefficient in enumerate(g))
        self.checks.append(lambda: any(misses))
        return point, total

    def sumcheck(self, vertex: Info, total: int, pick: Callable[[], int]) -> tuple[Point, Callable[[], int]]:
        """The weak or the strong one. It gives the last point, and a way to work out the summand there."""
        name, is_weak = vertex["name"], vertex["method"] == "weak"
        z_1, z_2 = self.receive()[0], 0 if is_weak else self.receive()[0]
        rho_1 = self.challenge(avoid=[0])
        c, masked = self.rounds(vertex["degrees"], rho_1 * total + z_1, pick)
        if is_weak:
            return c, lambda: (masked - self.ask(f"A[{name}]", c)) * pow(rho_1, -1, self.p)
        w, rho_2 = self.receive()[0], self.challenge(avoid=[0])
        e, opened = self.rounds([self.info["hiding_degree"]] * self.k, rho_2 * w + z_2, self.challenge)
        self.checks.append(lambda: rho_2 * self.ask(f"Z[{name}]", c + e) + self.ask(f"A[{name}]", e) - opened)
        return c, lambda: (masked - w) * pow(rho_1, -1, self.p)

    def converse(self, pick: Callable[[], int] | None = None) -> tuple[int, Point, int]:
        """Gives the claimed output, and the point and the value of W that the prover reveals."""
        def outside() -> int:
            return self.challenge(avoid=[0, 1])

        def first(point: Point) -> int:
            return math.prod(1 - x for x in point)

        output, witness = self.info["vertices"]
        s, alpha = self.receive()[0], self.challenge(avoid=[0])
        [gamma], square = self.sumcheck(output, alpha * s, outside)
        h = self.receive()[0]
        self.checks.append(lambda: square() - alpha * h * h)

        beta = self.challenge()
        c, summand = self.sumcheck(witness, beta * h, pick or outside)
        x, g = c[:1 + self.k], c[1 + self.k:]
        h_w, r = self.receive()[0], self.receive()[0]
        self.challenge()
        lagrange = gamma * x[0] + (1 - gamma) * (1 - x[0])
        self.checks += [lambda: summand() - beta * (first(g) * lagrange * h_w + first(x) * gamma * (gamma - 1) * r),
                        lambda: self.ask("W[w]", x) - h_w, lambda: self.ask("R[w]", [gamma] + g) - r]
        return s, x, h_w

    def close(self, reason: str = "") -> None:
        self.prover.close(reason)
        self.oracle.close()


def summand(verifier: Verifier, queries: int) -> int:
    """w[0]^2, from one query, if the sumcheck is the weak one: g_1(0) = rho alpha w[0]^2 + mask(0)."""
    verifier.converse()
    if verifier.info["vertices"][0]["method"] == "weak":
        _, alpha, _, rho, g_at_0 = verifier.view[:5]
        mask = verifier.ask("A[s]", [0])
    else:
        _, alpha, _, _, rho, g_at_0 = verifier.view[:6]
        mask = verifier.ask("Z[s]", [0] * (1 + verifier.k))
    return (g_at_0 - mask) * pow(rho * alpha, -1, verifier.p) % verifier.p


def corners(verifier: Verifier, queries: int) -> int:
    """w[0], from 2^k queries: it is the sum of W(0, y) over the corners y. They come before any challenge."""
    chosen = itertools.islice(itertools.product((0, 1), repeat=verifier.k), queries)
    total = sum(verifier.ask("W[w]", [0, *y]) for y in chosen)
    verifier.converse()
    return total % verifier.p


def grid(verifier: Verifier, queries: int) -> int:
    """2 w[1] - w[0], the extension of w at 2, from 2^k - 1 queries and the value W(2, e) that the prover reveals.

    For a quadratic f and most e there is one e' with f(0) + f(1) = a f(e) + (2 - a) f(e'). So the grid that has e_i
    and e'_i in each variable serves as well as the corners do.
    """
    p = verifier.p
    unfit = [e for e in range(p) if e < 2 or (2 * e - 1) * (2 * e * e - 2 * e + 1) % p == 0]
    turn = itertools.count()
    _, [x, *point], revealed = verifier.converse(lambda: verifier.challenge(unfit) if next(turn) else verifier.choose(2))
    axes = []
    for e in point:
        partner = (e - 1) * pow(2 * e - 1, -1, p) % p
        a = (1 - 2 * partner) * pow(e - partner, -1, p)
        axes.append([(e, a), (partner, 2 - a)])
    total = 0
    for nodes in itertools.islice(itertools.product(*axes), 1 + queries):
        y = [e for e, _ in nodes]
        total += math.prod(a for _, a in nodes) * (revealed if y == point else verifier.ask("W[w]", [x, *y]))
    return total % p


def centre(verifier: Verifier, queries: int) -> int:
    """w[0], from one query, if W is multilinear in y: its sum over the corners is 2^k times its value at the centre."""
    value = verifier.ask("W[w]", [0] + [pow(2, -1, verifier.p)] * verifier.k)
    verifier.converse()
    return (value << verifier.k) % verifier.p


ATTACKS = {attack.__name__: attack for attack in (summand, corners, grid, centre)}


def read_info(executable: str) -> Info:
    info: Info = json.loads(subprocess.check_output([executable, "info", "--json"]))
    return info


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("executable")
    parser.add_argument("--oracle", required=True, metavar="ADDRESS")
    parser.add_argument("--prover", required=True, metavar="ADDRESS")
    parser.add_argument("--attack", choices=ATTACKS)
    parser.add_argument("--queries", type=int, metavar="N", help="the most that an attack makes (default: all it needs)")
    arguments = parser.parse_args()
    verifier = Verifier(read_info(arguments.executable), arguments.oracle, arguments.prover)
    if arguments.attack:
        queries = 2**verifier.k if arguments.queries is None else arguments.queries
        print("learned", ATTACKS[arguments.attack](verifier, queries))
        verifier.close()
        return 0
    s, _, _ = verifier.converse()
    accepts = all(check() % verifier.p == 0 for check in verifier.checks)
    verifier.close("" if accepts else "a check fails")
    print(f"accepted: s = {s}" if accepts else "rejected")
    return 0 if accepts else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (OSError, ValueError, subprocess.CalledProcessError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
