#!/usr/bin/env python3
"""Makes the inputs of solvency.spc and a receipt for each customer, and checks one. docs/merkle.md explains them."""
import argparse
import csv
import hashlib
import json
import secrets
import sys
from pathlib import Path

from poseidon import GOLDILOCKS, Vector, merkle_levels, path_root, poseidon2_compress, poseidon2_hash, siblings_of

BALANCE_BITS = 40


def number_of(customer: str) -> int:
    return int.from_bytes(hashlib.sha256(customer.encode()).digest(), "big") % GOLDILOCKS


def read_balances(path: Path) -> dict[str, int]:
    balances: dict[str, int] = {}
    with path.open(newline="", encoding="utf-8-sig") as file:
        reader = csv.DictReader(file, restval="")
        if not {"customer", "balance"} <= set(reader.fieldnames or []):
            sys.exit(f"{path}: error: expected the columns 'customer' and 'balance'")
        for row in reader:
            customer, text = row["customer"], row["balance"].strip()
            if not (text.isdecimal() and len(text) < 20 and int(text) < 2**BALANCE_BITS):
                sys.exit(f"{path}:{reader.line_num}: error: '{text}' is no whole number from 0 to below 2^{BALANCE_BITS}")
            if customer in balances:
                sys.exit(f"{path}:{reader.line_num}: error: '{customer}' has an earlier row")
            balances[customer] = int(text)
    if not balances:
        sys.exit(f"{path}: error: there are no rows")
    return balances


def as_text(digest: Vector) -> list[str]:
    """Many readers of JSON would round these numbers."""
    return [str(element) for element in digest]


def publish(source: Path, folder: Path) -> None:
    rows = list(read_balances(source).items())
    # A customer's place in the tree should say nothing of the others'.
    secrets.SystemRandom().shuffle(rows)
    salts = [[secrets.randbelow(GOLDILOCKS) for _ in range(2)] for _ in rows]
    folder.mkdir(mode=0o700)
    leaves = [poseidon2_hash([number_of(customer), balance, *salt]) for (customer, balance), salt in zip(rows, salts)]
    levels = merkle_levels(poseidon2_compress, leaves, [0] * 4, (len(rows) - 1).bit_length())
    with (folder / "receipts.jsonl").open("w") as file:
        for index, (customer, balance) in enumerate(rows):
            print(json.dumps({"customer": customer, "balance": balance, "salt": as_text(salts[index]), "index": index,
                              "siblings": [as_text(node) for node in siblings_of(levels, index)]}), file=file)
    (folder / "witness.json").write_text(json.dumps({
        "customer": as_text([number_of(customer) for customer, _ in rows]),
        "balance": [balance for _, balance in rows], "salt": [as_text(salt) for salt in salts]}))
    (folder / "root.json").write_text(json.dumps({"root": as_text(levels[-1][0])}))


def check(receipt_file: Path, root_file: Path) -> None:
    try:
        receipt = json.loads(receipt_file.read_text())
        root = [int(x) for x in json.loads(root_file.read_text())["root"]]
        customer, balance, index = str(receipt["customer"]), int(receipt["balance"]), int(receipt["index"])
        salt, siblings = [int(x) for x in receipt["salt"]], [[int(x) for x in node] for node in receipt["siblings"]]
    except (ValueError, KeyError, TypeError, OverflowError):
        sys.exit(f"error: expected one receipt in {receipt_file}, and a root in {root_file}")
    # A larger balance could be the same element as a small one.
    is_formed = 0 <= balance < 2**BALANCE_BITS and len(salt) == 2 and all(len(node) == 4 for node in siblings)
    if not is_formed or root != path_root(poseidon2_compress, poseidon2_hash([number_of(customer), balance, *salt]),
                                          index, siblings):
        sys.exit(f"{receipt_file}: error: this row is not under the root")
    print(f"the root counts a balance of {balance} for {customer!r}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    publishing = commands.add_parser("publish", help="make a folder with witness.json, root.json and receipts.jsonl")
    publishing.add_argument("balances", type=Path, help="a CSV file with the columns 'customer' and 'balance'")
    publishing.add_argument("folder", type=Path)
    checking = commands.add_parser("check", help="check one line of receipts.jsonl against the root")
    checking.add_argument("receipt", type=Path)
    checking.add_argument("root", type=Path)
    args = parser.parse_args()
    try:
        publish(args.balances, args.folder) if args.command == "publish" else check(args.receipt, args.root)
    except (OSError, UnicodeError, csv.Error) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
