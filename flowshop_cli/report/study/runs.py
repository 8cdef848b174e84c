"""Every run as a row."""

import json
from collections.abc import Iterator

from flowshop_cli.catalog.best_known import gap
from flowshop_cli.experiment.design import Algorithm
from flowshop_cli.experiment.outcome import Failure
from flowshop_cli.experiment.results import Results
from flowshop_cli.model.problem import ProblemKey
from flowshop_cli.report.table import Cell, Column, LazyRows, Table, cells, number

_TITLES = (
    "instance jobs machines method replicate seed status value best_known gap seconds iterations"
    " stop objective sequence reason shop params lower_bound optimal reference reference_gap"
)
_TEXTS = "instance method status stop objective sequence reason shop params optimal"
_EMPTY, _TRUTHS = Cell(""), (Cell("false"), Cell("true"))


def runs_table(results: Results) -> Table:
    """`best_known` and `gap` stay empty without a best-known value. `reference` then stands in."""
    columns = [Column(title, title not in _TEXTS.split()) for title in _TITLES.split()]
    names = list(dict.fromkeys(name for one in results.design.algorithms for name in _params(one)))
    columns += [Column(f"param_{name}", numeric=False) for name in names]
    return Table("Runs", columns, LazyRows(lambda: _rows(results, names)), name="runs")


def _rows(results: Results, names: list[str]) -> Iterator[list[Cell]]:
    by_label = {one.label: _param_cells(one, names) for one in results.design.algorithms}
    place = None
    for planned, record in [*results.runs, *results.published]:
        if place != planned[:2]:
            place, instance = planned[:2], cells(*planned.instance[:3])
            shop, objective = cells(*ProblemKey.parse(planned.problem))
            known = results.design.known(planned)
            best = results.reference(planned.problem, planned.instance.name)
            upper, reference = _number(known and known.upper), _number(best)
        algorithm, (params, *each) = planned.algorithm, by_label[planned.algorithm.label]
        row = [*instance, Cell(algorithm.label), number(planned.replicate)]
        if isinstance(record, Failure):
            row += [number(planned.seed), Cell("failed"), _EMPTY, upper, *[_EMPTY] * 4, objective]
            row += [_EMPTY, Cell(record.reason), shop, params, _EMPTY, _EMPTY, reference, _EMPTY]
        else:
            ran, bound = algorithm.values is None, record.lower_bound
            percent = _number(gap(record.value, best), 6)
            row += [number(planned.seed), Cell("ok")] if ran else [_EMPTY, Cell("published")]
            row += [number(record.value), upper, percent if known else _EMPTY]
            row += [number(record.seconds, 6), number(record.iterations)] if ran else [_EMPTY] * 2
            row += [Cell(record.stop), objective, Cell(record.sequence), _EMPTY, shop, params]
            optimal = _EMPTY if bound is None else _TRUTHS[bound == record.value]
            row += [_number(bound), optimal, reference, percent]
        yield row + each


def _params(algorithm: Algorithm) -> dict[str, object]:
    """Those that the config gave."""
    start = {"start": algorithm.start} if algorithm.start else {}
    return start | algorithm.defaults | algorithm.params


def _param_cells(algorithm: Algorithm, names: list[str]) -> list[Cell]:
    """All as JSON, and then each on its own."""

    def cell(value: object) -> Cell:
        if isinstance(value, bool | list | dict):
            return Cell(json.dumps(value))
        return _EMPTY if value is None else cells(value)[0]

    params = _params(algorithm)
    return [cell(params), *(cell(params.get(name)) for name in names)]


def _number(value: float | None, decimals: int | None = None) -> Cell:
    return _EMPTY if value is None else number(value, decimals)
