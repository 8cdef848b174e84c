"""What may follow the times: Ruiz and Stützle's (2008) setups, dates and weights."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.formats.lines import Lines

NONE = -1


def read_sections(lines: Lines, jobs: int, machines: int) -> dict[str, Any]:
    """Keyword arguments for an `Instance`."""
    extra: dict[str, Any] = {}
    while True:
        if "setups" not in extra and lines.take_if("SSD:?"):
            extra["setups"] = _read_setups(lines, jobs, machines)
        elif "due" not in extra and lines.take_if("Reldue:?"):
            extra |= _read_dates(lines, jobs)
        # Some course files end in a lower bound, which cannot be checked and is not used.
        elif not lines.take_if(r"LB:?\s+[0-9.]+"):
            return extra


def _read_setups(lines: Lines, jobs: int, machines: int) -> NDArray[Any]:
    following = lines.peek()
    first = int(following is not None and following.text.upper().rstrip(":") == "M1")
    matrices = []
    for machine in range(first, first + machines):
        if not lines.take_if(f"M{machine}:?"):
            expected = f"'M{machine}' and that machine's setups"
            line = lines.take(expected)
            raise lines.error(line, f"expected {expected}, found {line.quoted}")
        rows = lines.take_rows(jobs, jobs, f"M{machine}'s setups after job {{}}")
        matrix = lines.numbers(rows, missing=NONE)
        np.fill_diagonal(matrix, 0)
        if (matrix < 0).any():
            raise lines.error(rows[np.argwhere(matrix < 0)[0, 0]], "a setup cannot be negative")
        matrices.append(matrix)
    return np.stack(matrices)


def _read_dates(lines: Lines, jobs: int) -> dict[str, Any]:
    what = "the release date, due date, earliness weight and tardiness weight of job {}"
    release, due, early, late = lines.numbers(lines.take_rows(jobs, 4, what), missing=NONE).T
    return {
        "release": np.where(release == NONE, 0, release),
        "due": due,
        "earliness_weights": np.where(early == NONE, 1, early),
        "weights": np.where(late == NONE, 1, late),
    }
