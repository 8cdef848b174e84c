"""The instance in a table that has a row for each job."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.formats.labels import (
    PER_JOB,
    kind_of,
)
from flowshop_cli.formats.limits import size_complaint
from flowshop_cli.formats.options import ReadOptions, Role
from flowshop_cli.formats.reading import LEFT_OUT, Reading, TableReading
from flowshop_cli.formats.table import plausibility, totals
from flowshop_cli.formats.table.dated import calendar_for
from flowshop_cli.formats.table.fields import Field, fields_of
from flowshop_cli.formats.table.framing import Framed
from flowshop_cli.formats.table.grid import counts_up
from flowshop_cli.formats.table.setup_columns import SetupColumns
from flowshop_cli.formats.table.treatment import Treatment, advice
from flowshop_cli.formats.table.values import Values
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import exact_product
from flowshop_cli.model.wording import quote


class JobTable:
    def __init__(
        self, framed: Framed, named: bool, treatment: Treatment, options: ReadOptions
    ) -> None:
        self._framed, self._treatment = framed, treatment
        self._grid = grid = framed.body
        self._totals = totals.total_rows(grid, treatment)
        self._labels = grid.column(0) if named else [""] * grid.height
        self._said = [
            treatment.role(grid.row_key(row), one) for row, one in enumerate(self._labels)
        ]
        others = {*self._totals, *self._rows("ignore"), *self._rows("ready")}
        self._jobs = [row for row in range(grid.height) if row not in others]
        self._body = body = grid.part(np.array(self._jobs, int))
        self._fields = fields_of(body, framed.titles, named, treatment)
        self._machines = self._columns("times")
        if not self._machines or not self._jobs:
            raise framed.grid.error("the table holds no processing times", 0)
        if complaint := size_complaint(body.height, len(self._machines)):
            raise grid.error(complaint)
        timed = self._machines + self._columns("setup", *PER_JOB)
        unit = plausibility.one_unit(body, timed, framed.units)
        self._values = Values(body, timed + self._columns("quantity"), options, unit)
        self._options = replace(options, decimal=self._values.mark)
        self._setups = SetupColumns(body, self._columns("setup"), self._machines)
        # Of several columns of names, words say more than ids.
        self._naming = max(
            self._columns("names"),
            key=lambda one: (one.said, body.worded[:, one.column].any()),
            default=None,
        )

    def reading(self) -> Reading:
        times, names = self._values.of(self._machines), self._job_names()
        self._refuse_other_numbers(times, names)
        instance, roles = self._instance(times, names), dict(self._roles())
        families = self._columns("family")
        groups = {
            one.shown: self._body.column(one.column)
            for one in families or self._columns("names", "ignore")
        }
        table = TableReading(roles, groups, self._values.unit, bool(families))
        notes, doubts = self._values.notes + table.notes, tuple(self._doubts(instance, times))
        return Reading(instance, self._grid.origin.layout, "jobs", tuple(notes), doubts, table)

    def _rows(self, role: Role) -> list[int]:
        return [row for row, said in enumerate(self._said) if said == role]

    def _columns(self, *roles: Role | None) -> list[Field]:
        return [field for field in self._fields if field.role in roles]

    def _job_names(self) -> list[str] | None:
        texts = self._body.column(self._naming.column) if self._naming else []
        return [" ".join(text.split()) or str(job) for job, text in enumerate(texts, 1)] or None

    def _machine_names(self) -> list[str] | None:
        titles = [" ".join(one.title.split()) for one in self._machines]
        names = [title or f"M{number}" for number, title in enumerate(titles, 1)]
        return None if counts_up(names, (0, 1)) or not any(titles) else names

    def _refuse_other_numbers(self, times: NDArray[Any], names: list[str] | None) -> None:
        totals.check_totals(self._grid, self._jobs, self._totals, self._fields, self._options)
        certain = self._said[self._jobs[-1]] or self._totals or (names and kind_of(names[-1]))
        totals.refuse_unlabelled_totals(self._body, times, self._machines[-1], bool(certain))
        plausibility.refuse_outsized(self._body, times.astype(float), self._machines)

    def _instance(self, times: NDArray[Any], names: list[str] | None) -> Instance:
        values, extra = self._values, self._setups.arguments(self._values)
        for field in self._columns(*PER_JOB):
            extra[PER_JOB[field.role]] = values.of([field])[:, 0]
        extra["ready"] = self._ready()
        extra["calendar"] = calendar_for(self._options, values.unit, self._grid.origin.source)
        lots = values.of(quantity) if (quantity := self._columns("quantity")) else None
        try:
            times = times if lots is None else exact_product(times, lots)
            return Instance(
                times, "", job_names=names, machine_names=self._machine_names(), **extra
            )
        except InputError as error:
            raise self._grid.error(str(error)) from None

    def _ready(self) -> NDArray[Any] | None:
        if not (rows := self._rows("ready")):
            return None
        if len(rows) > 1:
            raise self._grid.error("only one row can say when the machines are ready", rows[1])
        fields = [machine._replace(role="ready") for machine in self._machines]
        options = replace(self._options, allow_blanks=True)
        values = Values(self._grid.part(rows), fields, options, self._values.unit, must_follow=True)
        ready: NDArray[Any] = values.of(fields)[0]
        return ready

    def _roles(self) -> Iterator[tuple[str, str]]:
        for field in self._fields:
            if field.role == "setup":
                yield field.shown, self._setups.role(field)
            elif field.role in (None, "ignore", "names") and field != self._naming:
                yield field.shown, LEFT_OUT
            elif field.role != "times":
                yield field.shown, str(field.role)
        for row in sorted({*range(self._grid.height)} - {*self._jobs}):
            label = self._labels[row] or "totals" * (row in self._totals)
            shown = quote(label) if label else self._grid.row_key(row)
            yield shown, "ready" if self._said[row] == "ready" else LEFT_OUT
        yield from ((shown, LEFT_OUT) for shown in self._framed.left_out)

    def _doubts(self, instance: Instance, times: NDArray[Any]) -> Iterator[str]:
        yield from (*self._framed.doubts, *self._values.doubts, *self._setups.doubts())
        yield from plausibility.doubts_about_labels(instance)
        texts = self._columns("ignore", "names")
        yield from plausibility.doubts_about_texts(self._body, texts, self._machines)
        [first, *more], counts = self._machines, Counter(instance.job_names).values()
        if not (more or first.said) and min(counts, default=0) > 1:
            doubt = (
                "every job is named several times, as in a list with a row for each operation."
                " Treat"
                " the column that names its machine as stage. For jobs on one machine, use"
                f" {advice(first.key, 'times')}."
            )
            if self._treatment.ignores_any:
                raise self._body.error(doubt)
            yield doubt
        rows = [(self._labels[row], bool(self._said[row])) for row in self._jobs]
        odd = plausibility.doubts_about_numbers(
            self._body, times.astype(float), self._machines, rows
        )
        yield from [] if odd and self._options.known(instance) else odd
