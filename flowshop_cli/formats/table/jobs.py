"""The instance in a table that has a row for each job."""

from dataclasses import replace
from typing import Any

import numpy as np

from flowshop_cli.formats import vocabulary
from flowshop_cli.formats.limits import size_complaint
from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.table import plausibility, totals
from flowshop_cli.formats.table.fields import Field, fields_of
from flowshop_cli.formats.table.framing import Framed
from flowshop_cli.formats.table.grid import Grid, counts_up
from flowshop_cli.formats.table.treatment import Treatment
from flowshop_cli.formats.table.values import Values
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.wording import quote, some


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
    plausibility.refuse_mixed_units(body, [*machines, *per_job], framed.units)

    values = Values(body, [*machines, *per_job], options)
    times, naming = values.of(machines), _naming(body, fields)
    names = naming and [
        " ".join(text.split()) or str(job) for job, text in enumerate(body.column(naming.column), 1)
    ]
    totals.check_totals(grid, jobs, total_rows, fields, replace(options, decimal=values.mark))
    certain = bool(said[jobs[-1]] or total_rows or (names and vocabulary.kind_of(names[-1])))
    totals.refuse_unlabelled_totals(body, times, machines[-1], certain)
    plausibility.refuse_outsized(body, times, machines)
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
    return instance, tuple(notes), tuple(plausibility.doubts(instance, machines))


def _naming(body: Grid, fields: list[Field]) -> Field | None:
    """Of several columns of names, words say more than ids."""
    candidates = (field for field in fields if field.role == "names")
    return max(
        candidates, key=lambda one: (one.said, body.worded[:, one.column].any()), default=None
    )


def _machine_names(machines: list[Field]) -> list[str] | None:
    names = [" ".join(one.title.split()) or f"M{number}" for number, one in enumerate(machines, 1)]
    return None if counts_up(names, (0, 1)) or not any(one.title for one in machines) else names
