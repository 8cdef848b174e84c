"""A list with a row for each operation, pivoted to a row for each job."""

from dataclasses import replace
from functools import cache
from graphlib import CycleError, TopologicalSorter
from itertools import permutations
from typing import NamedTuple

import numpy as np

from flowshop_cli.formats.labels import (
    heads_names,
    kind_of,
    kind_under,
    label_key,
    role_of,
    suggested_role,
    unit_of,
)
from flowshop_cli.formats.limits import check_table
from flowshop_cli.formats.options import ReadOptions, Role
from flowshop_cli.formats.questions import Question
from flowshop_cli.formats.reading import LEFT_OUT
from flowshop_cli.formats.table.fields import Field
from flowshop_cli.formats.table.framing import InputTable
from flowshop_cli.formats.table.grid import Grid, counts_up
from flowshop_cli.formats.table.plausibility import doubts_about_texts
from flowshop_cli.formats.table.treatment import Treatment, advice, treated
from flowshop_cli.formats.table.values import Values, stated_unit
from flowshop_cli.model.numbers import Integers
from flowshop_cli.vocabulary import matches
from flowshop_cli.wording import quote

_MOST_LEADING_COLUMNS = 6
_MOST_UNTITLED_COLUMNS = 5


class _Column:
    """A column whose equal cells form groups, such as the rows of one job."""

    def __init__(self, body: Grid, at: int, title: str, treatment: Treatment) -> None:
        self.at = at
        self.title = title
        self.said = treatment.role(body.column_key(at), title)
        self.field = Field(at, title, title or body.column_key(at), "times", bool(self.said))
        numbers: dict[str, int] = {}
        keys = map(cache(label_key), body.column(at))
        self.groups = np.array([numbers.setdefault(key, len(numbers)) for key in keys])
        self.first_rows = np.unique(self.groups, return_index=True)[1]
        self.labels = [body.text(row, at) for row in self.first_rows.tolist()]
        self.numeric = bool(body.numeric[:, at].any())
        in_order = sorted(self.labels, key=lambda text: (len(text), text))
        self.repeats = len(numbers) < body.height and bool(body.filled[:, at].all())
        self.worded = bool(body.worded[:, at].all())
        self.is_label = self.repeats and len(numbers) > 1 and (self.worded or counts_up(in_order))
        self.kind = kind_under(title)
        self.kind_of_labels = kind_of(self.labels[0])

    def pairs_with(self, other: "_Column") -> int:
        return len(np.unique(self.groups * len(other.labels) + other.groups))


class OperationList(NamedTuple):
    """What the columns of a table would hold, if it were a list of operations."""

    table: InputTable
    columns: list[_Column]
    job: _Column
    machine: _Column
    times: list[_Column]  # each of which may hold the processing time
    setups: list[_Column]
    step: _Column | None
    per_job: list[_Column]

    @property
    def is_stated(self) -> bool:
        return bool(self.machine.said) or _by_titles(self.job, self.machine)

    @property
    def is_suggested(self) -> bool:
        return self.machine.worded and any(_evidence(self.job, self.machine)[:3])

    @property
    def is_likely(self) -> bool:
        """Two columns may cross by chance. If the rest could be a shop, that reading wins."""
        if self.is_stated:
            return True
        if len(self.times) > 1 or (self.step and not self._has_plain_steps):
            return False
        if self.machine.kind == "machines" or self.machine.kind_of_labels == "machines":
            return True
        numbers = [column for column in self.per_job if column.numeric]
        return all(
            column.said or role_of(column.title) or heads_names(column.title) for column in numbers
        )

    @property
    def has_a_name_for_each_row(self) -> bool:
        return self.columns[0].worded and not self.columns[0].repeats

    @property
    def _has_plain_steps(self) -> bool:
        """Steps count like 1, 2, 3 or 10, 20, 30, and so may a few times."""
        assert self.step is not None
        if matches(self.step.title, "over_steps"):
            return True
        counts = sorted(self.step.labels, key=lambda text: (len(text), text))
        tens = [text.removesuffix("0") for text in counts]
        is_counting = counts_up(counts, (0, 1)) or counts_up(tens, (1,))
        return is_counting and not self.has_a_name_for_each_row

    def doubts_if_unpivoted(self) -> list[str]:
        is_complete = len(self.job.labels) * len(self.machine.labels) == self.table.body.height
        if self.has_a_name_for_each_row or not is_complete:
            return []
        return [
            f"each pair of {self.job.field.shown} and {self.machine.field.shown} occurs once, and"
            " was read as a job. If it is an operation, use"
            f" {advice(self.machine.field.key, 'stage')}."
        ]


