"""A row per job of (machine, time) pairs: OR-Library's layout, which VRF's files share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.formats.notation import is_count
from flowshop_cli.formats.routes import is_route, route_fault
from flowshop_cli.formats.text.header import Header
from flowshop_cli.formats.text.lines import Line, Lines
from flowshop_cli.wording import some


def looks_like_pairs(line: Line, machines: int) -> bool:
    return len(line.words) == 2 * machines and is_route(line.words[::2])


def jobs_with_skips(lines: Lines, header: Header) -> list[int]:
    """Returns the jobs that leave out machines, if all rows are pairs whose machines rise."""
    widths = lines.widths(header.jobs)
    if (
        len(widths) < header.jobs
        or any(width % 2 or width > 2 * header.machines for width in widths)
        or len(set(widths)) == 1
    ):
        return []
    for route in (line.words[::2] for at in range(header.jobs) if (line := lines.peek(at))):
        numbers = [int(word) for word in route if is_count(word) and int(word) <= header.machines]
        if len(numbers) < len(route) or numbers != sorted(set(numbers)):
            return []
    return [job for job, width in enumerate(widths, 1) if width < 2 * header.machines]


def read_pairs_with_skips(lines: Lines, header: Header, short: list[int]) -> NDArray[Any]:
    rows = [lines.take("") for _ in range(header.jobs)]
    if not lines.options.allow_blanks:
        jobs = f"job {short[0]} leaves" if len(short) == 1 else f"jobs {some(short)} leave"
        raise lines.question(
            rows[short[0] - 1],
            f"{jobs} out a machine. Write it with the time 0, or use --allow-blanks. With --shop"
            " bypass, a job then passes it by.",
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
    rows = lines.take_rows(header.jobs, 2 * header.machines, "the machines and times of job {}")
    numbers = lines.numbers(rows)
    if fault := route_fault(numbers[:, ::2]):
        raise lines.error(rows[fault.job], fault.message)
    return numbers[:, 1::2]
