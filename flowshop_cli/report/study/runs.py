"""Every run as a row."""

import json
from collections.abc import Iterator
from itertools import groupby

from flowshop_cli.catalog.best_known import gap
from flowshop_cli.experiment.design import Algorithm, PlannedRun
from flowshop_cli.experiment.outcome import Failure, Success
from flowshop_cli.experiment.results import Results
from flowshop_cli.model.numbers import Number
from flowshop_cli.model.problem import ProblemKey
from flowshop_cli.report.table import Cell, Column, LazyRows, Table, cells, number

# Programs read these columns, so new ones go at the end.
_COLUMNS = (
    Column("instance", numeric=False),
    Column("jobs"),
    Column("machines"),
    Column("method", numeric=False),
    Column("replicate"),
    Column("seed"),
    Column("status", numeric=False),
    Column("value"),
    Column("best_known"),
    Column("gap"),
    Column("seconds"),
    Column("iterations"),
    Column("stop", numeric=False),
    Column("objective", numeric=False),
    Column("sequence", numeric=False),
    Column("reason", numeric=False),
    Column("shop", numeric=False),
    Column("params", numeric=False),
    Column("lower_bound"),
    Column("optimal", numeric=False),
    Column("reference"),
    Column("reference_gap"),
)
_EMPTY = Cell("")
_DECIMALS = 6  # of gaps and seconds

CellsByTitle = dict[str, Cell]


def runs_table(results: Results) -> Table:
    """Returns a row for each run and each published value, and a column for each parameter.

    Without a best-known value, `best_known` and `gap` stay empty. `reference` is then the best
    value found, and `reference_gap` the gap to that.
    """
    algorithms = results.design.algorithms
    names = dict.fromkeys(name for algorithm in algorithms for name in _params(algorithm))
    columns = [*_COLUMNS, *(Column(f"param_{name}", numeric=False) for name in names)]
    return Table("Runs", columns, LazyRows(lambda: _rows(results, columns)), name="runs")


def _rows(results: Results, columns: list[Column]) -> Iterator[list[Cell]]:
    blank = {column.title: _EMPTY for column in columns}
    by_label = {
        algorithm.label: _algorithm_cells(algorithm) for algorithm in results.design.algorithms
    }
    runs = [*results.runs, *results.published]
    # The cells that an instance's runs share are made once, since there can be millions.
    for (problem, instance), group in groupby(runs, lambda run: (run[0].problem, run[0].instance)):
        known = results.design.best_known[problem].get(instance.name)
        reference = results.reference(problem, instance.name)
        shop, objective = ProblemKey.parse(problem)
        shared = blank | {
            "instance": Cell(instance.name),
            "jobs": number(instance.jobs),
            "machines": number(instance.machines),
            "shop": Cell(shop),
            "objective": Cell(objective),
            "best_known": _number(known.upper if known else None),
            "reference": _number(reference),
        }
        for planned, outcome in group:
            row = shared | by_label[planned.algorithm.label]
            row["replicate"] = number(planned.replicate)
            if isinstance(outcome, Failure):
                row |= _failure_cells(planned, outcome)
            else:
                row |= _success_cells(planned, outcome, reference)
                if known:
                    row["gap"] = row["reference_gap"]
            yield list(row.values())


def _failure_cells(planned: PlannedRun, failure: Failure) -> CellsByTitle:
    return {"status": Cell("failed"), "seed": number(planned.seed), "reason": Cell(failure.reason)}


def _success_cells(planned: PlannedRun, run: Success, reference: Number | None) -> CellsByTitle:
    row = {
        "value": number(run.value),
        "reference_gap": _number(gap(run.value, reference), _DECIMALS),
    }
    if planned.algorithm.is_published:
        row["status"] = Cell("published")
        return row
    row["status"] = Cell("ok")
    row["seed"] = number(planned.seed)
    row["seconds"] = number(run.seconds, _DECIMALS)
    row["iterations"] = number(run.iterations)
    row["stop"] = Cell(str(run.stop or ""))
    row["sequence"] = Cell(run.sequence)
    if run.lower_bound is not None:
        row["lower_bound"] = number(run.lower_bound)
        row["optimal"] = Cell("true" if run.lower_bound == run.value else "false")
    return row


def _algorithm_cells(algorithm: Algorithm) -> CellsByTitle:
    params = _params(algorithm)
    each = {f"param_{name}": _param_cell(value) for name, value in params.items()}
    return {"method": Cell(algorithm.label), "params": _param_cell(params), **each}


def _params(algorithm: Algorithm) -> dict[str, object]:
    """Returns the parameters that the config gave, even where they are the defaults."""
    start = {"start": algorithm.start} if algorithm.start else {}
    return start | algorithm.defaults | algorithm.params


def _param_cell(value: object) -> Cell:
    if isinstance(value, bool | list | dict):
        return Cell(json.dumps(value))
    return _EMPTY if value is None else cells(value)[0]


def _number(value: float | None, decimals: int | None = None) -> Cell:
    return _EMPTY if value is None else number(value, decimals)