def find_operations(table: InputTable, treatment: Treatment) -> OperationList | None:
    """Looks for a column of jobs and one of machines, in which each pair occurs once."""
    table = _filled_down(table)
    body = table.body
    if body.height < 2 or body.width < 3:
        return None
    titles = table.titles or [""] * body.width
    column_at = cache(lambda at: _Column(body, at, titles[at], treatment))
    leading = [
        column_at(at)
        for at, title in enumerate(titles)
        if at < _MOST_LEADING_COLUMNS or treatment.role(body.column_key(at), title) == "stage"
    ]
    pairs = [pair for pair in permutations(leading, 2) if _may_name_operations(body, *pair)]
    if not pairs:
        return None
    job, machine = max(pairs, key=lambda pair: _evidence(*pair))
    found = _list_by(table, list(map(column_at, range(body.width))), job, machine)
    return found if found.times else None


def pivoted(
    found: OperationList, treatment: Treatment, options: ReadOptions
) -> tuple[InputTable, Treatment]:
    """Returns a table with a row for each job, and the roles that its columns are known to have."""
    table = found.table
    body = table.body
    _refuse_choice_of_machines(body, found)
    spread = [_the_time(body, found.times), *found.setups]
    fields = [column.field for column in spread]
    Values(body, fields, options)  # so that a wrong cell is refused with its own place
    grid = _wide(found, _route(body, found, options), spread)
    kept = found.job, found.machine, found.step, *spread, *found.per_job
    unused = [column.field for column in found.columns if column not in kept]
    roles = {found.machine.field.shown: "stage"}
    roles |= {found.step.field.shown: "step"} if found.step else {}
    roles |= {field.shown: LEFT_OUT for field in unused}
    wide = InputTable(
        grid,
        has_titles=True,
        has_names=True,
        units=[stated_unit(body, fields, table.units) or ""] * grid.width,
        roles=table.roles | roles,
        doubts=(*table.doubts, *_doubts(found), *doubts_about_texts(body, unused, [])),
    )
    keys = [body.column_key(column.at) for column in (found.job, *spread)]
    known: list[Role] = ["names", "times", "setup"]
    return wide, treatment.adding(dict(zip(keys, known, strict=False)))


def _filled_down(table: InputTable) -> InputTable:
    """Merged cells name a job, and give its dates, on its first row alone."""
    filled = table.body.filled
    if not filled.size or not filled[0, 0] or not 1 < filled[:, 0].sum() <= len(filled) / 2:
        return table
    top = table.grid.height - len(filled)
    first_rows = top + np.maximum.accumulate(np.where(filled[:, 0], np.arange(len(filled)), 0))
    merged = ~filled[~filled[:, 0]].any(axis=0)
    codes = table.grid.codes.copy()
    codes[top:, merged] = codes[first_rows][:, merged]
    return replace(table, grid=replace(table.grid, codes=codes))


def _refuse_choice_of_machines(body: Grid, found: OperationList) -> None:
    machines = len(found.machine.labels)
    for column in found.columns:
        is_staged = column.kind == "machines" and not column.said and column.repeats
        if is_staged and 1 < len(column.labels) < machines == column.pairs_with(found.machine):
            raise body.error(
                f"some entries of {column.field.shown} have several machines. That is a hybrid flow"
                " shop, which flowshop does not solve. If jobs pass all of them in turn, use"
                f" {advice(column.field.key, 'ignore')}.",
                column=column.at,
            )


def _list_by(
    table: InputTable, columns: list[_Column], job: _Column, machine: _Column
) -> OperationList:
    per_job = []
    setups: list[_Column] = []
    numbers: list[_Column] = []
    for column in (column for column in columns if column not in (job, machine)):
        if column.pairs_with(job) == len(job.labels) and column.said != "times":
            per_job.append(column)
        elif column.numeric and column.said != "ignore":
            is_setup = (column.said or suggested_role(column.title)) == "setup"
            (setups if is_setup and not setups else numbers).append(column)
    steps = [column for column in numbers if len(numbers) > 1 and _counts_steps(column, job)]
    step = steps[0] if steps else None
    times = [column for column in numbers if column.said == "times"]
    times = times or [column for column in numbers if column is not step]
    return OperationList(table, columns, job, machine, times, setups, step, per_job)


def _doubts(found: OperationList) -> list[str]:
    if found.is_stated or found.is_suggested:
        return []
    job = found.job.field
    machine = found.machine.field
    if found.machine.numeric:
        unpivot = advice(machine.key, "times")
    else:
        unpivot = f"{advice(machine.key, 'ignore')} {advice(found.times[0].field.key, 'times')}"
    return [
        f"read as a row for each operation, with {job.shown} as its job and {machine.shown} as its"
        f" machine. If it is the other way, use {advice(job.key, 'stage')}. If each row is a job,"
        f" use {unpivot}."
    ]


def _by_titles(job: _Column, machine: _Column) -> bool:
    return (job.kind, machine.kind) == ("jobs", "machines")


