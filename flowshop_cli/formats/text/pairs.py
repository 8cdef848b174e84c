"""A row per job of (machine, time) pairs: OR-Library's layout, which VRF's files share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.formats.text.header import Header
from flowshop_cli.formats.text.lines import Line, Lines
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.wording import quote

NAME = "machine and time pairs"


def looks_like_pairs(line: Line, machines: int) -> bool:
    """Whether every other word numbers the machines, from 0 or 1 and in any order."""
    labels = line.words[::2]
    if len(line.words) != 2 * machines:
        return False
    return any(set(labels) == set(map(str, range(first, first + machines))) for first in (0, 1))


def read_pairs(lines: Lines, header: Header) -> NDArray[Any]:
    rows = lines.take_rows(header.jobs, 2 * header.machines, "the machines and times of job {}")
    numbers = lines.numbers(rows)
    routes = numbers[:, ::2]
    expected = np.arange(header.machines) + int(routes[0].min() > 0)
    astray = np.flatnonzero((routes != expected).any(axis=1))
    if astray.size:
        raise _route_error(lines, rows, routes, int(astray[0]), expected.tolist())
    return numbers[:, 1::2]


def _route_error(
    lines: Lines, rows: list[Line], routes: NDArray[Any], job: int, expected: list[int]
) -> InputError:
    route = quote(" ".join(rows[job].words[::2]))
    order = f"{expected[0]} to {expected[-1]}"
    if sorted(routes[job]) == expected and (routes != routes[0]).any():
        return lines.error(
            rows[job],
            f"this is a job shop, not a flow shop: job {job + 1} visits the machines in the order"
            f" {route}, and in a flow shop every job takes them from {order}",
        )
    return lines.error(
        rows[job], f"expected the machines {order} in turn, each before its time, found {route}"
    )
