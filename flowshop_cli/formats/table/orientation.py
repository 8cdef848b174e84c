"""Whether the rows of a table or a matrix are jobs or machines."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.formats.labels import is_total, kind_of, kind_under, place_in_series, role_of
from flowshop_cli.formats.options import ReadOptions, Rows
from flowshop_cli.formats.questions import Question
from flowshop_cli.formats.reading import LEFT_OUT
from flowshop_cli.formats.table.fields import Field
from flowshop_cli.formats.table.framing import InputTable
from flowshop_cli.formats.table.grid import Grid, counts_up
from flowshop_cli.formats.table.values import Values
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.vocabulary import matches, mentions
from flowshop_cli.wording import plural, quote

OTHER: dict[Rows, Rows] = {"jobs": "machines", "machines": "jobs"}

_SAMPLE = 200
_LARGEST_BENCHMARK = 10**6  # operations, with room to spare
_CHANGEOVERS = (
    "it has the same jobs on both sides, so it may hold changeovers: those go with a table of"
    " times, by --setups-from."
)


class ChangeoverQuestion(Question):
    """The table cannot be oriented, and looks like a matrix of changeovers."""


def with_jobs_in_rows(table: InputTable, options: ReadOptions) -> tuple[InputTable, Rows]:
    """Turns the table if need be. The second result is what its rows were in the file."""
    rows = options.rows
    if rows is None:
        rows, doubts = _rows_of(table, options)
        table = table.doubting(*doubts)
        if _has_jobs_on_both_sides(table):
            table = table.doubting(_CHANGEOVERS)
    if rows == "jobs":
        return table, rows
    if table.has_few_titles:  # they name too few of the jobs
        roles = table.roles | {table.grid.shown_row(0): LEFT_OUT}
        table = replace(table, grid=table.body, has_titles=False, roles=roles)
    # A row of units stood over the jobs, so it holds for every machine.
    units = table.units and [table.units[-1]] * table.grid.height
    turned = replace(table, grid=table.grid.turn(), units=units)
    return replace(turned, has_titles=table.has_names, has_names=table.has_titles), rows


def rows_of_benchmark(numbers: NDArray[Any], options: ReadOptions) -> Rows | None:
    """Copies of benchmarks exist in either orientation, and with their size in either order."""
    with suppress(InputError):  # it is raised again, with its place, when the instance is built
        if numbers.size <= _LARGEST_BENCHMARK and options.known(Instance(numbers)):
            return "jobs"
        if numbers.size <= _LARGEST_BENCHMARK and options.known(Instance(numbers.T)):
            return "machines"
    return None


def ask_for_rows(cause: str, count: int, likeliest: Rows) -> Question:
    message = (
        f"{cause}, and its {plural(count, 'row')} could be jobs or machines. Say which with"
        f" --rows {likeliest} or --rows {OTHER[likeliest]}."
    )
    return Question(message, {"rows": likeliest}, [{"rows": OTHER[likeliest]}])


def _rows_of(table: InputTable, options: ReadOptions) -> tuple[Rows, list[str]]:
    """Goes by the labels, the numbers, a stated size or the shape, and warns of a guess."""
    first = 1 if table.has_names else 0
    times = table.body.part(columns=slice(first, None))
    hints = _hints(table)
    if len(hints) == 1:
        return hints.pop(), []
    if rows := _by_benchmark(times, options) or _by_size(table, times):
        return rows, []
    if not hints and _has_shape_of_jobs(table, times):
        if not (table.has_names and table.has_titles and table.body.worded[:, 0].any()):
            return "jobs", []
        guess = (
            f"rows such as {quote(table.body.text(0, 0))} were taken for jobs only because there"
            " are more of them than columns. Say which with --rows jobs or --rows machines."
        )
        return "jobs", [guess]
    cause = "is square" if times.height == times.width else f"has {times.width} columns"
    cause = "has labels that point both ways" if hints else cause
    likeliest: Rows = "machines" if times.width > times.height and not table.has_titles else "jobs"
    question = ask_for_rows(f"{table.grid.place(0)}: the table {cause}", times.height, likeliest)
    if _has_jobs_on_both_sides(table):
        raise ChangeoverQuestion(f"{question} But {_CHANGEOVERS}")
    raise question


def _hints(table: InputTable) -> set[Rows]:
    """Returns what the labels say that the rows are: nothing, one kind, or both."""
    across = (table.titles[1:] if table.has_names else table.titles)[:_SAMPLE]
    down = table.body.column(0)[:_SAMPLE] if table.has_names else []
    corner = table.titles[0] if table.has_names and table.has_titles else ""
    certain = [_certain_kind(down), _turned(_certain_kind(across))]
    if any(certain):
        return set(filter(None, certain))
    # Each weaker hint can mislead, so they must agree. One stray hint against two is overruled.
    votes = _votes(corner, across, down)
    for rows, other in OTHER.items():
        if votes.count(rows) > 1 >= votes.count(other):
            return {rows}
    return set(filter(None, votes))


def _votes(corner: str, across: list[str], down: list[str]) -> list[Rows | None]:
    """Returns what each weak hint says that the rows are, or None where it says nothing.

    The hints are the corner cell, the labels `across` the top and `down` the side, and the shape.
    """
    by_corner = kind_under(corner)
    by_shape: Rows | None = None
    if corner and len(down) != len(across):
        by_shape = "jobs" if len(down) > len(across) else "machines"
    votes = [by_corner]
    # A `Job` over a long list settles it, even if the jobs have names like machines, such as M6.
    if by_corner is None or by_corner != by_shape:
        votes += [_usual_kind(down), _turned(_usual_kind(across))]
    votes += _votes_of_titles(across, "jobs") + _votes_of_titles(down, "machines")
    # In a textbook's `Job,1,2,3,4` over a few machines, the corner is the title of its row.
    is_bare = counts_up(across) or all(len(title) == 1 for title in across)
    is_disputed = any(vote not in (None, by_corner) for vote in votes)
    corner_may_title_its_row = is_bare and by_corner is not None and not _usual_kind(down)
    # The shape is the weakest hint, so it speaks only against a corner that is already in doubt.
    if by_shape != by_corner and (is_disputed or corner_may_title_its_row):
        votes.append(by_shape)
    return votes


def _votes_of_titles(labels: list[str], rows: Rows) -> list[Rows]:
    """Votes for `rows` if these labels are those of machines and of what stands beside them."""
    votes = []
    if any(role_of(label) or matches(label, "over_ids") for label in labels):
        votes.append(rows)
    if 2 * sum(mentions(label, "operation") for label in labels) > len(labels):
        votes.append(rows)
    return votes


def _turned(kind: Rows | None) -> Rows | None:
    return OTHER[kind] if kind else None


def _certain_kind(labels: list[str]) -> Rows | None:
    """Labels must count from the start: M6 and M8 may be bolts, and OP-101 an order."""
    others = [label for label in labels if not (role_of(label) or is_total(label))]
    for kind in OTHER:
        places = [place_in_series(label) for label in others if kind_of(label) == kind]
        counting = len(set(places)) == len(places) and set(places) <= set(range(len(places) + 1))
        if counting and places and (len(places) > 1 or len(others) <= 2):
            return kind
    # Due dates stand beside the machines.
    return "machines" if "due" in map(role_of, labels) else None


def _usual_kind(labels: list[str]) -> Rows | None:
    kinds = list(map(kind_of, labels))
    return next((kind for kind in OTHER if 2 * kinds.count(kind) >= len(labels) > 0), None)


def _by_benchmark(times: Grid, options: ReadOptions) -> Rows | None:
    columns = [Field(column, "", "", "times") for column in range(times.width)]
    with suppress(InputError):  # it is raised again once the columns have their roles
        if columns and times.numeric.all():
            return rows_of_benchmark(Values(times, columns, options).of(columns), options)
    return None


def _by_size(table: InputTable, times: Grid) -> Rows | None:
    shape = times.height, times.width
    if times.height == times.width or table.size not in (shape, shape[::-1]):
        return None
    return "jobs" if table.size == shape else "machines"


def _has_shape_of_jobs(table: InputTable, times: Grid) -> bool:
    """There are usually more jobs than machines, and a plain list runs down the page."""
    if times.height > times.width or times.codes.size < 2:
        return True
    if table.has_names:
        return False
    if table.has_titles and not table.has_few_titles:
        return not times.origin.spaced
    return np.array_equal(times.codes, times.codes.T)  # it is the same either way


def _has_jobs_on_both_sides(table: InputTable) -> bool:
    """Numbers may count jobs and machines alike, so they need a diagonal of 0 too."""
    body = table.body
    across = [title.casefold() for title in table.titles[1:]]
    if not table.has_names or len(across) < 2 or body.height - len(across) not in (0, 1):
        return False
    if not set(across) <= {label.casefold() for label in body.column(0)}:
        return False
    diagonal = [(index, index + 1) for index in range(len(across))]
    is_unused = all(body.blank[cell] or body.text(*cell) == "0" for cell in diagonal)
    return is_unused or bool(body.worded[:, 0].all())
