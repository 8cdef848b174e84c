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
from flowshop_cli.model.result import Result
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
_STOPS = {
    "finished": "",
    "optimal": ", stopped at the optimum",
    "time": ", stopped by the time limit",
    "iterations": "",
    "interrupted": ", interrupted",
}


def result_json(result: Result) -> dict[str, Any]:
    working = [
        {"title": table.title, "columns": table.columns, "rows": table.rows}
        for table in result.working
    ]
    return schedule_json(result.schedule, result.objective) | {
        "method": result.method,
        "params": result.params,
        "lower_bound": result.lower_bound,
        "optimal": result.optimal,
        "stop": result.stop,
        "seed": result.seed,
        "threads": result.threads,
        "iterations": result.iterations,
        "seconds": round(result.seconds, 6),
        **({"working": working} if working else {}),
    }


def result_facts(result: Result) -> Facts:
    headline, *others = schedule_facts(result.schedule, result.objective)
    effort = f"{result.seconds:.3f} s"
    if method_named(result.method).search:
        threads = f" on {result.threads} threads" if result.threads > 1 else ""
        effort += f", {result.iterations:,} iterations{threads}, seed {result.seed}"
    return [
        ("Method", _label(result)),
        headline,
        ("Lower bound", _distance(result)),
        *others,
        ("Time", effort + _STOPS[result.stop]),
        *sequence_facts(result.schedule),
    ]


def progress_text(method: str, run: Run) -> str:
    """How a run stands while it works."""
    if compiling := compilers.status():
        return f"{method} on {run.instance.name}: {compiling}"
    limit = run.budget.seconds(run.instance)
    parts = [f"{run.clock.elapsed():.1f}" + (" s" if limit is None else f" of {limit:g} s")]
    if run.cost is not None:
        best, bound = (run.objective.value(cost, run.instance) for cost in (run.cost, run.bound))
        parts += [f"best {exact(best)}", f"lower bound {exact(bound)}"]
    return f"{method} on {run.instance.name}: {', '.join(parts)}"


def comparison_table(results: list[Result]) -> Table:
    """Several methods on one instance."""
    first = results[0]
    known = best_known(first.instance, first.objective)
    values = [result.value for result in results]
    reference = known.upper if known else min(values)
    rows = [
        [
            Cell(_label(result)),
            cell,
            *cells(rounded(gap(result.value, reference)), rounded(result.seconds, 3), result.stop),
        ]
        for result, cell in zip(
            results, best_in_bold(values, list(map(exact, values))), strict=True
        )
    ]
    columns = [Column("Method", numeric=False), Column(criterion_title(str(first.objective)))]
    columns += [Column("Gap %"), Column("Seconds"), Column("Stop", numeric=False)]
    note = f"Gaps are to the best {'known' if known else 'found'} value, {exact(reference)}."
    return Table("", columns, rows, [note])


def working_tables(result: Result) -> Iterator[Table]:
    for title, titles, rows, decimals in result.working:
        columns = [
            Column(
                criterion_title(name) if name in CRITERIA else name,
                name not in _TEXT_COLUMNS,
                name == "Sequence",
            )
            for name in titles
        ]
        shown = [cells(*(_shown(value, decimals) for value in row)) for row in rows]
        yield Table(f"{result.method}: {title}", columns, shown)


def _shown(value: Number | str, decimals: int | None) -> str:
    if not isinstance(value, float):
        return str(value)
    return exact(value) if decimals is None else rounded(value, decimals)


def _distance(result: Result) -> str:
    """The run's own bound, and one verdict from the best that it or the literature proves."""
    bound, text = result.lower_bound, exact(result.lower_bound)
    if result.optimal:
        return f"{text}, so this order is optimal"
    known = _trusted(result)
    if known and known.lower is not None and known.lower > bound:
        bound, text = known.lower, f"{text} (published: {exact(known.lower)})"
    if result.value == bound:
        return f"{text}, so this order is optimal"
    if known and known.upper == bound:
        return f"{text}, so this order misses the optimum by {exact(result.value - bound)}"
    if not bound:
        return text
    # Rounded up, for it is a guarantee.
    percent = math.ceil(10_000 * (result.value - bound) / bound) / 100
    return f"{text}, so this order is within {percent:.2f}% of optimal"


def _trusted(result: Result) -> BestKnown | None:
    """Published bounds, unless they are in doubt or this very result refutes them."""
    known = best_known(result.instance, result.objective)
    return None if not known or is_doubtful(known) or is_impossible(result.value, known) else known


def _label(result: Result) -> str:
    return labelled(result.method, result.params)
