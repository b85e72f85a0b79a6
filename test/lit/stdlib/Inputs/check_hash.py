"""check_hash.py FIELD HASH FOLDER: compares one of the library's hashes with the reference, at the edges of its padding.

Each fixed length is a circuit of its own, so those go to `spc test`. Private lengths are one batch, which is proved.
"""
import subprocess
import sys
from pathlib import Path

from reference_hashes import HASHES, pattern

SPONGE = ([0, 1, 134, 135, 136, 137], [0, 1, 7, 8, 134, 135, 136, 137, 270, 271, 272])
# For each hash, its fixed lengths and its private ones.
LENGTHS = {
    "sha2_256": ([0, 1, 55, 56, 63, 64, 65, 119, 120], list(range(129))),
    "sha3_256": SPONGE,
    "keccak256": ([0, 135], SPONGE[1]),
    "blake3": ([0, 1, 63, 64, 65, 1023, 1024, 1025],
               [0, 1, 63, 64, 65, 128, 129, 960, 961, 1023, 1024, 1025, 2048, 2049, 3072, 3073, 4096, 4097, 4161]),
}

field, name, folder = sys.argv[1], sys.argv[2], Path(sys.argv[3])
is_binary = field == "binary(1)"
reference, (fixed, private) = HASHES[name], LENGTHS[name]
if name == "blake3" and not is_binary:
    private = [0, 1, 64, 65, 1024, 1025, 2048, 2049]  # A bit takes a whole element here.
header = f"import std.blake3;\nimport std.keccak;\nimport std.sha256;\nfield {field};\n"
folder.mkdir(exist_ok=True)


def spelt(data):
    return [[byte >> k & 1 for k in range(8)] for byte in data] if is_binary else list(data)


def sizes(*extents):
    return [*extents, 8] if is_binary else list(extents)


def test(n):
    message = f"witness message{sizes(n)} = {spelt(pattern(n))};" if n > 0 else "let message = [];"
    return f'test "{n} bytes" {{\n{message}\nassert {name}(message) == {spelt(reference(pattern(n)))};\n}}\n'


(folder / "fixed.spc").write_text(header + "".join(map(test, fixed)))
subprocess.run(["spc", "test", folder / "fixed.spc"], check=True)

count, room = len(private), max(private)
messages = [pattern(j + room)[j:] for j in range(count)]
(folder / "private.spc").write_text(header + f"""
witness messages{sizes(count, room)};
witness lengths{[count, 16] if is_binary else [count]};
output digests = {name}_prefix(messages, lengths);
output whole = {name}(messages[0..2]);
""")
(folder / "messages").write_bytes(b"".join(messages))
lengths = [[n >> k & 1 for k in range(16)] for n in private] if is_binary else private
subprocess.run(["spc", "run", "private.spc", "messages=messages", f"lengths={lengths}", "--format", "messages=bytes", "--quiet",
                "--out", "digests=digests", "--format", "digests=hex", "--out", "whole=whole", "--format", "whole=hex"],
               check=True, cwd=folder)
for n, message, digest in zip(private, messages, (folder / "digests").read_text().split(), strict=True):
    assert digest == reference(message[:n]).hex(), f"the private length {n}"
assert (folder / "whole").read_text().split() == [reference(message).hex() for message in messages[:2]]
