"""sign.py KIND NAME [PAYLOAD]: makes a key of that kind, and signs with it.

It writes NAME.pem, and either NAME.txt and NAME.sig, or with a payload the token NAME.jwt.
"""
import base64
import sys
from pathlib import Path

from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa, utils

kind, name, *payload = sys.argv[1:]
if kind.isdigit():
    key, scheme = rsa.generate_private_key(65537, int(kind)), [padding.PKCS1v15(), hashes.SHA256()]
else:
    key, scheme = ec.generate_private_key(getattr(ec, kind)()), [ec.ECDSA(hashes.SHA256())]
Path(name + ".pem").write_bytes(
    key.public_key().public_bytes(serialization.Encoding.PEM, serialization.PublicFormat.SubjectPublicKeyInfo))


def encoded(data):
    return base64.urlsafe_b64encode(data).rstrip(b"=")


if payload:
    signed = encoded(b'{"alg":"%s256"}' % (b"RS" if kind.isdigit() else b"ES")) + b"." + encoded(payload[0].encode())
    signature = key.sign(signed, *scheme)
    if not kind.isdigit():
        signature = b"".join(part.to_bytes(32, "big") for part in utils.decode_dss_signature(signature))
    Path(name + ".jwt").write_bytes(signed + b"." + encoded(signature) + b"\n")
else:
    Path(name + ".txt").write_bytes(b"A message.\n")
    Path(name + ".sig").write_bytes(key.sign(b"A message.\n", *scheme))