def _may_name_operations(body: Grid, job: _Column, machine: _Column) -> bool:
    if job.said not in (None, "names") or machine.said not in (None, "stage"):
        return False
    if not (job.repeats and machine.repeats):
        return False
    if _by_titles(job, machine):
        return True
    once = job.pairs_with(machine) == body.height
    if machine.said or not (once and job.is_label and machine.is_label):
        return once and bool(machine.said)
    cells = len(job.labels) * len(machine.labels)
    # Small times can look like numbers of jobs and machines, so those must be all there.
    if job.worded and machine.worded:
        return cells <= 2 * body.height
    timed = any(column.numeric and kind_of(column.title) for column in (job, machine))
    leading = max(job.at, machine.at) < body.width - 1 < _MOST_UNTITLED_COLUMNS
    return cells == body.height and leading and not timed


def _evidence(job: _Column, machine: _Column) -> tuple[int, ...]:
    """Ranks a pair of columns. The first three entries are more than a guess."""
    steps = matches(machine.title, "over_steps")
    return (
        2 * bool(machine.said) + bool(job.said),
        (job.kind == "jobs") + (machine.kind == "machines" and not steps),
        (job.kind_of_labels == "jobs") + (machine.kind_of_labels == "machines"),
        not steps,
        machine.worded,
        -job.at,
        -machine.at,
    )


def _counts_steps(column: _Column, job: _Column) -> bool:
    once = column.pairs_with(job) == len(job.groups)
    few = len(column.labels) == np.bincount(job.groups).max() and len(job.labels) > 1
    return not column.said and once and (few or matches(column.title, "over_steps"))


def _the_time(body: Grid, candidates: list[_Column]) -> _Column:
    timed = max(
        reversed(candidates),
        key=lambda column: bool(unit_of(column.title)) or "time" in column.title.lower(),
    )
    if len(candidates) == 1:
        return timed
    keys = " or ".join(column.field.shown for column in candidates)
    doubt = f"this has a row for each operation, whose time may be under {keys}"
    if timed.said:
        raise body.error(f"{doubt}. Treat one of them as times.")
    question = body.ask_role(doubt, timed.field.key, ["times"], column=timed.at)
    rivals = [treated(column.field.key, "times") for column in candidates if column is not timed]
    message = f"{question} The others are left out, unless one is treated as setup."
    raise Question(message, question.likeliest, rivals)


def _route(body: Grid, found: OperationList, options: ReadOptions) -> list[int]:
    """Returns the one order of machines that all jobs keep, by their steps or else their rows."""
    job = found.job
    machine = found.machine
    step = found.step
    operations = job.groups * len(machine.labels) + machine.groups
    if len(first := np.unique(operations, return_index=True)[1]) < body.height:
        row = int(np.setdiff1d(np.arange(body.height), first)[0])
        where = quote(body.text(row, machine.at))
        raise body.error(
            f"{quote(body.text(row, job.at))} visits {where} again, and in a flow shop a job does"
            " so once",
            row,
        )
    steps = (
        Values(body, [step.field], options).of([step.field])[:, 0]
        if step
        else np.arange(body.height)
    )
    rows = np.lexsort((steps.astype(float), job.groups))
    onward = job.groups[rows][1:] == job.groups[rows][:-1]
    moves = np.column_stack([machine.groups[rows][:-1], machine.groups[rows][1:]])[onward]
    sorter = TopologicalSorter[int](dict.fromkeys(range(len(machine.labels)), ()))
    for earlier, later in np.unique(moves, axis=0).tolist():
        sorter.add(later, earlier)
    try:
        return list(sorter.static_order())
    except CycleError as cycle:
        disputed = " and ".join(quote(machine.labels[at]) for at in cycle.args[1][:-1][:4])
        unsorted = "" if step else ". If its rows are only unsorted, add a column Step"
        raise body.error(
            f"this is a job shop, not a flow shop: its jobs take {disputed} in different"
            f" orders{unsorted}"
        ) from None


def _wide(found: OperationList, route: list[int], spread: list[_Column]) -> Grid:
    """Builds the grid with a row for each job. Each of `spread` gets a column for every machine."""
    job = found.job
    machine = found.machine
    body = found.table.body
    check_table(len(job.labels), len(route) * len(spread), body.origin.source)

    def by_job(column: _Column) -> Integers:
        title = found.table.grid.codes[0, column.at] if found.table.has_titles else 0
        return np.append(title, body.codes[job.first_rows, column.at])[:, None]

    def by_job_and_machine(column: _Column) -> Integers:
        cells = np.zeros((len(job.labels) + 1, len(route)), np.int64)
        cells[0] = body.codes[machine.first_rows, machine.at]
        cells[1 + job.groups, machine.groups] = body.codes[:, column.at]
        return cells[:, route]

    parts = [by_job(job), *map(by_job_and_machine, spread), *map(by_job, found.per_job)]
    origins = [job, *(column for column in spread for _ in route), *found.per_job]
    return replace(
        body,
        codes=np.hstack(parts).astype(np.int32),
        row_numbers=np.append(0, body.row_numbers[job.first_rows]),
        column_numbers=body.column_numbers[[column.at for column in origins]],
    )
