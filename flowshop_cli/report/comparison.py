"""The tables that compare an experiment's methods."""

from flowshop_cli.catalog.best_known import gap
from flowshop_cli.experiment.execute import Record
from flowshop_cli.experiment.plan import Plan
from flowshop_cli.model.instance import Instance
from flowshop_cli.report.scores import Scores
from flowshop_cli.report.table import Cell, Column, Table, best_in_bold, cells, exact, rounded


def comparison_tables(plan: Plan, records: list[Record]) -> list[Table]:
    """The summaries of all objectives first, then the details."""
    scored = [Scores(plan, str(objective), records) for objective in plan.objectives]
    builders = gap_by_size, improvements, value_by_instance
    tables = (build(scores) for build in builders for scores in scored if scores.instances)
    return [table for table in tables if table is not None]


def gap_by_size(scores: Scores) -> Table:
    def row(title: str, instances: list[Instance]) -> list[Cell]:
        gaps = [scores.mean_gap(instances, label) for label in scores.labels]
        return cells(title, len(instances)) + best_in_bold(gaps, list(map(rounded, gaps)))

    return Table(
        f"Mean gap to the {_reference_name(scores)} {_objective_name(scores)}, %",
        [Column("Size", numeric=False), Column("Instances"), *map(Column, scores.labels)],
        [row(*group) for group in [*scores.by_size().items(), ("All", scores.instances)]],
        _notes(scores),
        key_columns=2,
        has_total=True,
    )


def value_by_instance(scores: Scores) -> Table:
    columns = [Column("Instance", numeric=False), Column("Size", numeric=False), Column("Best")]
    for label in scores.labels:
        columns += [Column(label), Column("gap %", attached=True)]
    return Table(
        f"Per instance: {_objective_name(scores)}, and gap to the {_reference_name(scores)}",
        columns,
        [_instance_row(scores, instance) for instance in scores.instances],
        key_columns=3,
    )


def improvements(scores: Scores) -> Table | None:
    """The best run on each instance where one beat the best-known value."""
    best: dict[str, Record] = {}
    for record in scores.below_best_known():
        if record.instance not in best or record.value < best[record.instance].value:
            best[record.instance] = record
    rows = []
    for name, record in best.items():
        known = scores.reference(name)
        measures = exact(known), exact(record.value), rounded(gap(record.value, known))
        rows.append(cells(name, record.method, *measures, record.sequence))
    columns = [Column("Instance", numeric=False), Column("Method", numeric=False)]
    columns += [*map(Column, ("Best known", "Found", "gap %")), Column("Sequence", numeric=False)]
    return (
        Table(f"Better than the best-known {_objective_name(scores)}", columns, rows)
        if rows
        else None
    )


def _instance_row(scores: Scores, instance: Instance) -> list[Cell]:
    row = cells(instance.name, instance.size, exact(scores.reference(instance.name)))
    values = [scores.mean_value(instance, label) for label in scores.labels]
    texts = [exact(round(value, 2) if scores.plan.replicates > 1 else value) for value in values]
    for label, cell in zip(scores.labels, best_in_bold(values, texts), strict=True):
        row += [cell, Cell(rounded(scores.gap(instance, label)))]
    return row


def _without_best_known(scores: Scores) -> int:
    return sum(instance.name not in scores.best_known for instance in scores.instances)


def _objective_name(scores: Scores) -> str:
    return f"value of {scores.objective}" if "=" in scores.objective else scores.objective


def _reference_name(scores: Scores) -> str:
    missing = _without_best_known(scores)
    if missing == len(scores.instances):
        return "best found"
    return "best-known or best found" if missing else "best-known"


def _notes(scores: Scores) -> list[str]:
    plan, count, missing = scores.plan, len(scores.instances), _without_best_known(scores)
    notes = []
    if count < len(plan.instances):
        notes.append(
            f"Only the {count} of {len(plan.instances)} instances that all methods finished."
        )
    if missing < count:
        notes.append(f"Best-known values: {plan.bounds_file or 'built in'}.")
    if missing:
        notes.append(
            f"No best-known value for {missing} of {count} instances: they are scored against the"
            " best found in this experiment."
        )
    if zeros := sum(not scores.reference(instance.name) for instance in scores.instances):
        notes.append(f"Left out of the means: {zeros} with a best value of 0, and so no gap.")
    by_budget: dict[str, list[str]] = {}
    for contender in plan.contenders:
        if contender.budget:
            by_budget.setdefault(str(contender.budget), []).append(contender.label)
    if by_budget:
        budgets = "; ".join(f"{what} for {', '.join(labels)}" for what, labels in by_budget.items())
        runs = f"Mean of {plan.replicates} runs" if plan.replicates > 1 else "One run"
        notes.append(f"Budget: {budgets}. {runs} from seed {plan.seed}.")
    return notes
