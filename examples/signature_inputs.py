#!/usr/bin/env python3
"""Turns a public key, a message and its SHA-256 signature into the inputs of rsa.spc or ecdsa.spc.

The key is a PEM public key or certificate. The signature is as `openssl dgst -sha256 -sign` writes it, which for
ECDSA is DER. This prints the options to build the program with. It does not check the signature: the proof does.
"""
import argparse
import hashlib
import json
import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from cryptography import exceptions, x509
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa, utils

CURVES = {"secp256r1": "p256", "secp256k1": "secp256k1"}
Tables = dict[str, int | list[int]]


@dataclass
class Inputs:
    program: str
    defines: dict[str, object]
    public: Tables
    private: Tables

    @property
    def options(self) -> list[str]:
        return [word for name, value in self.defines.items() for word in ("-D", f"{name}={value}")]


def load_key(pem: bytes) -> object:
    try:
        if b"BEGIN CERTIFICATE" in pem:
            return x509.load_pem_x509_certificate(pem).public_key()
        return serialization.load_pem_public_key(pem)
    except (ValueError, exceptions.UnsupportedAlgorithm):
        raise ValueError("the key is no public key or certificate in PEM; `openssl pkey -pubout` gives one") from None


def inputs_for(pem: bytes, message: bytes, signature: bytes) -> Inputs:
    """Raises ValueError if they cannot be put as inputs."""
    key, digest = load_key(pem), int.from_bytes(hashlib.sha256(message).digest(), "big")
    if isinstance(key, rsa.RSAPublicKey):
        if len(signature) != (key.key_size + 7) // 8:
            raise ValueError(f"a signature under this key has {(key.key_size + 7) // 8} bytes, not {len(signature)}")
        return Inputs("rsa.spc", {"bits": key.key_size, "exponent": key.public_numbers().e},
                      {"modulus": key.public_numbers().n, "digest": digest}, {"signature": int.from_bytes(signature, "big")})
    if not isinstance(key, ec.EllipticCurvePublicKey) or key.curve.name not in CURVES:
        raise ValueError("the key is not for RSA, P-256 or secp256k1")
    try:
        r, s = utils.decode_dss_signature(signature)
    except ValueError:
        raise ValueError("the signature is not an ECDSA signature in DER") from None
    point = key.public_numbers()
    return Inputs("ecdsa.spc", {"curve": CURVES[key.curve.name]}, {"key_x": point.x, "key_y": point.y, "digest": digest}, {"r": r, "s": s})


def write_json(path: Path, tables: Tables, mode: int) -> None:
    """Long integers go as strings, which every reader of JSON keeps exact."""
    texts = {name: [str(entry) for entry in table] if isinstance(table, list) else str(table) for name, table in tables.items()}
    with open(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, mode), "w") as file:
        print(json.dumps(texts), file=file)


def write_inputs(parser: argparse.ArgumentParser, make: Callable[[argparse.Namespace], Inputs]) -> None:
    parser.add_argument("--prover", type=Path, required=True, help="gets all the inputs, with the signature")
    parser.add_argument("--verifier", type=Path, required=True, help="gets the public ones")
    options = parser.parse_args()
    try:
        inputs = make(options)
        write_json(options.prover, inputs.public | inputs.private, 0o600)
        write_json(options.verifier, inputs.public, 0o666)
    except (OSError, ValueError) as fault:
        parser.exit(2, f"{parser.prog}: error: {fault}\n")
    print(inputs.program, *inputs.options)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("key", "message", "signature"):
        parser.add_argument(name, type=Path)
    write_inputs(parser, lambda given: inputs_for(given.key.read_bytes(), given.message.read_bytes(), given.signature.read_bytes()))


if __name__ == "__main__":
    main()
