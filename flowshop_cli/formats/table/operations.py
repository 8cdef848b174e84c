"""A list with a row for each operation, pivoted to a row for each job."""

from dataclasses import replace
from functools import cache
from graphlib import CycleError, TopologicalSorter
from itertools import permutations
from typing import NamedTuple

import numpy as np

from flowshop_cli.formats.labels import (
    kind_of,
    kind_under,
    label_key,
    suggested_role,
    unit_of,
)
from flowshop_cli.formats.limits import check_table
from flowshop_cli.formats.options import ReadOptions, Role
from flowshop_cli.formats.questions import Question
from flowshop_cli.formats.table.fields import Field
from flowshop_cli.formats.table.framing import Framed
from flowshop_cli.formats.table.grid import Grid, counts_up
from flowshop_cli.formats.table.plausibility import doubts_about_texts, one_unit
from flowshop_cli.formats.table.treatment import Treatment, advice
from flowshop_cli.formats.table.values import Values
from flowshop_cli.model.numbers import Integers
from flowshop_cli.model.wording import quote
from flowshop_cli.vocabulary import matches

_MOST_LEADING, _MOST_WITHOUT_TITLES = 6, 5  # columns


class _Column:
    def __init__(self, body: Grid, at: int, title: str, treatment: Treatment) -> None:
        self.at, self.title, self.said = at, title, treatment.role(body.column_key(at), title)
        self.field = Field(at, title, title or body.column_key(at), "times")
        numbers: dict[str, int] = {}
        keys = map(cache(label_key), body.column(at))
        self.groups = np.array([numbers.setdefault(key, len(numbers)) for key in keys])
        self.firsts = np.unique(self.groups, return_index=True)[1]  # the rows
        self.labels = [body.text(row, at) for row in self.firsts.tolist()]
        self.numeric = bool(body.numeric[:, at].any())
        in_order = sorted(self.labels, key=lambda text: (len(text), text))
        self.repeats = len(numbers) < body.height and bool(body.filled[:, at].all())
        self.worded = bool(body.worded[:, at].all())
        self.is_label = self.repeats and len(numbers) > 1 and (self.worded or counts_up(in_order))
        self.kind = kind_under(title)
        self.kind_of_labels = kind_of(self.labels[0])

    def pairs_with(self, other: "_Column") -> int:
        return len(np.unique(self.groups * len(other.labels) + other.groups))


class _List(NamedTuple):
    """What the columns hold."""

    job: _Column
    machine: _Column
    times: list[_Column]  # or may hold
    setups: list[_Column]
    step: _Column | None
    per_job: list[_Column]


def pivoted(framed: Framed, treatment: Treatment, options: ReadOptions) -> Framed | None:
    """None if it is no such list."""
    framed = _filled_down(framed)
    body, titles = framed.body, framed.titles or [""] * framed.grid.width
    column = cache(lambda at: _Column(body, at, titles[at], treatment))
    said = [treatment.role(body.column_key(at), title) for at, title in enumerate(titles)]
    leading = [at for at, role in enumerate(said) if at < _MOST_LEADING or role == "stage"]
    if body.height < 2 or body.width < 3:
        return None
    pairs = [
        one for one in permutations(map(column, leading), 2) if _may_name_operations(body, *one)
    ]
    if not pairs:
        return None
    columns = list(map(column, range(body.width)))
    found = _list_by(*max(pairs, key=lambda pair: _evidence(*pair)), columns)
    if not _is_plausible(found, body):
        return None
    _refuse_choice_of_machines(body, found, columns)
    spread = [_the_time(body, found.times), *found.setups]
    fields = [one.field for one in spread]
    Values(body, fields, options)  # for a wrong cell's own place
    grid = _wide(framed, found, _route(body, found, options), spread)
    roles: tuple[Role, ...] = "names", "times", "setup"
    for one, role in zip([found.job, *spread], roles, strict=False):
        treatment.add(body.column_key(one.at), role)
    kept = found.job, found.machine, found.step, *spread, *found.per_job
    left_out = (*(one.field.shown for one in columns if one not in kept), *framed.left_out)
    units = [one_unit(body, fields, framed.units) or ""] * grid.width
    texts = [one.field._replace(said=bool(one.said)) for one in columns if one not in kept]
    doubts = (*framed.doubts, *_doubts(found), *doubts_about_texts(body, texts, []))
    return Framed(grid, True, units, None, left_out, doubts)


def _filled_down(framed: Framed) -> Framed:
    """Merged cells name a job, and give its dates, on its first row alone."""
    filled = framed.body.filled
    if not filled.size or not filled[0, 0] or not 1 < filled[:, 0].sum() <= len(filled) / 2:
        return framed
    firsts = np.maximum.accumulate(np.arange(len(filled)) * filled[:, 0]) + framed.titled
    merged, codes = ~filled[~filled[:, 0]].any(axis=0), framed.grid.codes.copy()
    codes[framed.titled :, merged] = codes[firsts][:, merged]
    return framed._replace(grid=replace(framed.grid, codes=codes))


