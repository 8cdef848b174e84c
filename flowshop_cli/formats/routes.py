"""The machine numbers in rows of (machine, time) pairs, whether in a text or in a table."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.wording import quote

PAIRS = "machine and time pairs"


class RouteFault(NamedTuple):
    job: int
    message: str


def is_route(words: list[str]) -> bool:
    """Returns whether the words number the machines or jobs, from 0 or 1 and in any order."""
    return any(set(words) == set(map(str, range(first, first + len(words)))) for first in (0, 1))


def route_fault(routes: NDArray[Any]) -> RouteFault | None:
    """Finds the first job that does not take the machines in turn. `routes` has a row per job."""
    expected = np.arange(routes.shape[1]) + int(routes[0].min() > 0)
    for job in np.flatnonzero((routes != expected).any(axis=1)).tolist():
        route = quote(" ".join(f"{float(machine):g}" for machine in routes[job]))
        order = f"{expected[0]} to {expected[-1]}"
        if sorted(routes[job]) == expected.tolist() and (routes != routes[0]).any():
            return RouteFault(
                job,
                f"this is a job shop, not a flow shop: job {job + 1} visits the machines in the"
                f" order {route}, and in a flow shop every job takes them from {order}",
            )
        message = f"expected the machines {order} in turn, each before its time, found {route}"
        return RouteFault(job, message)
    return None
