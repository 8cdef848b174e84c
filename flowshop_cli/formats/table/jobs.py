"""The instance in a table that has a row for each job."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.formats import vocabulary
from flowshop_cli.formats.limits import size_complaint
from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.table import totals
from flowshop_cli.formats.table.fields import Field, ask, fields_of
from flowshop_cli.formats.table.framing import Framed
from flowshop_cli.formats.table.grid import Grid, counts_up
from flowshop_cli.formats.table.treatment import Treatment, advice
from flowshop_cli.formats.table.values import Values
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.wording import quote, some

_FAR_BEYOND = 20


def read_jobs(
    framed: Framed, named: bool, treatment: Treatment, options: ReadOptions
) -> tuple[Instance, tuple[str, ...], tuple[str, ...]]:
    """The instance, with notes and doubts."""
    grid = framed.body
    total_rows = totals.total_rows(grid, treatment)
    labels = grid.column(0) if named else [""] * grid.height
    said = [treatment.role(grid.row_key(row), label) for row, label in enumerate(labels)]
    jobs = [row for row, role in enumerate(said) if role != "ignore" and row not in total_rows]
    body = grid.part(np.array(jobs, int))
    fields = fields_of(body, framed.titles, named, treatment)
    machines = [field for field in fields if field.role == "times"]
    per_job = [field for field in fields if field.role in vocabulary.PER_JOB]
    if not machines or not jobs:
        raise framed.grid.error("the table holds no processing times", 0)
    if complaint := size_complaint(len(jobs), len(machines)):
        raise grid.error(complaint)
    _refuse_mixed_units(body, [*machines, *per_job], framed.units)

    values = Values(body, [*machines, *per_job], options)
    times, naming = values.of(machines), _naming(body, fields)
    names = naming and [
        " ".join(text.split()) or str(job) for job, text in enumerate(body.column(naming.column), 1)
    ]
    totals.check_totals(grid, jobs, total_rows, fields, replace(options, decimal=values.mark))
    certain = bool(said[jobs[-1]] or total_rows or (names and vocabulary.kind_of(names[-1])))
    totals.refuse_unlabelled_totals(body, times, machines[-1], certain)
    _refuse_outsized(body, times, machines)
    extra: dict[str, Any] = {
        vocabulary.PER_JOB[one.role]: values.of([one])[:, 0] for one in per_job
    }
    try:
        instance = Instance(
            times, "", job_names=names, machine_names=_machine_names(machines), **extra
        )
    except InputError as error:
        raise grid.error(str(error)) from None

    left_out = [
        one.shown for one in fields if one not in (naming, *per_job) and one.role != "times"
    ]
    left_out += [*(quote(labels[row] or "totals") for row in total_rows), *framed.left_out]
    notes = values.notes + [f"left out: {some(left_out, 4)}"] * bool(left_out)
    return instance, tuple(notes), tuple(_doubts(instance, machines))


def _naming(body: Grid, fields: list[Field]) -> Field | None:
    """Of several columns of names, words say more than ids."""
    candidates = (field for field in fields if field.role == "names")
    return max(
        candidates, key=lambda one: (one.said, body.worded[:, one.column].any()), default=None
    )


def _refuse_outsized(body: Grid, times: NDArray[Any], machines: list[Field]) -> None:
    """Due dates under a title that is not known as such."""
    for index, field in enumerate(machines):
        known = vocabulary.kind_of(field.title) or vocabulary.is_operation(field.title)
        unsure = len(field.title) > 1 and not (known or field.said or field.title.isdigit())
        if unsure and index in (0, len(machines) - 1) and _dwarfs_the_rest(times, index):
            raise ask(body, field, "is larger than all other times together")


def _dwarfs_the_rest(times: NDArray[Any], machine: int) -> bool:
    numbers = times.astype(float)
    larger = 2 * numbers[:, machine] >= numbers.sum(axis=1)
    return min(numbers.shape) > 2 and bool(larger.mean() > 0.7)


def _machine_names(machines: list[Field]) -> list[str] | None:
    names = [" ".join(one.title.split()) or f"M{number}" for number, one in enumerate(machines, 1)]
    return None if counts_up(names, (0, 1)) or not any(one.title for one in machines) else names


def _refuse_mixed_units(body: Grid, fields: list[Field], row_of_units: list[str] | None) -> None:
    seen: dict[str, Field] = {}
    for field in fields:
        unit = vocabulary.unit_of(row_of_units[field.column] if row_of_units else "")
        if unit := unit or (vocabulary.unit_of(field.title) if len(field.title) > 1 else None):
            seen.setdefault(unit, field)
    if len(seen) > 1:
        both = " and ".join(f"{field.shown} is in {unit}" for unit, field in list(seen.items())[:2])
        raise body.error(f"{both}. Convert all times to one unit.")


def _doubts(instance: Instance, machines: list[Field]) -> Iterator[str]:
    titles = instance.machine_names or ()
    places = [vocabulary.place_in_series(title) for title in titles]
    if (
        all(map(vocabulary.kind_of, titles))
        and min(places, default=0) >= 0
        and places != sorted(places)
    ):
        yield f"jobs pass the machines in the file's order: {some(titles)}."
    if set(instance.job_names or ()) == set(map(str, range(1, instance.jobs + 1))):
        yield "its ids are not in order. Numbers in a sequence count the jobs in file order."
    if instance.due is not None and instance.due.min() > _FAR_BEYOND * instance.horizon > 0:
        yield "its due dates lie far beyond any order's end. They must be times from the start."
    *others, last = machines
    known = sum(vocabulary.is_operation(one.title) for one in others)
    stranger = known == len(others) > 1 and not vocabulary.is_operation(last.title)
    if (stranger or (not last.title and _dwarfs_the_rest(instance.times, -1))) and not last.said:
        options = advice(last.key, "ignore", "due")
        yield f"{last.shown} was read as a machine. If it is none, use {options}."
