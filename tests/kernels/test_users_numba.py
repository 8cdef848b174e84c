"""Our listeners hear of all that Numba compiles, and must leave a user's own code alone."""

import numba
import numpy as np
import pytest
from numba.experimental import jitclass

from flowshop_cli.kernels import jit


@pytest.fixture
def announcements(monkeypatch):
    made = []
    monkeypatch.setattr(jit, "announce", lambda: made.append("compiling"))
    return made


def test_a_jitclass_compiles(announcements):
    @jitclass([("count", numba.int64)])
    class Counter:
        def __init__(self):
            self.count = 3

    assert (Counter().count, announcements) == (3, [])


@pytest.mark.parametrize("module", [None, "flowshop_cli.kernels_of_mine"])
def test_a_function_of_any_module_compiles(announcements, module):
    def double(number):
        return 2 * number

    function = numba.njit(double)
    double.__module__ = module
    assert (function(4), announcements) == (8, [])


def test_a_ufunc_compiles(announcements):
    double = numba.vectorize(lambda number: 2 * number)
    assert (double(np.arange(3)).tolist(), announcements) == ([0, 2, 4], [])
