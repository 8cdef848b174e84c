"""Whole commands as a user runs them: start-up, compilation and the main experiment."""

import sys
import tempfile
from collections.abc import Iterator

from benchmarks.measure import FLOWSHOP, Measurement, run_command, side_by_side


def measure() -> Iterator[Measurement]:
    with tempfile.TemporaryDirectory() as cache:
        ours, imports, ratio = side_by_side(
            lambda: run_command(FLOWSHOP, "solve", "ta001", "--method", "neh", cache=cache),
            lambda: run_command(sys.executable, "-c", "import numpy, typer, rich.table"),
        )
        yield Measurement(
            "solve ta001 --method neh, against its imports",
            f"{ratio:.2f} times ({ours:.2f} against {imports:.2f} s)",
            "at most 2 times",
            ratio <= 2,
        )

    with tempfile.TemporaryDirectory() as cache:
        seconds, megabytes = run_command(FLOWSHOP, "bench", "taillard", "--out", cache, cache=cache)
    yield Measurement(
        "bench configs/taillard.yaml, with compilation",
        f"{seconds:.0f} s, {megabytes:.0f} MB",
        "under 60 s and 500 MB",
        seconds < 60 and megabytes < 500,
    )
