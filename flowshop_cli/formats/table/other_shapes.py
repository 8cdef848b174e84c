"""Tables that do not have a column for each machine: pairs, and lists of operations."""

from itertools import combinations

import numpy as np

from flowshop_cli.formats import vocabulary
from flowshop_cli.formats.table.framing import Framed
from flowshop_cli.formats.table.grid import Grid, counts_up
from flowshop_cli.formats.table.treatment import Treatment, advice

_MOST_LEADING_COLUMNS = 5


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


def refuse_list_of_operations(framed: Framed, treatment: Treatment) -> None:
    body, titles = framed.body, framed.titles or [""] * framed.grid.width
    for pair in combinations(range(min(body.width - 1, _MOST_LEADING_COLUMNS)), 2):
        if any(treatment.role(body.column_key(column), titles[column]) for column in pair):
            continue
        distinct = [set(body.column(column)) for column in pair]
        kinds = {vocabulary.kind_under(titles[column]) for column in pair}
        by_titles = kinds == {"jobs", "machines"} and max(map(len, distinct)) < body.height
        if by_titles or _names_each_operation_once(body, pair, distinct):
            options = advice(body.column_key(pair[1]), "times", "ignore")
            raise body.error(
                "this has a row for each operation. Pivot it to a row for each job and a column"
                f" for each machine or, if it is that, use {options}.",
                column=pair[1],
            )


def _names_each_operation_once(body: Grid, pair: tuple[int, int], distinct: list[set[str]]) -> bool:
    sizes = list(map(len, distinct))
    if min(sizes) < 2 or sizes[0] * sizes[1] != body.height or body.width > _MOST_LEADING_COLUMNS:
        return False
    labelling = (
        body.worded[:, column].all() or counts_up(_sorted_counts(list(texts)))
        for column, texts in zip(pair, distinct, strict=True)
    )
    return all(labelling) and len(np.unique(body.codes[:, pair], axis=0)) == body.height


def _sorted_counts(texts: list[str]) -> list[str]:
    return sorted(texts, key=lambda text: (len(text), text))
