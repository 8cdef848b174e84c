"""A sheet that holds no shop, but due dates or the like for the jobs of another sheet."""

from typing import NamedTuple

import numpy as np

from flowshop_cli.formats.dates import dates_in
from flowshop_cli.formats.labels import PER_JOB, heads_names, label_key, role_of
from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.reading import LEFT_OUT, Reading
from flowshop_cli.formats.table.fields import Field
from flowshop_cli.formats.table.grid import Grid
from flowshop_cli.formats.table.treatment import Treatment
from flowshop_cli.formats.table.values import Values, stated_unit
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import exact_product
from flowshop_cli.vocabulary import mentions
from flowshop_cli.wording import quote, some

_ROLES = *PER_JOB, "quantity"
_MOST_COLUMNS = 30


class JobSheet(NamedTuple):
    """Its body has a row for each job. A lone column of numbers may have no role yet."""

    name: str
    body: Grid
    has_names: bool  # in its first column
    fields: list[Field]
    left_out: list[str]

    @property
    def has_roles(self) -> bool:
        return all(field.role for field in self.fields)

    def has_jobs_of(self, instance: Instance) -> bool:
        if self.has_names and instance.job_names:
            return set(_keys(instance)) <= set(map(label_key, self.body.column(0)))
        return self.body.height == instance.jobs


def job_sheet(name: str, grid: Grid, treatment: Treatment) -> JobSheet | None:
    """Returns None if the sheet may be a shop of its own. Its jobs may run down or across."""
    grid = grid.part(columns=grid.filled.any(axis=0))
    narrow = [way for way in (grid, grid.turn()) if 0 < way.width <= _MOST_COLUMNS]
    found = [sheet for way in narrow if (sheet := _with_jobs_in_rows(name, way, treatment))]
    return max(found, key=lambda sheet: (sheet.has_roles, sheet.body.height), default=None)


def joined(reading: Reading, sheet: JobSheet, options: ReadOptions) -> Reading:
    """Adds the sheet's columns to the instance. An InputError says why they do not fit."""
    instance = reading.instance
    of_sheet = f"of sheet {quote(sheet.name)}"
    fields = [field for field in sheet.fields if field.role != "ignore"]
    roles = dict.fromkeys((f"{shown} {of_sheet}" for shown in sheet.left_out), LEFT_OUT)
    if not fields:
        return reading
    rows = _rows_of_jobs(instance, sheet)
    for row in sorted(set(range(sheet.body.height)) - set(rows)):
        roles[f"{sheet.body.shown_row(row)} {of_sheet}"] = LEFT_OUT
    body = sheet.body.part(rows)
    unit = reading.table.unit if reading.table else None
    if unit and stated_unit(body, fields, None) not in (None, unit):
        raise body.error(f"it is not in {unit}, as the times are")
    values = Values(body, fields, options, unit, must_follow=True)
    data = {}
    for field in fields:
        argument = PER_JOB.get(field.role, "times")
        if argument in data or field.role in reading.roles.values():
            raise body.error(f"the jobs have their {field.role} already", column=field.column)
        numbers = values.of([field], decimals=round(np.log10(instance.scale)))
        if field.role == "quantity":
            data[argument] = exact_product(instance.in_user_units(instance.times), numbers)
        else:
            data[argument] = numbers[:, 0]
        roles[f"{field.shown} {of_sheet}"] = str(field.role)
    doubts = values.doubts
    if not (sheet.has_names and instance.job_names):
        doubts.append(f"the rows {of_sheet} went to the jobs in turn, for no names join them.")
    return reading.with_data(**data).adding(roles, doubts=doubts)


def _keys(instance: Instance) -> list[str]:
    return [label_key(instance.job_name(job)) for job in range(instance.jobs)]


def _rows_of_jobs(instance: Instance, sheet: JobSheet) -> list[int]:
    body = sheet.body
    labels = list(map(label_key, body.column(0))) if sheet.has_names else []
    row_of = {label: row for row, label in enumerate(labels)}
    keys = _keys(instance)
    missing = [quote(instance.job_name(job)) for job, key in enumerate(keys) if key not in row_of]
    if not missing and len(row_of) == len(labels):
        return [row_of[key] for key in keys]
    if not missing:
        raise body.error("it names a job twice")
    if not sheet.has_jobs_of(instance):
        raise body.error(f"it has no row for {some(missing, 4)}")
    return list(range(instance.jobs))


def _with_jobs_in_rows(name: str, grid: Grid, treatment: Treatment) -> JobSheet | None:
    is_date = np.array([bool(dates_in(text)) for text in grid.contents.texts])
    has_data = grid.numeric | is_date[grid.codes]
    top = int(has_data.any(axis=1).argmax())
    titles = grid.row(top - 1) if top else [""] * grid.width
    body = grid.part(slice(top, None))
    may_be_names = not titles[0] or heads_names(titles[0]) or bool(body.worded[0, 0])
    has_names = grid.width > 1 and may_be_names and not role_of(titles[0])
    columns = [
        Field(column, title, title or name, treatment.role(title) or role_of(title))
        for column, title in enumerate(titles)
        if (column > 0 or not has_names) and body.filled[:, column].any()
    ]
    with_data = [field for field in columns if has_data[top:, field.column].any()]
    fields = _fields_for_jobs(with_data, name, treatment)
    if not fields:
        return None
    used = {field.column for field in fields if field.role != "ignore"}
    left_out = [field.shown for field in columns if field.column not in used]
    left_out += [grid.shown_row(row) for row in range(top - 1)]
    return JobSheet(name, body, has_names, fields, left_out)


def _fields_for_jobs(columns: list[Field], sheet: str, treatment: Treatment) -> list[Field]:
    """Returns no fields if a column may be a machine's. A lone one can go by its sheet's name."""
    if len(columns) == 1:
        [only] = columns
        role = only.role or treatment.role(sheet) or role_of(sheet)
        is_for_jobs = role in (*_ROLES, "ignore", None)
        return [only._replace(role=role, title=only.title or sheet)] if is_for_jobs else []
    fields = [field for field in columns if field.role or not mentions(field.title, "no_machine")]
    roles = {field.role for field in fields} - {"ignore"}
    return fields if roles and roles <= set(_ROLES) else []
