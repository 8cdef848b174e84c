"""From a grid to an instance. Where two readings are likely, it asks and does not guess."""

import re
from contextlib import suppress
from typing import Any

import numpy as np

from flowshop_cli.formats import vocabulary
from flowshop_cli.formats.limits import size_complaint
from flowshop_cli.formats.options import ReadOptions, Rows
from flowshop_cli.formats.reading import Reading, rows_of_benchmark
from flowshop_cli.formats.table import orientation, totals
from flowshop_cli.formats.table.fields import Field, fields_of
from flowshop_cli.formats.table.framing import Framed, Size, frame
from flowshop_cli.formats.table.grid import Grid, counts_up
from flowshop_cli.formats.table.treatment import Treatment
from flowshop_cli.formats.table.values import Values
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.wording import plural, quote, some


def interpret(grid: Grid, options: ReadOptions, stated: Size | None = None) -> Reading:
    treatment = Treatment(options.treat)
    framed = frame(grid, treatment)
    if paired := _times_of_pairs(framed, options):
        framed, named, rows = Framed(paired, titled=False), False, "jobs"
    else:
        named = orientation.has_names(framed, treatment)
        rows = options.rows or _rows(framed, named, stated or framed.size, options)
    if rows == "machines":
        framed, named = Framed(framed.grid.turn(), named, doubts=framed.doubts), framed.titled
    instance, notes, doubts = _read_jobs(framed, named, treatment, options)
    treatment.check_all_used(grid.origin.source)
    layout = "machine and time pairs" if paired else grid.origin.layout
    return Reading(
        instance, layout, "jobs" if rows == "jobs" else "machines", notes, framed.doubts + doubts
    )


def _times_of_pairs(framed: Framed, options: ReadOptions) -> Grid | None:
    """Rows such as `0 5 1 9`, in which every other number counts the machines."""
    grid = framed.grid
    if framed.titled or options.rows == "machines" or grid.width % 2 or not grid.numeric.all():
        return None
    routes = grid.part(columns=slice(0, None, 2))
    route = sorted(routes.row(0), key=lambda text: (len(text), text))
    if routes.codes.size < 6 or routes.width < 2 or grid.height < 2 or not counts_up(route, (0, 1)):
        return None
    if (np.sort(routes.codes) != np.sort(routes.codes[0])).any():
        return None
    if (astray := (routes.codes != routes.codes[0]).any(axis=1)).any() or route != routes.row(0):
        if routes.width == 2 and grid.height < 8:
            return None  # small times, more likely
        message = "this is a job shop, not a flow shop: its jobs take the machines in other orders"
        raise grid.error(message, int(astray.argmax()))
    return grid.part(columns=slice(1, None, 2))


def _rows(framed: Framed, named: bool, stated: Size | None, options: ReadOptions) -> Rows:
    if rows := orientation.rows_by_labels(framed, named):
        return rows
    body = framed.grid.part(slice(framed.titled, None), slice(named, None))
    if body.width and body.numeric.all():
        columns = [Field(column, "", "", "times") for column in range(body.width)]
        with suppress(InputError):
            rows = rows_of_benchmark(Values(body, columns, options).of(columns), options)
    symmetric = not (named or framed.titled) and np.array_equal(body.codes, body.codes.T)
    if (
        rows := rows
        or orientation.rows_by_shape(framed, named, stated)
        or ("jobs" if symmetric else None)
    ):
        return rows
    if body.origin.spaced and (short := ~body.filled.all(axis=1)).any():
        counts = body.filled.sum(axis=1)
        row = int((counts != counts[0]).argmax() or short.argmax())
        raise body.error(
            f"expected {plural(int(counts[0]), 'number')} as above, found {counts[row]}", row
        )
    shape = "is square" if body.height == body.width else f"has {body.width} columns"
    raise body.error(
        f"the table {shape}, and its {plural(body.height, 'row')} could be jobs or machines. Say"
        " which with --rows jobs or --rows machines.",
        0,
    )


def _read_jobs(
    framed: Framed, named: bool, treatment: Treatment, options: ReadOptions
) -> tuple[Instance, tuple[str, ...], tuple[str, ...]]:
    """The instance, with notes and doubts, from a table with a row for each job."""
    titles = framed.grid.row(0) if framed.titled else None
    grid = framed.grid.part(slice(framed.titled, None))
    total_rows = totals.total_rows(grid, treatment)
    labels = grid.column(0) if named else [""] * grid.height
    said = [treatment.role(grid.row_key(row), label) for row, label in enumerate(labels)]
    jobs = [row for row, role in enumerate(said) if role != "ignore" and row not in total_rows]
    body = grid.part(np.array(jobs, int))
    fields = fields_of(body, titles, named, treatment)
    machines = [field for field in fields if field.role == "times"]
    if not machines or not jobs:
        raise framed.grid.error("the table holds no processing times", 0)
    if complaint := size_complaint(len(jobs), len(machines)):
        raise grid.error(complaint)
    per_job = [field for field in fields if field.role in vocabulary.PER_JOB]
    _refuse_mixed_units(body, [*machines, *per_job], framed.units)
    values = Values(body, [*machines, *per_job], options)
    times, names = values.of(machines), _names(body, fields)
    totals.check_totals(grid, jobs, total_rows, fields, options)
    certain = bool(said[jobs[-1]] or total_rows or (names and vocabulary.kind_of(names[-1])))
    totals.refuse_unlabelled_totals(body, times, machines[-1], certain)
    extra: dict[str, Any] = {
        vocabulary.PER_JOB[one.role]: values.of([one])[:, 0] for one in per_job
    }
    try:
        instance = Instance(
            times, "", job_names=names, machine_names=_machine_names(machines), **extra
        )
    except InputError as error:
        raise grid.error(str(error)) from None
    left_out = [field.shown for field in fields if field.role in ("ignore", None)]
    left_out += [quote(labels[row] or "totals") for row in total_rows]
    notes = values.notes + [f"left out: {some(left_out, 4)}"] * bool(left_out)
    return instance, tuple(notes), _doubts(instance)


def _names(body: Grid, fields: list[Field]) -> list[str] | None:
    """Of several columns of names, words say more than ids."""
    candidates = [field for field in fields if field.role == "names"]
    if not candidates:
        return None
    column = max(
        candidates, key=lambda one: (one.said, bool(body.worded[:, one.column].any()))
    ).column
    return [" ".join(text.split()) or str(job) for job, text in enumerate(body.column(column), 1)]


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


def _doubts(instance: Instance) -> tuple[str, ...]:
    doubts, machines = [], instance.machine_names or ()
    numbers = [re.findall(r"[0-9]{1,9}", name) for name in machines]
    if all(map(vocabulary.kind_of, machines)) and all(numbers):
        order = [int(found[0]) for found in numbers]
        if order != sorted(order):
            doubts.append(f"jobs pass the machines in the file's order: {some(machines)}.")
    if set(instance.job_names or ()) == set(map(str, range(1, instance.jobs + 1))):
        doubts.append(
            "its ids are not in order. Numbers in a sequence count the jobs in file order."
        )
    return tuple(doubts)
