from collections import Counter

import numba
import numpy as np

from flowshop_cli.kernels import rng


def test_the_stream_is_splitmix64():
    def plain(state):
        state = (state ^ state >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        state = (state ^ state >> 27) * 0x94D049BB133111EB % 2**64
        return state ^ state >> 31

    draw, stream = numba.njit(lambda stream: rng.next_bits(stream)), rng.new_stream(0)
    drawn = [draw(stream) for _ in range(50)]
    assert drawn[0] == 0xE220A8397B1DCDAF  # the published first output for seed 0
    assert drawn == [plain(step * 0x9E3779B97F4A7C15 % 2**64) for step in range(1, 51)]


def test_shuffles_are_uniform():
    shuffle, stream = numba.njit(lambda *both: rng.shuffle(*both)), rng.new_stream(1)
    seen = Counter()
    for _ in range(6000):
        shuffle(stream, values := np.arange(3))
        seen[tuple(values)] += 1
    assert len(seen) == 6
    assert all(900 < count < 1100 for count in seen.values())
