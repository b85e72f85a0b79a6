"""by_hand.py PAGE: checks docs/ipcp-by-hand.md, in a folder that has the examples.

It runs the page's commands, and works every message of the run out again from the printed polynomials, by the paper's
formulas. The page must hold each of the verifier's checks with those very numbers, and all its arithmetic must be right.
"""
import ast
import functools
import itertools
import re
import subprocess
import sys
from pathlib import Path

P = 17
PAGE = Path(sys.argv[1]).read_text(encoding="utf-8")
SETUP, COMMAND, WITH_TESTS = re.findall(r"^```sh\n(.*?)^```", PAGE, re.M | re.S)
*RUN, LINE = re.findall(r"^```text\n(.*?)^```", PAGE, re.M | re.S)
POWERS = str.maketrans("234", "²³⁴")


@functools.cache
def run(command):
    done = subprocess.run(["bash", "-ec", SETUP + command], text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert (done.returncode != 0) == ("error:" in done.stdout), f"{command}\n{done.stdout}"
    return re.sub(r" \(\d+\.\d+ s\)$", "", done.stdout, flags=re.M)


def at(polynomial, *point):
    """The variables that the point leaves out are summed over {0, 1}."""
    if isinstance(polynomial, int):
        return polynomial
    values = point[:1] or (0, 1)
    return sum(x**power * at(part, *point[1:]) for x in values for power, part in enumerate(polynomial)) % P


def written(g, x):
    return " + ".join([str(g[0]), f"{g[1]}·{x}"] + [f"{c}·{x}{str(n).translate(POWERS)}" for n, c in enumerate(g) if n > 1])


class Exchange:
    def __init__(self, text):
        listing = text[:text.index("outputs")].replace("\n    ", " ")
        self.polynomials = {name: ast.literal_eval(value) for name, value in re.findall(r"(\S+) = (.*)", listing)}
        self.polynomials["R[w]"] = (self.polynomials["R[w]"],)
        self.events = iter(re.findall(r"-> \w+ +(.*) = (.*)", text))
        self.checks = []

    def take(self, label, expected=None):
        found, value = next(self.events)
        value = ast.literal_eval(value)
        assert found == label and (expected is None or value == expected % P), (found, value, label, expected)
        return value

    def query(self, name, *point):
        return self.take(f"{name} at {point if len(point) > 1 else point[0]}", at(self.polynomials[name], *point))

    def rounds(self, summand, count, total):
        """Gives the point, and the last polynomial as it is written there."""
        point = []
        for i in range(1, count + 1):
            g = self.take(f"g_{i}")
            for x in range(P):
                rest = itertools.product((0, 1), repeat=count - i)
                assert at(g, x) == sum(summand(*point, x, *others) for others in rest) % P
            self.checks.append(f"{g[0]} + ({' + '.join(map(str, g))}) = {total} = {at(g)}")
            point.append(self.take(f"c_{i}"))
            total = written(g, point[-1])
        return point, total

    def strong_sumcheck(self, name, summand, count, total):
        z, a = self.polynomials[f"Z[{name}]"], self.polynomials[f"A[{name}]"]
        z_1, z_2, rho_1 = self.take("z_1", at(z)), self.take("z_2", at(a)), self.take("rho_1")
        c, last = self.rounds(lambda *x: rho_1 * summand(*x) + at(z, *x), count, f"{rho_1}·{total} + {z_1}")
        w, rho_2 = self.take("w", at(z, *c)), self.take("rho_2")
        [e], opened = self.rounds(lambda y: rho_2 * at(z, *c, y) + at(a, y), 1, f"{rho_2}·{w} + {z_2}")
        at_a, at_z = self.query(f"A[{name}]", e), self.query(f"Z[{name}]", *c, e)
        self.checks.append(f"{opened} = {rho_2}·{at_z} + {at_a} = {(rho_2 * at_z + at_a) % P}")
        return c, lambda value: f"{last} = {rho_1}·{value} + {w} = {(rho_1 * summand(*c) + w) % P}"


def checks_of(text):
    exchange = Exchange(text)
    w, r = exchange.polynomials["W[w]"], exchange.polynomials["R[w]"]
    assert (at(w, 0), at(w, 1)) == (3, 4)

    def randomised(x):
        return at(w, x) + x * (x - 1) * at(r, x)

    s, alpha = exchange.take("s", 3**2 + 4**2), exchange.take("alpha")
    [gamma], last = exchange.strong_sumcheck("s", lambda x: alpha * randomised(x)**2, 1, f"{alpha}·{s}")
    h = exchange.take("h(w)", randomised(gamma))
    exchange.checks.append(last(f"{alpha}·{h}²"))

    def summand(x, y, g):
        same = gamma * x + (1 - gamma) * (1 - x)
        return beta * ((1 - g) * same * at(w, x, y) + (1 - x) * (1 - y) * gamma * (gamma - 1) * at(r, gamma, g))

    beta = exchange.take("alpha")
    [x, y, g], last = exchange.strong_sumcheck("w", summand, 3, f"{beta}·{h}")
    h_w = exchange.take("h(W[w])", at(w, x, y))
    exchange.query("W[w]", x, y)
    curve = exchange.take("curve", at(r, gamma, g))
    exchange.take("t")
    exchange.query("R[w]", gamma, g)
    assert next(exchange.events, None) is None
    exchange.checks.append(last(f"{beta}·((1 − {g})·({gamma}·{x} + (1 − {gamma})·(1 − {x}))·{h_w} + "
                                f"(1 − {x})·(1 − {y})·{gamma}·({gamma} − 1)·{curve})"))
    return exchange.checks


def value_of(side):
    for written_as, meant in zip("·−²³⁴", ["*", "-", "**2", "**3", "**4"]):
        side = side.replace(written_as, meant)
    return eval(side) % P


def is_right(equation):
    return len(set(map(value_of, equation.split("=")))) == 1


def main():
    shown = "".join(RUN)
    assert run(COMMAND) == shown, run(COMMAND)
    assert LINE in run(WITH_TESTS), run(WITH_TESTS)
    checks = checks_of(shown)
    missing = [check for check in checks if f"`{check}`" not in PAGE]
    assert not missing, "\n".join(missing)
    equations = re.findall(r"`([\d ()+−·²³⁴]+=[\d ()+−·²³⁴=]+)`", PAGE)
    assert all(map(is_right, equations)), [equation for equation in equations if not is_right(equation)]
    print(len(checks), "checks among", len(equations), "equations")
    if sys.argv[2:] == ["--commands"]:
        rows = re.findall(r"^\| [^|]* \| `([^|]*)` \|[^|`]*`([^|`]*)`[^|]*\|$", PAGE[PAGE.index("## The paper, "):], re.M)
        for command, expected in rows:
            assert expected in run(command), f"{command} did not print {expected}\n{run(command)}"
        print(len(rows), "of", PAGE[PAGE.index("## The paper, "):].count("\n| ") - 2, "rows")


main()
