"""A connection to the prover or the oracle of an `ipcp` executable, as docs/ipcp-wire.md describes it.

It serves any program over a prime field with --extension 1.
"""
import socket
import struct
import time
from collections.abc import Sequence
from typing import Any

HELLO, READY, QUERY, VALUES, CHALLENGE, DONE, STOP = 0, 1, 4, 5, 6, 7, 8
HEADER = struct.Struct("<6sBBIIII")

Info = dict[str, Any]


def connect(address: str, seconds: float = 30) -> socket.socket:
    """Waits for a party that may start later than we do."""
    deadline = time.monotonic() + seconds
    while True:
        if address.startswith("tcp:"):
            host, _, port = address.removeprefix("tcp:").rpartition(":")
            link = socket.socket()
            link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            failure = link.connect_ex((host or "127.0.0.1", int(port)))
        else:
            link = socket.socket(socket.AF_UNIX)
            failure = link.connect_ex(address)
        if not failure:
            link.settimeout(seconds)
            return link
        link.close()
        if time.monotonic() > deadline:
            raise ConnectionError(f"nothing listens on {address}")
        time.sleep(0.002)


class Link:
    def __init__(self, address: str, info: Info, hello: str, repetitions: int = 0) -> None:
        """`info` is what `EXE info --json` prints."""
        self.prime, self.width, self.one = int(info["field_size"]), int(info["word_bytes"]), int(info["stored_one"])
        with connect(address) as link:
            self.stream = link.makefile("rwb")
        self.send(HELLO, text=hello, repetition=repetitions)
        self.receive(READY, 0)

    def send(self, kind: int, values: Sequence[int] = (), text: str = "", repetition: int = 0, oracle: int = 0) -> None:
        self.stream.write(HEADER.pack(b"spcipc", 1, kind, repetition, oracle, len(values), len(text)))
        for value in values:
            self.stream.write((value * self.one % self.prime).to_bytes(self.width, "little"))
        self.stream.write(text.encode())
        self.stream.flush()

    def receive(self, wanted_kind: int, wanted_count: int) -> list[int]:
        _, _, kind, _, _, count, length = HEADER.unpack(self.read(HEADER.size))
        if kind == STOP:
            raise ConnectionError(f"the other party stopped: {self.read(count * self.width + length).decode()}")
        if (kind, count, length) != (wanted_kind, wanted_count, 0):
            raise ConnectionError("the other party sent a frame that the protocol does not have next")
        words = [int.from_bytes(self.read(self.width), "little") for _ in range(count)]
        return [word * pow(self.one, -1, self.prime) % self.prime for word in words]

    def read(self, size: int) -> bytes:
        data = self.stream.read(size)
        if len(data) < size:
            raise ConnectionError("the connection was lost")
        return data

    def close(self, reason: str = "") -> None:
        """With a reason, it tells the prover that we reject."""
        self.send(STOP if reason else DONE, text=reason)
        self.stream.close()
