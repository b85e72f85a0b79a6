"""Poseidon, Poseidon2 and Merkle paths in plain Python, with the values that std.poseidon and std.merkle give."""
import functools
import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

BN254 = 0x30644E72E131A029B85045B68181585D2833E84879B9709143E1F593F0000001
GOLDILOCKS = 2**64 - 2**32 + 1

Vector = list[int]
Digest = TypeVar("Digest")


def grain(p: int, width: int, partial_rounds: int) -> Iterator[int]:
    """The numbers of p's length from which the papers draw their constants."""
    state = [int(bit) for bit in f"010000{p.bit_length():012b}{width:012b}{8:010b}{partial_rounds:010b}" + "1" * 30]

    def shift() -> int:
        state.append(state[62] ^ state[51] ^ state[38] ^ state[23] ^ state[13] ^ state[0])
        del state[0]
        return state[-1]

    def next_bit() -> int:
        while not shift():
            shift()
        return shift()

    for _ in range(160):
        shift()
    while True:
        yield int("".join(str(next_bit()) for _ in range(p.bit_length())), 2)


def draw(numbers: Iterator[int], p: int, counts: Sequence[int]) -> list[Vector]:
    return [list(itertools.islice((x for x in numbers if x < p), count)) for count in counts]


def times(matrix: list[Vector], vector: Vector, p: int) -> Vector:
    return [sum(map(int.__mul__, row, vector)) % p for row in matrix]


@functools.cache
def poseidon_constants(width: int) -> tuple[list[Vector], list[Vector]]:
    partial_rounds = [56, 57, 56, 60, 60, 63, 64, 63, 60, 66, 60, 65, 70, 60, 64, 68][width - 2]
    numbers = grain(BN254, width, partial_rounds)
    rounds = draw(numbers, BN254, [width] * (8 + partial_rounds))
    xs, ys = (list(itertools.islice(numbers, width)) for _ in range(2))
    return rounds, [[pow(x + y, -1, BN254) for y in ys] for x in xs]


def poseidon(inputs: Vector) -> int:
    state = [0, *inputs]
    rounds, matrix = poseidon_constants(len(state))
    for number, added in enumerate(rounds):
        boxes = 1 if 4 <= number < len(rounds) - 4 else len(state)
        state = [x + c for x, c in zip(state, added)]
        state = times(matrix, [pow(x, 5, BN254) for x in state[:boxes]] + state[boxes:], BN254)
    return state[0]


@functools.cache
def poseidon2_constants() -> tuple[list[Vector], list[Vector], Vector]:
    half = pow(2, -1, GOLDILOCKS)
    matrix = [[[2, 3, 1, 1][(j - i) % 4] * (1 + (i // 4 == j // 4)) for j in range(8)] for i in range(8)]
    rounds = draw(grain(GOLDILOCKS, 8, 22), GOLDILOCKS, [8] * 4 + [1] * 22 + [8] * 4)
    return rounds, matrix, [-2, 1, 2, half, 3, -half, -3, -4]


def poseidon2(state: Vector) -> Vector:
    """The permutation of 8 elements of Goldilocks."""
    rounds, matrix, diagonal = poseidon2_constants()
    state = times(matrix, state, GOLDILOCKS)
    for added in rounds:
        if len(added) == 1:
            state[0] = (state[0] + added[0])**7
            total = sum(state)
            state = [(total + d * x) % GOLDILOCKS for d, x in zip(diagonal, state)]
        else:
            state = times(matrix, [(x + c)**7 % GOLDILOCKS for x, c in zip(state, added)], GOLDILOCKS)
    return state


def poseidon2_hash(four: Vector) -> Vector:
    return poseidon2(four + [0] * 4)[:4]


def poseidon2_compress(left: Vector, right: Vector) -> Vector:
    return [(y + x) % GOLDILOCKS for y, x in zip(poseidon2(left + right), left)]


def merkle_levels(join: Callable[[Digest, Digest], Digest], leaves: list[Digest], zero: Digest,
                  depth: int) -> list[list[Digest]]:
    """From the leaves to the root. Each level but the last is filled up to an even length."""
    levels = [list(leaves)]
    for _ in range(depth):
        level = levels[-1]
        level += [zero] * (len(level) % 2)
        levels.append([join(left, right) for left, right in zip(level[::2], level[1::2])])
    return levels


def siblings_of(levels: list[list[Digest]], index: int) -> list[Digest]:
    return [level[(index >> height) ^ 1] for height, level in enumerate(levels[:-1])]


def path_root(join: Callable[[Digest, Digest], Digest], node: Digest, index: int, siblings: list[Digest]) -> Digest:
    for height, sibling in enumerate(siblings):
        node = join(sibling, node) if index >> height & 1 else join(node, sibling)
    return node
