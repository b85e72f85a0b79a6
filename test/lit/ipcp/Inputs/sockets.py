"""sockets.py EXE SCENARIO...: runs the parties of examples/ipcp/squares.spc on Unix sockets in the working directory."""
import os
import subprocess
import sys
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[4] / "examples" / "ipcp"
sys.path.insert(0, str(EXAMPLES))
import verifier  # noqa: E402
import wire  # noqa: E402

EXE = os.path.abspath(sys.argv[1])
INFO = verifier.read_info(EXE)
ADDRESSES = ["--oracle", "ov", "--prover", "pv"]
started = {}


def start(name, *words):
    command = [sys.executable, EXAMPLES / name, EXE] if name.endswith(".py") else [EXE, name]
    started[name] = subprocess.Popen([*command, *words], text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)


def real(*words):
    start("oracle", "--prover", "op", "--verifier", "ov")
    start("prove", "w=[3,4]", "--oracle", "op", "--verifier", "pv", *words)


def honest():
    real()
    start("verify", *ADDRESSES)


def corrupt():
    real("--cheat", "table", "--share", "0.5")
    start("verify", *ADDRESSES)


def lying():
    accepted = 0
    for _ in range(40):
        real("--cheat", "sum")
        ours = verifier.Verifier(INFO, "ov", "pv")
        ours.converse()
        accepted += all(check() % ours.p == 0 for check in ours.checks)
        ours.close()
        for name in list(started):
            started.pop(name).communicate(timeout=60)
    print(f"Python accepts {accepted} and rejects {40 - accepted} of 40")


def gives_a_witness():
    start("oracle", "--prover", "op", "--verifier", "ov")
    wire.Link("op", INFO, INFO["digest"]).send(2, [3, 4])


def simulated():
    start("simulate", "s=5", *ADDRESSES)
    start("verify", *ADDRESSES)


def python_simulated():
    start("simulate", "s=5", *ADDRESSES)
    start("verifier.py", *ADDRESSES)


def python_real():
    real()
    start("verifier.py", *ADDRESSES)


def prover_first():
    start("simulate", "s=5", *ADDRESSES)
    prover = wire.Link("pv", INFO, INFO["hello"], repetitions=1)
    output = prover.receive(wire.VALUES, 1)
    oracle = wire.Link("ov", INFO, INFO["digest"])
    prover.close("enough")
    oracle.send(wire.QUERY, [1, 2, 0, 0, 0])
    oracle.receive(wire.VALUES, 1)
    oracle.close()
    print(f"output {output}, and then an answer")


def aborting():
    start("simulate", "s=5", *ADDRESSES)
    ours = verifier.Verifier(INFO, "ov", "pv")
    try:
        ours.converse(lambda: ours.choose(0))
    except ConnectionError as error:
        print(error)
    ours.oracle.close()


def absent():
    start("simulate", "s=5", *ADDRESSES, "--timeout", "1")


for scenario in sys.argv[2:]:
    print("scenario", scenario)
    try:
        globals()[scenario]()
        for name, process in sorted(started.items()):
            said = process.communicate(timeout=60)[0]
            print(f"{name} exits {process.returncode}:", " | ".join(said.splitlines()))
    finally:
        for process in started.values():
            process.kill()
        started.clear()
