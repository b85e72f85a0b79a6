"""The four hashes in plain Python. Those that hashlib lacks are written out, and checked against published digests."""
import hashlib
from functools import reduce
from operator import xor


def rotated(word, n, width):
    return (word << n | word >> (width - n)) % 2**width


def keccak_f(lanes):
    register = 1
    for _ in range(24):
        columns = [reduce(xor, (lanes[x, y] for y in range(5))) for x in range(5)]
        lanes = {(x, y): lane ^ columns[x - 1] ^ rotated(columns[(x + 1) % 5], 1, 64) for (x, y), lane in lanes.items()}
        moved, x, y = {(0, 0): lanes[0, 0]}, 1, 0
        for t in range(24):
            moved[y, (2 * x + 3 * y) % 5] = rotated(lanes[x, y], (t + 1) * (t + 2) // 2 % 64, 64)
            x, y = y, (2 * x + 3 * y) % 5
        lanes = {(x, y): lane ^ (~moved[(x + 1) % 5, y] & moved[(x + 2) % 5, y]) for (x, y), lane in moved.items()}
        for j in range(7):
            lanes[0, 0] ^= (register & 1) << (2**j - 1)
            register = register << 1 ^ (register >> 7) * 0x171
    return lanes


def sponge(message, suffix):
    padded = bytearray(message + bytes([suffix]) + bytes(135 - len(message) % 136))
    padded[-1] |= 0x80
    lanes = {(x, y): 0 for x in range(5) for y in range(5)}
    for start in range(0, len(padded), 136):
        for i in range(17):
            lanes[i % 5, i // 5] ^= int.from_bytes(padded[start + 8 * i:start + 8 * i + 8], "little")
        lanes = keccak_f(lanes)
    return b"".join(lanes[x, 0].to_bytes(8, "little") for x in range(4))


IV = [0x6A09E667, 0xBB67AE85, 0x3C6EF372, 0xA54FF53A, 0x510E527F, 0x9B05688C, 0x1F83D9AB, 0x5BE0CD19]
CHUNK_START, CHUNK_END, PARENT, ROOT = 1, 2, 4, 8


def compress(chaining, block, counter, flags):
    m = [int.from_bytes(block[4 * i:4 * i + 4], "little") for i in range(16)]
    v = [int.from_bytes(chaining[4 * i:4 * i + 4], "little") for i in range(8)] + IV[:4] + [counter, 0, len(block), flags]
    for _ in range(7):
        for g in range(8):
            a, b, c, d = (4 * row + (g + row * (g // 4)) % 4 for row in range(4))
            for word, first, second in ((m[2 * g], 16, 12), (m[2 * g + 1], 8, 7)):
                v[a] = (v[a] + v[b] + word) % 2**32
                v[d] = rotated(v[d] ^ v[a], 32 - first, 32)
                v[c] = (v[c] + v[d]) % 2**32
                v[b] = rotated(v[b] ^ v[c], 32 - second, 32)
        m = [m[i] for i in (2, 6, 3, 10, 7, 0, 4, 13, 1, 11, 12, 5, 9, 14, 15, 8)]
    return b"".join((v[i] ^ v[i + 8]).to_bytes(4, "little") for i in range(8))


def blake3(message, chunk=0, root=ROOT):
    chaining = b"".join(word.to_bytes(4, "little") for word in IV)
    if len(message) > 1024:
        left = 1 << ((len(message) - 1).bit_length() - 1)
        children = blake3(message[:left], chunk, 0) + blake3(message[left:], chunk + left // 1024, 0)
        return compress(chaining, children, 0, PARENT | root)
    for start in range(0, max(len(message), 1), 64):
        flags = (start == 0) * CHUNK_START | (start + 64 >= len(message)) * (CHUNK_END | root)
        chaining = compress(chaining, message[start:start + 64], chunk, flags)
    return chaining


def pattern(length):
    """The messages of BLAKE3's test vectors."""
    return bytes(i % 251 for i in range(length))


HASHES = {
    "sha2_256": lambda message: hashlib.sha256(message).digest(),
    "sha3_256": lambda message: hashlib.sha3_256(message).digest(),
    "keccak256": lambda message: sponge(message, 0x01),
    "blake3": blake3,
}

assert all(sponge(pattern(n), 0x06) == hashlib.sha3_256(pattern(n)).digest() for n in (0, 135, 136, 300))
assert HASHES["keccak256"](b"").hex() == "c5d2460186f7233c927e7db2dcc703c0e500b653ca82273b7bfad8045d85a470"
assert all(blake3(pattern(n)).hex() == digest for n, digest in {
    0: "af1349b9f5f9a1a6a0404dea36dcc9499bcb25c9adc112b7cc9a93cae41f3262",
    1: "2d3adedff11b61f14c886e35afa036736dcd87a74d27b5c1510225d0f592e213",
    1024: "42214739f095a406f3fc83deb889744ac00df831c10daa55189b5d121c855af7",
    1025: "d00278ae47eb27b34faecf67b4fe263f82d5412916c1ffd97c8cb7fb814b8444",
    3073: "7124b49501012f81cc7f11ca069ec9226cecb8a2c850cfe644e327d22d3e1cd3",
    5121: "628bd2cb2004694adaab7bbd778a25df25c47b9d4155a55f8fbd79f2fe154cff",
}.items())
