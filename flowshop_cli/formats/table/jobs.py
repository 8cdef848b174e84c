"""The instance in a table that has a row for each job."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.formats.labels import PER_JOB
from flowshop_cli.formats.limits import size_complaint
from flowshop_cli.formats.options import ReadOptions, Role
from flowshop_cli.formats.reading import LEFT_OUT, Reading, TableFacts
from flowshop_cli.formats.table import plausibility, totals
from flowshop_cli.formats.table.dated import calendar_for
from flowshop_cli.formats.table.fields import Field, fields_of
from flowshop_cli.formats.table.framing import InputTable
from flowshop_cli.formats.table.grid import counts_up
from flowshop_cli.formats.table.patterns import Floats
from flowshop_cli.formats.table.setup_columns import SetupColumns
from flowshop_cli.formats.table.treatment import Treatment, advice
from flowshop_cli.formats.table.values import Values, stated_unit
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import exact_product
from flowshop_cli.wording import quote


class JobTable:
    """A table whose rows and columns have their roles: jobs, machines, dates, totals and so on."""

    def __init__(self, table: InputTable, treatment: Treatment, options: ReadOptions) -> None:
        self._table = table
        self._treatment = treatment
        self._body = body = table.body
        self._totals = totals.total_rows(body, treatment)
        self._labels = body.column(0) if table.has_names else [""] * body.height
        self._said = [
            treatment.role(body.row_key(row), label) for row, label in enumerate(self._labels)
        ]
        others = {*self._totals, *self._rows("ignore"), *self._rows("ready")}
        self._job_rows = [row for row in range(body.height) if row not in others]
        self._jobs = jobs = body.part(np.array(self._job_rows, int))
        self._fields = fields_of(table, jobs, treatment)
        self._machines = self._columns("times")
        if not self._machines or not self._job_rows:
            raise table.grid.error("the table holds no processing times", 0)
        if complaint := size_complaint(jobs.height, len(self._machines)):
            raise body.error(complaint)
        timed = self._machines + self._columns("setup", *PER_JOB)
        unit = stated_unit(jobs, timed, table.units)
        self._values = Values(jobs, timed + self._columns("quantity"), options, unit)
        self._options = replace(options, decimal=self._values.mark)
        self._setups = SetupColumns(jobs, self._columns("setup"), self._machines)
        # Of several columns of names, words say more than ids.
        self._names = max(
            self._columns("names"),
            key=lambda field: (field.said, jobs.worded[:, field.column].any()),
            default=None,
        )

    def reading(self) -> Reading:
        times = self._values.of(self._machines)
        totals.check_totals(self._body, self._job_rows, self._totals, self._fields, self._options)
        instance = self._instance(times)
        families = self._columns("family")
        groups = {
            field.shown: self._jobs.column(field.column)
            for field in families or self._columns("names", "ignore")
        }
        return Reading(
            instance,
            self._body.origin.layout,
            "jobs",
            roles=self._table.roles | dict(self._roles()),
            notes=tuple(self._values.notes),
            doubts=tuple(self._doubts(instance, times.astype(float))),
            table=TableFacts(groups, self._values.unit, by_family=bool(families)),
        )

    def _rows(self, role: Role) -> list[int]:
        return [row for row, said in enumerate(self._said) if said == role]

    def _columns(self, *roles: Role | None) -> list[Field]:
        return [field for field in self._fields if field.role in roles]

    def _job_names(self) -> list[str] | None:
        texts = self._jobs.column(self._names.column) if self._names else []
        return [" ".join(text.split()) or str(job) for job, text in enumerate(texts, 1)] or None

    def _machine_names(self) -> list[str] | None:
        titles = [" ".join(machine.title.split()) for machine in self._machines]
        names = [title or f"M{number}" for number, title in enumerate(titles, 1)]
        return None if counts_up(names, (0, 1)) or not any(titles) else names

    def _instance(self, times: NDArray[Any]) -> Instance:
        values = self._values
        data = self._setups.arguments(values)
        data["job_names"] = self._job_names()
        data["machine_names"] = self._machine_names()
        quantities = self._columns("quantity")
        lots = values.of(quantities) if quantities else None
        decimals = values.most_decimals
        for field in self._columns(*PER_JOB):
            data[PER_JOB[field.role]] = values.of([field], decimals)[:, 0]
        data["ready"] = self._ready_times(decimals)
        data["calendar"] = calendar_for(self._options, values.unit, self._body.origin.source)
        try:
            return Instance(times if lots is None else exact_product(times, lots), "", **data)
        except InputError as error:
            raise self._body.error(str(error)) from None

    def _ready_times(self, decimals: int) -> NDArray[Any] | None:
        rows = self._rows("ready")
        if not rows:
            return None
        if len(rows) > 1:
            raise self._body.error("only one row can say when the machines are ready", rows[1])
        fields = [machine._replace(role="ready") for machine in self._machines]
        options = replace(self._options, allow_blanks=True)
        values = Values(self._body.part(rows), fields, options, self._values.unit, must_follow=True)
        ready: NDArray[Any] = values.of(fields, decimals)[0]
        return ready

    def _roles(self) -> Iterator[tuple[str, str]]:
        for field in self._fields:
            if field.role == "setup":
                yield field.shown, self._setups.role(field)
            elif field.role in (None, "ignore", "names") and field != self._names:
                yield field.shown, LEFT_OUT
            elif field.role != "times":
                yield field.shown, str(field.role)
        for row in sorted(set(range(self._body.height)) - set(self._job_rows)):
            label = self._labels[row]
            shown = quote(label) if label else self._body.shown_row(row)
            yield shown, "ready" if self._said[row] == "ready" else LEFT_OUT

    def _doubts(self, instance: Instance, times: Floats) -> Iterator[str]:
        jobs = self._jobs
        yield from (*self._table.doubts, *self._values.doubts, *self._setups.doubts())
        yield from plausibility.doubts_about_instance(instance)
        yield from plausibility.doubts_about_units(self._machines)
        unused = self._columns("ignore", "names")
        yield from plausibility.doubts_about_texts(jobs, unused, self._machines)
        yield from plausibility.doubts_about_precedence(
            jobs, self._fields, times, self._job_names()
        )
        yield from self._doubts_about_repeated_names(instance)
        labels = [self._labels[row] for row in self._job_rows]
        said = [bool(self._said[row]) for row in self._job_rows]
        said[-1] |= bool(self._totals)  # beside a row that is called the total, it is a job
        odd = plausibility.doubts_about_machines(jobs, times, self._machines)
        if plausibility.ROUTING not in odd:
            odd += plausibility.doubts_about_jobs(jobs, times, labels, said)
        if odd and not self._options.known(instance):
            yield from odd

    def _doubts_about_repeated_names(self, instance: Instance) -> Iterator[str]:
        machine, *more = self._machines
        if more or machine.said or min(Counter(instance.job_names).values(), default=0) < 2:
            return
        doubt = (
            "every job is named several times, as in a list with a row for each operation. Treat"
            " the column that names its machine as stage. For jobs on one machine, use"
            f" {advice(machine.key, 'times')}."
        )
        if self._treatment.ignores_any:
            raise self._jobs.error(doubt)
        yield doubt
