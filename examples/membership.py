#!/usr/bin/env python3
"""Makes the inputs of membership.spc. docs/merkle.md explains them."""
import argparse
import csv
import hashlib
import json
import os
import secrets
import sys
from pathlib import Path

from poseidon import BN254, merkle_levels, poseidon, siblings_of


def element_of(text: str) -> int:
    """Of 248 bits, so that it fits the field."""
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:31], "big")


def tree_of(members: Path, depth: int) -> list[list[int]]:
    with members.open(newline="", encoding="utf-8-sig") as file:
        reader = csv.DictReader(file, restval="")
        if "commitment" not in (reader.fieldnames or []):
            sys.exit(f"{members}: error: there is no column 'commitment'")
        leaves = []
        for row in reader:
            text = row["commitment"].strip()
            if not (text.isdecimal() and len(text) < 80 and int(text) < BN254):
                sys.exit(f"{members}:{reader.line_num}: error: '{text}' is no commitment")
            leaves.append(int(text))
    if not 0 < len(leaves) <= 2**depth:
        sys.exit(f"{members}: error: a tree of depth {depth} cannot hold {len(leaves)} members")
    return merkle_levels(lambda left, right: poseidon([left, right]), leaves, 0, depth)


def join(secret_file: Path) -> None:
    secret = secrets.randbelow(BN254)
    with open(secret_file, "x", opener=lambda path, flags: os.open(path, flags, 0o600)) as file:
        print(secret, file=file)
    print(poseidon([secret]))


def print_inputs(args: argparse.Namespace) -> None:
    levels = tree_of(args.members, args.depth)
    inputs: dict[str, object] = {
        "root": str(levels[-1][0]), "topic": str(element_of(args.topic)), "message": str(element_of(args.message))}
    if args.secret:
        text = args.secret.read_text(errors="replace").strip()
        if not (text.isdecimal() and len(text) < 80) or (leaf := poseidon([int(text)])) not in levels[0]:
            sys.exit(f"{args.secret}: error: this is not the secret of a member in {args.members}")
        index = levels[0].index(leaf)
        inputs |= {"secret": text, "index": index, "siblings": [str(node) for node in siblings_of(levels, index)]}
    print(json.dumps(inputs))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    joining = commands.add_parser("join", help="write a new secret, and print its commitment")
    joining.add_argument("secret", type=Path)
    inputs = commands.add_parser("inputs", help="print the public inputs, and with --secret the private ones too")
    inputs.add_argument("members", type=Path, help="a CSV file with a column 'commitment'")
    inputs.add_argument("topic")
    inputs.add_argument("message")
    inputs.add_argument("--secret", type=Path)
    inputs.add_argument("--depth", type=int, default=20, choices=range(1, 65), metavar="DEPTH")
    args = parser.parse_args()
    try:
        join(args.secret) if args.command == "join" else print_inputs(args)
    except (OSError, UnicodeError, csv.Error) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
