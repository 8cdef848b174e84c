"""A row per job of (machine, time) pairs: OR-Library's layout, which VRF's files share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.formats.notation import is_count
from flowshop_cli.formats.text.header import Header
from flowshop_cli.formats.text.lines import Line, Lines
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.wording import quote, some

NAME = "machine and time pairs"


def looks_like_pairs(line: Line, machines: int) -> bool:
    """Whether every other word numbers the machines, from 0 or 1 and in any order."""
    labels = line.words[::2]
    if len(line.words) != 2 * machines:
        return False
    return any(set(labels) == set(map(str, range(first, first + machines))) for first in (0, 1))


def skips_machines(lines: Lines, header: Header) -> bool:
    return bool(_short_rows(lines, header))


def _short_rows(lines: Lines, header: Header) -> list[int]:
    """The jobs that leave out machines, if all rows are pairs whose machines rise."""
    widths = lines.widths(header.jobs)
    if (
        len(widths) < header.jobs
        or any(one % 2 or one > 2 * header.machines for one in widths)
        or len(set(widths)) == 1
    ):
        return []
    for route in (line.words[::2] for at in range(header.jobs) if (line := lines.peek(at))):
        numbers = [int(word) for word in route if is_count(word) and int(word) <= header.machines]
        if len(numbers) < len(route) or numbers != sorted(set(numbers)):
            return []
    return [job for job, width in enumerate(widths, 1) if width < 2 * header.machines]


def _with_skips(lines: Lines, header: Header, short: list[int]) -> NDArray[Any]:
    rows = [lines.take("") for _ in range(header.jobs)]
    if not lines.options.allow_blanks:
        raise lines.question(
            rows[short[0] - 1],
            f"{'job' if len(short) == 1 else 'jobs'} {some(short)} leave{'s' * (len(short) == 1)}"
            " out a machine. Write it with the time 0, or use"
            " --allow-blanks. With --shop bypass, a job then passes it by.",
            {"allow_blanks": True},
        )
    machines = [list(map(int, row.words[::2])) for row in rows]
    first = min(min(route[0] for route in machines), 1)
    times = np.zeros((header.jobs, header.machines), object)
    for job, (row, route) in enumerate(zip(rows, machines, strict=True)):
        if route[-1] - first >= header.machines:
            raise lines.error(
                row,
                f"expected machines from {first} to {first + header.machines - 1}, found"
                f" {route[-1]}",
            )
        times[job, np.array(route) - first] = lines.numbers([row])[0, 1::2].tolist()
    return times


def read_pairs(lines: Lines, header: Header) -> NDArray[Any]:
    if short := _short_rows(lines, header):
        return _with_skips(lines, header, short)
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
