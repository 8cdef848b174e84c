"""Paths and random shops for the tests."""

import csv
import sys
from pathlib import Path

import numpy as np
from hypothesis import strategies as st

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared"
COMMAND = [sys.executable, "-m", "flowshop_cli"]


def table(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@st.composite
def matrices(draw, jobs=None, machines=None, highest=None):
    """Small ranges give ties and zeros, and large ones need each integer width."""
    shape = (
        draw(st.integers(1, 8) if jobs is None else jobs),
        draw(st.integers(1, 6) if machines is None else machines),
    )
    top = draw(st.sampled_from([0, 1, 3, 99, 10**5, 10**13]) if highest is None else highest)
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    return rng.integers(0, top + 1, shape).tolist()
