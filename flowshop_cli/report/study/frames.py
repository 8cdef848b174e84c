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
    """Numbers are unrounded. The title and the notes are in `attrs`."""
    frame = pd.DataFrame([list(map(_value, row)) for row in table.rows], columns=full_titles(table))
    for at, column in enumerate(table.columns):
        if column.numeric and frame.iloc[:, at].isna().all():
            frame.isetitem(at, frame.iloc[:, at].astype(float))
    frame.attrs = {"title": table.title, "notes": list(table.notes)}
    return frame


def joined(tables: list[Table]) -> pd.DataFrame:
    """The tables of several problems go one below the other, with a column that names theirs."""
    frames = list(map(table_frame, tables))
    if len(frames) <= 1 and not any(table.problem for table in tables):
        return frames[0] if frames else pd.DataFrame()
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
    rows = [
        (
            *run.instance[:3],
            run.algorithm.label,
            run.replicate,
            *ProblemKey.parse(run.problem),
            *point,
        )
        for run, record in results.successes
        for point in json.loads(record.trace)
    ]
    return pd.DataFrame(rows, columns=_TRACE_COLUMNS.split())


def _value(cell: Cell) -> Any:
    if cell.number is not None:
        return cell.number
    return None if cell is NO_NUMBER or not cell.text else cell.text
