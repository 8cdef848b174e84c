"""A table of machine and time pairs, without a size above it."""

import numpy as np

from flowshop_cli.formats.table.framing import Framed
from flowshop_cli.formats.table.grid import Grid, counts_up


def times_of_pairs(framed: Framed) -> Grid | None:
    """Rows such as `0 5 1 9`, in which every other number counts the machines."""
    grid = framed.grid
    if framed.titled or grid.width % 2 or not grid.numeric.all():
        return None
    routes = grid.part(columns=slice(0, None, 2))
    route = _sorted_counts(routes.row(0))
    if routes.codes.size < 6 or min(routes.codes.shape) < 2 or not counts_up(route, (0, 1)):
        return None
    if (np.sort(routes.codes) != np.sort(routes.codes[0])).any():
        return None
    if (astray := (routes.codes != routes.codes[0]).any(axis=1)).any() or route != routes.row(0):
        if routes.width == 2 and grid.height < 8:
            return None  # small times, more likely
        message = "this is a job shop, not a flow shop: its jobs take the machines in other orders"
        raise grid.error(message, int(astray.argmax()))
    return grid.part(columns=slice(1, None, 2))


def _sorted_counts(texts: list[str]) -> list[str]:
    return sorted(texts, key=lambda text: (len(text), text))