def _refuse_choice_of_machines(body: Grid, found: _List, columns: list[_Column]) -> None:
    machines = len(found.machine.labels)
    for one in columns:
        staged = one.kind == "machines" and not one.said and one.repeats
        if staged and 1 < len(one.labels) < machines == one.pairs_with(found.machine):
            raise body.error(
                f"some entries of {one.field.shown} have several machines. That is a hybrid flow"
                " shop, which flowshop does not solve. If jobs pass all of them in turn, use"
                f" {advice(one.field.key, 'ignore')}.",
                column=one.at,
            )


def _list_by(job: _Column, machine: _Column, columns: list[_Column]) -> _List:
    others = [one for one in columns if one not in (job, machine)]
    per_job = [
        one for one in others if one.pairs_with(job) == len(job.labels) and one.said != "times"
    ]
    own = [one for one in others if one not in per_job and one.numeric and one.said != "ignore"]
    setups = [one for one in own if (one.said or suggested_role(one.title)) == "setup"][:1]
    own = [one for one in own if one not in setups]
    step = next((one for one in own if len(own) > 1 and _counts_steps(one, job)), None)
    times = [one for one in own if one.said == "times"] or [one for one in own if one is not step]
    return _List(job, machine, times, setups, step, per_job)


def _is_plausible(found: _List, body: Grid) -> bool:
    """With several columns of times, two columns of words may just describe its jobs."""
    job, machine, times, *_ = found
    complete = len(job.labels) * len(machine.labels) == body.height
    narrow = complete and body.width <= _MOST_WITHOUT_TITLES
    return bool(times) and bool(
        len(times) == 1 or narrow or machine.said or _by_titles(job, machine)
    )


def _doubts(found: _List) -> tuple[str, ...]:
    job, machine, *_ = found
    if (
        machine.said
        or _by_titles(job, machine)
        or (machine.worded and any(_evidence(job, machine)[:3]))
    ):
        return ()
    doubt = (
        f"read as a row for each operation, with {job.field.shown} as its job and"
        f" {machine.field.shown}"
        f" as its machine. If it is the other way, use {advice(job.field.key, 'stage')}."
    )
    return (
        doubt
        + f" If it is no such list, use {advice(machine.field.key, 'times')}." * machine.numeric,
    )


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
    timed = any(one.numeric and kind_of(one.title) for one in (job, machine))
    leading = max(job.at, machine.at) < body.width - 1 < _MOST_WITHOUT_TITLES
    return cells == body.height and leading and not timed


def _evidence(job: _Column, machine: _Column) -> tuple[int, ...]:
    """The first three are more than a guess."""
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
        key=lambda one: bool(unit_of(one.title)) or "time" in one.title.lower(),
    )
    if len(candidates) == 1:
        return timed
    keys = " or ".join(one.field.shown for one in candidates)
    doubt = f"this has a row for each operation, whose time may be under {keys}"
    if timed.said:
        raise body.error(f"{doubt}. Treat one of them as times.")
    question = body.which(doubt, timed.field.key, "times", column=timed.at)
    raise Question(
        f"{question} The others are left out, unless one is treated as setup.", question.likeliest
    )


def _route(body: Grid, found: _List, options: ReadOptions) -> list[int]:
    """The machines in the one order that all jobs keep, by their steps or else by their rows."""
    job, machine, step = found.job, found.machine, found.step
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
        unsorted = ". If its rows are only unsorted, add a column Step" * (step is None)
        raise body.error(
            f"this is a job shop, not a flow shop: its jobs take {disputed} in different"
            f" orders{unsorted}"
        ) from None


def _wide(framed: Framed, found: _List, route: list[int], spread: list[_Column]) -> Grid:
    """Each of `spread` gets a column for every machine."""
    job, machine, per_job = found.job, found.machine, found.per_job
    body, jobs = framed.body, len(job.labels)
    check_table(jobs, len(route) * len(spread), body.origin.source)
    job_rows, machine_rows = job.firsts, machine.firsts
    titles = framed.grid.codes[0] * framed.titled
    parts: list[Integers] = [np.append(titles[job.at], body.codes[job_rows, job.at])[:, None]]
    for column in spread:
        cells = np.zeros((jobs + 1, len(route)), np.int64)
        cells[0] = body.codes[machine_rows, machine.at]
        cells[1 + job.groups, machine.groups] = body.codes[:, column.at]
        parts.append(cells[:, route])
    parts += [np.append(titles[one.at], body.codes[job_rows, one.at])[:, None] for one in per_job]
    origins = [job.at, *(one.at for one in spread for _ in route), *(one.at for one in per_job)]
    return replace(
        body,
        codes=np.hstack(parts).astype(np.int32),
        row_numbers=np.append(0, body.row_numbers[job_rows]),
        column_numbers=body.column_numbers[origins],
    )
