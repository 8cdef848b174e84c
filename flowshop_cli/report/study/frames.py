"""An experiment as pandas DataFrames."""

import json
from typing import Any

import pandas as pd

from flowshop_cli.experiment.results import Results
from flowshop_cli.model.problem import ProblemKey
from flowshop_cli.report.render.csv_text import full_titles
from flowshop_cli.report.study.runs import runs_table
from flowshop_cli.report.table import NO_NUMBER, Cell, Table

_TRACE_COLUMNS = "instance jobs machines method replicate shop objective seconds value"


def table_frame(table: Table) -> pd.DataFrame:
    """Returns a table with its numbers unrounded, and its title and notes in `attrs`."""
    frame = pd.DataFrame([list(map(_value, row)) for row in table.rows], columns=full_titles(table))
    for index, column in enumerate(table.columns):
        # Without a single number, pandas would not know the column for a numeric one.
        if column.numeric and frame.iloc[:, index].isna().all():
            frame.isetitem(index, frame.iloc[:, index].astype(float))
    frame.attrs = {"title": table.title, "notes": list(table.notes)}
    return frame


def joined(tables: list[Table]) -> pd.DataFrame:
    """Returns tables as one frame. With several problems, a first column names each row's."""
    frames = list(map(table_frame, tables))
    if not tables:
        return pd.DataFrame()
    if len(tables) == 1 and not tables[0].problem:
        return frames[0]
    whole = pd.concat(frames, keys=[table.problem for table in tables], names=["Problem"])
    whole = whole.reset_index("Problem", allow_duplicates=True).reset_index(drop=True)
    notes = [f"{table.problem}: {note}" for table in tables for note in table.notes]
    whole.attrs = {"title": "; ".join(table.title for table in tables), "notes": notes}
    return whole


def runs_frame(results: Results) -> pd.DataFrame:
    frame = table_frame(runs_table(results))
    frame["optimal"] = frame["optimal"].map({"true": True, "false": False}).astype("boolean")
    return frame


def traces_frame(results: Results) -> pd.DataFrame:
    """Returns a row for each improvement in each run."""
    rows = []
    for planned, run in results.successes:
        instance = planned.instance
        shop, objective = ProblemKey.parse(planned.problem)
        about_instance = instance.name, instance.jobs, instance.machines
        about_run = planned.algorithm.label, planned.replicate, shop, objective
        rows += [(*about_instance, *about_run, *point) for point in json.loads(run.trace)]
    return pd.DataFrame(rows, columns=_TRACE_COLUMNS.split())


def _value(cell: Cell) -> Any:
    if cell.number is not None:
        return cell.number
    return None if cell is NO_NUMBER or not cell.text else cell.text
