"""What a schedule achieves, as JSON and in words."""

from typing import Any

from flowshop_cli.catalog.best_known import BestKnown, best_known, gap, is_doubtful
from flowshop_cli.catalog.index import identify
from flowshop_cli.model.criteria import CRITERIA, Aggregate, Amount, Criterion
from flowshop_cli.model.instance import NO_DUE_DATE, Instance
from flowshop_cli.model.numbers import Number
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.schedule import Schedule, evaluate
from flowshop_cli.model.sequence import named, numbered
from flowshop_cli.model.timetable import Timetable
from flowshop_cli.report.table import Facts, exact, rounded

_MOST_MACHINES_LISTED = 8


def schedule_json(schedule: Schedule, objective: Objective) -> dict[str, Any]:
    instance = schedule.instance
    value = schedule.value(objective)
    timetable = Timetable.of(schedule)
    entry = identify(instance)
    known = best_known(instance, objective)
    percent = gap(value, known.upper) if known else None
    fields: dict[str, Any] = {
        "instance": instance.name,
        "jobs": instance.jobs,
        "machines": instance.machines,
        "known_as": entry.name if entry else None,
        "shop": instance.shop,
        "objective": str(objective),
        "value": value,
        **{criterion.key: schedule.value(criterion.name) for criterion in _measurable(instance)},
        "sequence": [job + 1 for job in schedule.sequence],
        "best_known": known.upper if known else None,
        "gap": None if percent is None else round(percent, 3),
        "file_order_value": _in_file_order(schedule).value(objective),
        "utilisation": [round(share, 4) for share in timetable.utilisation],
        "bottleneck": timetable.bottleneck + 1,
    }
    if known and is_doubtful(known):
        fields["best_known_doubtful"] = True
    if instance.job_names:
        fields["sequence_names"] = [instance.job_name(job) for job in schedule.sequence]
    if instance.machine_names:
        fields["machine_names"] = list(instance.machine_names)
    if instance.calendar:
        fields["starts_at"] = timetable.clock(0)
        fields["ends_at"] = timetable.clock(timetable.makespan, ends=True)
    if lateness := timetable.lateness.values():
        fields["late_jobs"] = sum(late > 0 for late in lateness)
        fields["max_lateness"] = timetable.in_user_units(max(lateness))
    return fields


def schedule_facts(schedule: Schedule, objective: Objective) -> Facts:
    """Returns the objective's value, and then the schedule's other measures."""
    value = schedule.value(objective)
    main = CRITERIA.get(str(objective))
    if main:
        facts = [(criterion_title(main.name), exact(value))]
    else:
        facts = [("Objective", f"{exact(value)} for {objective}")]
    if known := best_known(schedule.instance, objective):
        facts.append(("Best known", _against_best_known(value, known)))
    facts.append(("File's order", _saving(schedule, objective)))
    for criterion in _measurable(schedule.instance):
        if criterion != main and not _says_nothing_new(criterion, schedule.instance):
            facts.append((criterion_title(criterion.name), exact(schedule.value(criterion.name))))
    timetable = Timetable.of(schedule)
    if schedule.instance.calendar:
        facts.append(("Ends", timetable.clock(timetable.makespan, ends=True)))
    # As the objective, the number of late jobs heads the list already.
    label = "Lateness" if main and main.amount is Amount.IS_LATE else "Late jobs"
    return facts + _lateness(timetable, label) + _utilisation(timetable)


def sequence_facts(schedule: Schedule) -> Facts:
    facts = []
    if names := schedule.instance.job_names:
        facts.append(("Jobs", named(schedule.sequence, names)))
    return [*facts, ("Sequence", numbered(schedule.sequence, ","))]


def criterion_title(criterion: str) -> str:
    return criterion.replace("-", " ").capitalize()


def _against_best_known(value: Number, known: BestKnown) -> str:
    text = str(known.upper)
    if known.optimal:
        text += ", optimal"
    if is_doubtful(known):
        text += ", doubtful"
    if known.upper:
        text += f" (gap {rounded(gap(value, known.upper))}%)"
    return text


def _says_nothing_new(criterion: Criterion, instance: Instance) -> bool:
    """Returns whether another line shows the same: its unweighted twin, or that on late jobs."""
    if criterion.weights:
        return criterion.weights_in(instance) is None
    if criterion.aggregate is Aggregate.MAX:
        return criterion.amount is Amount.TARDINESS
    return criterion.amount is Amount.IS_LATE


def _in_file_order(schedule: Schedule) -> Schedule:
    return evaluate(schedule.instance, range(schedule.instance.jobs))


def _saving(schedule: Schedule, objective: Objective) -> str:
    before = _in_file_order(schedule).cost(objective)
    saved = before - schedule.cost(objective)
    value = exact(objective.value(before, schedule.instance))
    amount = exact(objective.value(abs(saved), schedule.instance))
    if not saved:
        return f"{value}, the same"
    share = f" ({abs(saved) / before:.1%})" if before else ""
    return f"{value}, so this order {'saves' if saved > 0 else 'loses'} {amount}{share}"


def _lateness(timetable: Timetable, label: str) -> Facts:
    lateness = timetable.lateness
    if not lateness:
        return []
    late = [position for position, amount in lateness.items() if amount > 0]
    if not late:
        return [(label, "none")]
    worst = max(late, key=lateness.__getitem__)
    name = timetable.instance.job_name(timetable.sequence[worst])
    job = name if timetable.instance.job_names else f"job {name}"
    amount = exact(timetable.in_user_units(lateness[worst]))
    return [(label, f"{len(late)} of {len(lateness)}; the latest is {job}, by {amount}")]


def _utilisation(timetable: Timetable) -> Facts:
    shares = timetable.utilisation
    if len(shares) > _MOST_MACHINES_LISTED:
        mean = sum(shares) / len(shares)
        overview = f"{mean:.0%} on average, from {min(shares):.0%} to {max(shares):.0%}"
    else:
        overview = ", ".join(
            f"{timetable.lane_name(lane)} {share:.0%}" for lane, share in enumerate(shares)
        )
    facts = [("Utilisation", overview)]
    if len(shares) > 1:
        busiest = timetable.lane_name(timetable.bottleneck)
        facts.append(("Bottleneck", f"{busiest}, busy {max(shares):.0%} of the time"))
    return facts


def _measurable(instance: Instance) -> list[Criterion]:
    """Returns the criteria for which the instance has the data."""
    has_due_dates = instance.due is not None and NO_DUE_DATE not in instance.due
    return [
        criterion
        for criterion in CRITERIA.values()
        if (has_due_dates or not criterion.needs_due_dates)
        and (criterion.listed_without_weights or criterion.weights_in(instance) is not None)
    ]
