"""Single results, as JSON objects and as tables."""

import math
from collections.abc import Iterator
from typing import Any

from flowshop_cli.catalog.best_known import BestKnown, best_known, gap, is_doubtful, is_impossible
from flowshop_cli.kernels.compilers import compilers
from flowshop_cli.methods.parameters import labelled
from flowshop_cli.methods.registry import method_named
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps.explain import CANDIDATE
from flowshop_cli.model.criteria import CRITERIA
from flowshop_cli.model.numbers import Number
from flowshop_cli.model.result import Result, Stop
from flowshop_cli.report.schedule.measures import (
    criterion_title,
    schedule_facts,
    schedule_json,
    sequence_facts,
)
from flowshop_cli.report.table import (
    Cell,
    Column,
    Facts,
    Table,
    best_in_bold,
    cells,
    exact,
    rounded,
)

_TEXT_COLUMNS = (CANDIDATE, "Sequence")
_STOP_REMARKS = {
    Stop.OPTIMAL: ", stopped at the optimum",
    Stop.TIME: ", stopped by the time limit",
    Stop.INTERRUPTED: ", interrupted",
}


def result_json(result: Result) -> dict[str, Any]:
    fields = schedule_json(result.schedule, result.objective) | {
        "method": result.method,
        "params": result.params,
        "lower_bound": result.lower_bound,
        "optimal": result.optimal,
        "stop": result.stop,
        "seed": result.seed,
        "threads": result.threads,
        "iterations": result.iterations,
        "seconds": round(result.seconds, 6),
    }
    if result.working:
        fields["working"] = [
            {"title": explanation.title, "columns": explanation.columns, "rows": explanation.rows}
            for explanation in result.working
        ]
    return fields


def result_facts(result: Result) -> Facts:
    headline, *others = schedule_facts(result.schedule, result.objective)
    effort = f"{result.seconds:.3f} s"
    if method_named(result.method).search:
        threads = f" on {result.threads} threads" if result.threads > 1 else ""
        effort += f", {result.iterations:,} iterations{threads}, seed {result.seed}"
    return [
        ("Method", _label(result)),
        headline,
        ("Lower bound", _distance_from_optimal(result)),
        *others,
        ("Time", effort + _STOP_REMARKS.get(result.stop, "")),
        *sequence_facts(result.schedule),
    ]


def progress_text(method: str, run: Run) -> str:
    """Returns a line that says how a run stands while it works."""
    if compiling := compilers.status():
        return f"{method} on {run.instance.name}: {compiling}"
    limit = run.budget.seconds(run.instance)
    elapsed = run.clock.elapsed()
    parts = [f"{elapsed:.1f} s" if limit is None else f"{elapsed:.1f} of {limit:g} s"]
    if run.cost is not None:
        best = run.objective.value(run.cost, run.instance)
        bound = run.objective.value(run.bound, run.instance)
        parts += [f"best {exact(best)}", f"lower bound {exact(bound)}"]
    return f"{method} on {run.instance.name}: {', '.join(parts)}"


def comparison_table(results: list[Result]) -> Table:
    """Returns a row for each of several methods on one instance."""
    first = results[0]
    known = best_known(first.instance, first.objective)
    values = [result.value for result in results]
    reference = known.upper if known else min(values)
    value_cells = best_in_bold(values, [exact(value) for value in values])
    rows = []
    for result, value_cell in zip(results, value_cells, strict=True):
        details = cells(
            rounded(gap(result.value, reference)), rounded(result.seconds, 3), result.stop
        )
        rows.append([Cell(_label(result)), value_cell, *details])
    columns = [
        Column("Method", numeric=False),
        Column(criterion_title(str(first.objective))),
        Column("Gap %"),
        Column("Seconds"),
        Column("Stop", numeric=False),
    ]
    note = f"Gaps are to the best {'known' if known else 'found'} value, {exact(reference)}."
    return Table("", columns, rows, [note])


def explanation_tables(result: Result) -> Iterator[Table]:
    """Yields the steps that a method has explained, for `--explain`."""
    for explanation in result.working:
        columns = [
            Column(
                criterion_title(title) if title in CRITERIA else title,
                numeric=title not in _TEXT_COLUMNS,
                attached=title == "Sequence",
            )
            for title in explanation.columns
        ]
        rows = [
            [Cell(_shown(value, explanation.decimals)) for value in row] for row in explanation.rows
        ]
        yield Table(f"{result.method}: {explanation.title}", columns, rows)


def _shown(value: Number | str, decimals: int | None) -> str:
    if not isinstance(value, float):
        return str(value)
    return exact(value) if decimals is None else rounded(value, decimals)


def _distance_from_optimal(result: Result) -> str:
    """Returns the run's lower bound, and what it or a better published one says of the value."""
    bound = result.lower_bound
    text = exact(result.lower_bound)
    if result.optimal:
        return f"{text}, so this order is optimal"
    known = _trusted_bounds(result)
    if known and known.lower is not None and known.lower > bound:
        bound = known.lower
        text += f" (published: {exact(bound)})"
    if result.value == bound:
        return f"{text}, so this order is optimal"
    if known and known.upper == bound:
        return f"{text}, so this order misses the optimum by {exact(result.value - bound)}"
    if not bound:
        return text
    # Rounded up, for it is a guarantee.
    percent = math.ceil(10_000 * (result.value - bound) / bound) / 100
    return f"{text}, so this order is within {percent:.2f}% of optimal"


def _trusted_bounds(result: Result) -> BestKnown | None:
    """Returns the published bounds, unless they are in doubt or this very result refutes them."""
    known = best_known(result.instance, result.objective)
    if known is None or is_doubtful(known) or is_impossible(result.value, known):
        return None
    return known


def _label(result: Result) -> str:
    return labelled(result.method, result.params)
