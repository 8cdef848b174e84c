"""SplitMix64 (Steele, Lea and Flood 2014): a stream that no library upgrade can change."""

import numpy as np

from flowshop_cli.kernels.jit import inlined
from flowshop_cli.kernels.simd.lanes import Array

_INCREMENT = np.uint64(0x9E3779B97F4A7C15)
_FIRST_MIX = np.uint64(0xBF58476D1CE4E5B9)
_SECOND_MIX = np.uint64(0x94D049BB133111EB)


def new_stream(seed: int) -> Array:
    return np.array([seed], np.uint64)


@inlined
def next_bits(stream: Array) -> np.uint64:
    stream[0] += _INCREMENT
    bits: np.uint64 = stream[0]
    bits = (bits ^ (bits >> np.uint64(30))) * _FIRST_MIX
    bits = (bits ^ (bits >> np.uint64(27))) * _SECOND_MIX
    return bits ^ (bits >> np.uint64(31))


@inlined
def below(stream: Array, count: int) -> int:
    """Returns a whole number from 0 to `count` - 1, for counts under 2**31."""
    return int(np.int64(next_bits(stream) >> np.uint64(32)) * count >> 32)


@inlined
def uniform(stream: Array) -> float:
    """Returns a number in [0, 1)."""
    return float(next_bits(stream) >> np.uint64(11)) / 2.0**53


@inlined
def shuffle(stream: Array, values: Array) -> None:
    for last in range(len(values) - 1, 0, -1):
        other = np.uintp(below(stream, last + 1))
        values[last], values[other] = values[other], values[last]
