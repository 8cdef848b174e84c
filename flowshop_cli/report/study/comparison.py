"""The tables of values and gaps."""

from flowshop_cli.catalog.best_known import gap
from flowshop_cli.experiment.design import InstanceInfo, PlannedRun
from flowshop_cli.experiment.outcome import Success
from flowshop_cli.experiment.results import Results
from flowshop_cli.report.grouping import grouped
from flowshop_cli.report.study import captions
from flowshop_cli.report.study.measure import Measure
from flowshop_cli.report.study.scores import Scores, smallest_first
from flowshop_cli.report.table import (
    Cell,
    Column,
    Table,
    best_in_bold,
    cells,
    exact,
    number,
    rounded,
)

_MOST_REASONS = 10  # for each method
ALL_SIZES = "All"


def failures(results: Results) -> Table | None:
    """Returns a row for each method and reason, or None if no run failed."""
    if not results.failures:
        return None
    by_method: dict[str, dict[str, list[PlannedRun]]] = {}
    for planned, failure in results.failures:
        by_reason = by_method.setdefault(planned.algorithm.label, {})
        by_reason.setdefault(failure.reason, []).append(planned)
    rows = []
    for label, by_reason in by_method.items():
        groups = list(by_reason.items())
        if others := [planned for _, runs in groups[_MOST_REASONS:] for planned in runs]:
            groups[_MOST_REASONS:] = [("other reasons, each in runs.csv", others)]
        rows += [cells(label, len(runs), runs[0].instance.name, why) for why, runs in groups]
    columns = [
        Column("Method", numeric=False),
        Column("Runs"),
        Column("First on", numeric=False),
        Column("Reason", numeric=False),
    ]
    note = "The same bench command tries them again."
    return Table("Failed runs", columns, rows, [note], key_columns=len(columns), name="failures")


def mean_by_size(scores: Scores, measure: Measure) -> Table:
    rows = [
        cells(title, len(instances)) + means_in_bold(scores, measure, instances)
        for title, instances in size_groups(scores, measure)
    ]
    return Table(
        f"Mean {captions.measure_name(scores, measure)}, %",
        [Column("Size", numeric=False), Column("Instances"), *map(Column, scores.titles)],
        rows,
        captions.basis(scores, measure),
        key_columns=2,
        has_total=True,
        name="gaps" if measure.is_gap else "rdi",
        problem=scores.tag,
    )


def value_by_instance(scores: Scores) -> Table:
    columns = [Column("Instance", numeric=False), Column("Size", numeric=False), Column("Best")]
    for title in scores.titles:
        columns += [Column(title), Column("gap %", attached=True)]
    notes = []
    if len(scores.instances) < len(scores.design.instances):
        or_unpublished = "" if scores.were_run == scores.labels else ", or no value is published"
        notes.append(f"A dash: not all runs are done{or_unpublished}.")
    return Table(
        f"Per instance: {captions.objective_name(scores)}, and gap to the"
        f" {captions.reference_name(scores)}",
        columns,
        [_instance_row(scores, instance) for instance in scores.design.instances],
        notes + captions.bounds_and_budget(scores),
        key_columns=3,
        name="instances",
        problem=scores.tag,
    )


def improvements(scores: Scores) -> Table | None:
    """Returns the best run on each instance where one beat the best-known value, if any did."""
    best: dict[str, tuple[PlannedRun, Success]] = {}
    for planned, run in scores.successes:
        name = planned.instance.name
        known = scores.best_known.get(name)
        if known is None or run.value >= known.upper:
            continue
        if name not in best or run.value < best[name][1].value:
            best[name] = planned, run
    if not best:
        return None
    rows = []
    for name, (planned, run) in best.items():
        upper = scores.best_known[name].upper
        found = cells(name, scores.title(planned.algorithm.label), upper, run.value)
        rows.append([*found, number(gap(run.value, upper), 2), Cell(run.sequence)])
    measures = map(Column, ("Best known", "Found", "gap %"))
    columns = [
        Column("Instance", numeric=False),
        Column("Method", numeric=False),
        *measures,
        Column("Sequence", numeric=False),
    ]
    title = f"Better than the best-known {captions.objective_name(scores)}"
    notes = captions.bounds_and_budget(scores)
    return Table(title, columns, rows, notes, name="improvements", problem=scores.tag)


def size_groups(scores: Scores, measure: Measure) -> list[tuple[str, list[InstanceInfo]]]:
    """Returns each size and then all of them, with the instances that the measure is defined on."""
    sizes = grouped(smallest_first(scores.instances), lambda instance: instance.size)
    return [
        (title, [instance for instance in instances if instance in measure.scales])
        for title, instances in [*sizes.items(), (ALL_SIZES, scores.instances)]
    ]


def means_in_bold(scores: Scores, measure: Measure, instances: list[InstanceInfo]) -> list[Cell]:
    means = [measure.mean(instances, label) for label in scores.labels]
    return best_in_bold(means, list(map(rounded, means)), scores.may_win)


def _instance_row(scores: Scores, instance: InstanceInfo) -> list[Cell]:
    reference = scores.reference(instance)
    values = []
    texts = []
    for algorithm in scores.algorithms:
        done = scores.has_finished(instance, algorithm)
        value = scores.mean_value(instance, algorithm.label) if done else None
        values.append(value)
        is_mean = algorithm.replicates > 1 or algorithm.is_published
        texts.append(exact(round(value, 2) if value and is_mean else value))
    row = cells(instance.name, instance.size, reference)
    for cell in best_in_bold(values, texts, scores.may_win):
        row += [cell, number(None if cell.number is None else gap(cell.number, reference), 2)]
    return row
