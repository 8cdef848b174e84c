"""Whether a table's rows are jobs or machines."""

from contextlib import suppress

import numpy as np

from flowshop_cli.formats.labels import (
    is_total,
    kind_of,
    kind_under,
    place_in_series,
    role_of,
)
from flowshop_cli.formats.options import ReadOptions, Rows
from flowshop_cli.formats.reading import rows_of_benchmark
from flowshop_cli.formats.table.fields import Field
from flowshop_cli.formats.table.framing import Framed
from flowshop_cli.formats.table.grid import Grid, counts_up
from flowshop_cli.formats.table.values import Values
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.wording import plural
from flowshop_cli.vocabulary import matches, mentions

_SAMPLE = 200
_OTHER: dict[Rows, Rows] = {"jobs": "machines", "machines": "jobs"}


def rows_of(framed: Framed, named: bool, options: ReadOptions) -> tuple[Rows, bool]:
    """And whether that is a guess: from the shape alone, with words on both sides."""
    body = framed.body.part(columns=slice(named, None))
    across = framed.titles[named:][:_SAMPLE]
    down = framed.body.column(0)[:_SAMPLE] if named else []
    corner = framed.titles[0] if named and framed.titled else ""
    hints = ({_certain_kind(down), _turned(_certain_kind(across))} - {None}) or _hints(
        corner, across, down
    )
    if len(hints) == 1 and (rows := hints.pop()):
        return rows, False
    if rows := _by_benchmark(body, options) or _by_size(framed, body):
        return rows, False
    if not hints and (rows := _by_shape(framed, named, body)):
        return rows, named and framed.titled and bool(framed.body.worded[:, 0].any())
    shape = "is square" if body.height == body.width else f"has {body.width} columns"
    why = "has labels that point both ways" if hints else shape
    likeliest: Rows = "machines" if body.width > body.height and not framed.titled else "jobs"
    raise framed.grid.question(
        f"the table {why}, and its {plural(body.height, 'row')} could be jobs or machines. Say"
        f" which with --rows {likeliest} or --rows {_OTHER[likeliest]}.",
        {"rows": likeliest},
        0,
    )


def _turned(kind: Rows | None) -> Rows | None:
    return kind and _OTHER[kind]


def _certain_kind(labels: list[str]) -> Rows | None:
    """Labels must count from the start: M6 and M8 may be bolts, and OP-101 an order."""
    others = [one for one in labels if not (role_of(one) or is_total(one))]
    for kind in _OTHER:
        places = [place_in_series(one) for one in others if kind_of(one) == kind]
        counting = len(set(places)) == len(places) and set(places) <= set(range(len(places) + 1))
        if counting and places and (len(places) > 1 or len(others) <= 2):
            return kind
    # Due dates stand beside the machines.
    return "machines" if "due" in map(role_of, labels) else None


def _usual_kind(labels: list[str]) -> Rows | None:
    kinds = list(map(kind_of, labels))
    return next((kind for kind in _OTHER if 2 * kinds.count(kind) >= len(labels) > 0), None)


def _hints(corner: str, across: list[str], down: list[str]) -> set[Rows | None]:
    """Each of these can mislead, so they must agree. One stray hint against two is overruled."""
    by_corner = kind_under(corner)
    by_shape: Rows | None = None
    if corner and len(down) != len(across):
        by_shape = "jobs" if len(down) > len(across) else "machines"
    votes = [by_corner]
    if by_corner is None or by_corner != by_shape:
        votes += [_usual_kind(down), _turned(_usual_kind(across))]
    sides: dict[Rows, list[str]] = {"jobs": across, "machines": down}
    for rows, labels in sides.items():
        votes += [rows] * any(role_of(one) or matches(one, "over_ids") for one in labels)
        votes += [rows] * (2 * sum(mentions(label, "operation") for label in labels) > len(labels))
    # In a textbook's `Job,1,2,3,4` over a few machines, the corner is the title of its row.
    bare = counts_up(across) or all(len(title) == 1 for title in across)
    disputed = any(vote not in (None, by_corner) for vote in votes)
    if by_shape != by_corner and (disputed or (bare and by_corner and not _usual_kind(down))):
        votes.append(by_shape)
    for rows, other in _OTHER.items():
        if votes.count(rows) > 1 >= votes.count(other):
            return {rows}
    return set(votes) - {None}


def _by_benchmark(body: Grid, options: ReadOptions) -> Rows | None:
    columns = [Field(column, "", "", "times") for column in range(body.width)]
    with suppress(InputError):  # it is raised again once the columns have their roles
        if columns and body.numeric.all():
            return rows_of_benchmark(Values(body, columns, options).of(columns), options)
    return None


def _by_size(framed: Framed, body: Grid) -> Rows | None:
    shape = body.height, body.width
    if body.height == body.width or framed.size not in (shape, shape[::-1]):
        return None
    return "jobs" if framed.size == shape else "machines"


def _by_shape(framed: Framed, named: bool, body: Grid) -> Rows | None:
    """There are usually more jobs than machines, and a plain list runs down the page."""
    is_list = framed.titled and not named and not body.origin.spaced
    either_way = not (named or framed.titled) and np.array_equal(body.codes, body.codes.T)
    return (
        "jobs" if body.height > body.width or is_list or either_way or body.codes.size < 2 else None
    )
