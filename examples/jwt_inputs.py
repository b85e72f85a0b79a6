#!/usr/bin/env python3
"""Turns an issuer's public key, in PEM, and a JSON Web Token into the inputs of jwt.spc.

It prints the options to build the program with. It checks neither the signature nor the bound: the proof does.
"""
import argparse
import base64
import re
from pathlib import Path

from cryptography.hazmat.primitives.asymmetric import ec, rsa
from signature_inputs import Inputs, load_key, write_inputs


def decoded(part: bytes) -> bytes:
    return base64.urlsafe_b64decode(part + b"==")


def find_claim(payload: bytes, claim: str) -> tuple[int, int]:
    """Where its name starts, and how many digits its value has."""
    member, depth = re.compile(re.escape(f'"{claim}":'.encode()) + rb"(\d{1,10})[,}]"), 0
    for token in re.finditer(rb'"(?:[^"\\]|\\.)*"|[][{}]', payload):
        depth += (token[0] in b"{[") - (token[0] in b"}]")
        if depth == 1 and (found := member.match(payload, token.start())):
            return token.start(), len(found[1])
    raise ValueError(f'the payload has no member "{claim}" that is a natural number, with no space around it')


def token_inputs(options: argparse.Namespace) -> Inputs:
    key, token = load_key(options.key.read_bytes()), options.token.read_bytes().strip()
    if not re.fullmatch(rb"[\w-]+\.[\w-]+\.[\w-]+", token):
        raise ValueError("a token is three parts in base64url, with dots between them")
    signed, encoded_signature = token.rsplit(b".", 1)
    if len(signed) > options.size:
        raise ValueError(f"the header and the payload take {len(signed)} bytes; raise --size")
    signature = decoded(encoded_signature)
    defines: dict[str, object] = {"size": options.size, "claim": options.claim}
    if isinstance(key, rsa.RSAPublicKey) and key.public_numbers().e == 65537:
        defines |= {"algorithm": "RS256", "bits": key.key_size}
        numbers, parts = [key.public_numbers().n], [signature]
    elif isinstance(key, ec.EllipticCurvePublicKey) and key.curve.name == "secp256r1":
        numbers, parts = [key.public_numbers().x, key.public_numbers().y], [signature[:32], signature[32:]]
    else:
        raise ValueError("the key is not for P-256, or for RSA with the exponent 65537")
    at, digits = find_claim(decoded(signed.split(b".")[1]), options.claim)
    return Inputs("jwt.spc", defines, {"key": numbers, "least": options.least, "nonce": options.nonce},
                  {"token": list(signed.ljust(options.size, b"\0")), "length": len(signed), "at": at, "digits": digits,
                   "signature": [int.from_bytes(part, "big") for part in parts]})


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("key", type=Path)
    parser.add_argument("token", type=Path)
    parser.add_argument("--claim", default="age")
    parser.add_argument("--least", type=int, required=True)
    parser.add_argument("--nonce", type=int, required=True)
    parser.add_argument("--size", type=int, default=1024)
    write_inputs(parser, token_inputs)
