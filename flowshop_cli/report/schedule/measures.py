"""What a schedule achieves, as JSON and in words."""

from typing import Any

from flowshop_cli.catalog.best_known import best_known, gap, is_doubtful
from flowshop_cli.catalog.index import identify
from flowshop_cli.model.criteria import CRITERIA
from flowshop_cli.model.instance import NO_DUE_DATE
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.schedule import Schedule, evaluate
from flowshop_cli.model.sequence import named, numbered
from flowshop_cli.model.timetable import Timetable
from flowshop_cli.report.table import Facts, exact, rounded

_MOST_MACHINES_LISTED = 8


def schedule_json(schedule: Schedule, objective: Objective) -> dict[str, Any]:
    instance, value, timetable = schedule.instance, schedule.value(objective), Timetable(schedule)
    entry, known = identify(instance), best_known(instance, objective)
    percent = gap(value, known.upper) if known else None
    fields: dict[str, Any] = {
        "instance": instance.name,
        "jobs": instance.jobs,
        "machines": instance.machines,
        "known_as": entry.name if entry else None,
        "shop": instance.shop,
        "objective": str(objective),
        "value": value,
        **{name.replace("-", "_"): schedule.value(name) for name in _measurable(schedule)},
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
    """The objective's value first, then the other measures."""
    value, name = schedule.value(objective), str(objective)
    headline = criterion_title(name) if name in CRITERIA else "Objective"
    facts = [(headline, exact(value) + ("" if name in CRITERIA else f" for {name}"))]
    if known := best_known(schedule.instance, objective):
        percent = rounded(gap(value, known.upper))
        status = ", optimal" * known.optimal + ", doubtful" * is_doubtful(known)
        facts.append(
            ("Best known", f"{known.upper}{status}" + f" (gap {percent}%)" * bool(known.upper))
        )
    facts.append(("File's order", _saving(schedule, objective)))
    repeats = (
        name,
        "late-jobs",
        "max-tardiness",
        *["weighted-tardiness"] * (schedule.instance.weights is None),
    )
    others = (other for other in _measurable(schedule) if other not in repeats)
    facts += [(criterion_title(other), exact(schedule.value(other))) for other in others]
    timetable = Timetable(schedule)
    if schedule.instance.calendar:
        facts.append(("Ends", timetable.clock(timetable.makespan, ends=True)))
    # As the objective, the number of late jobs heads the list already.
    lateness = _lateness(timetable, "Lateness" if name == "late-jobs" else "Late jobs")
    return facts + lateness + _utilisation(timetable)


def sequence_facts(schedule: Schedule) -> Facts:
    names = schedule.instance.job_names
    by_name = [("Jobs", named(schedule.sequence, names))] if names else []
    return [*by_name, ("Sequence", numbered(schedule.sequence, ","))]


def criterion_title(criterion: str) -> str:
    return criterion.replace("-", " ").capitalize()


def _in_file_order(schedule: Schedule) -> Schedule:
    return evaluate(schedule.instance, range(schedule.instance.jobs))


def _saving(schedule: Schedule, objective: Objective) -> str:
    before = _in_file_order(schedule).cost(objective)
    saved = before - schedule.cost(objective)
    value, amount = (exact(objective.value(one, schedule.instance)) for one in (before, abs(saved)))
    if not saved:
        return f"{value}, the same"
    share = f" ({abs(saved) / before:.1%})" if before else ""
    return f"{value}, so this order {'saves' if saved > 0 else 'loses'} {amount}{share}"


def _lateness(timetable: Timetable, label: str) -> Facts:
    lateness = timetable.lateness
    late = [position for position, amount in lateness.items() if amount > 0]
    if not late:
        return [(label, "none")] * bool(lateness)
    worst = max(late, key=lateness.__getitem__)
    name = timetable.instance.job_name(timetable.sequence[worst])
    job = name if timetable.instance.job_names else f"job {name}"
    amount = exact(timetable.in_user_units(lateness[worst]))
    return [(label, f"{len(late)} of {len(lateness)}; the latest is {job}, by {amount}")]


def _utilisation(timetable: Timetable) -> Facts:
    instance, shares = timetable.instance, timetable.utilisation
    if instance.machines > _MOST_MACHINES_LISTED:
        mean, least = sum(shares) / len(shares), min(shares)
        overview = f"{mean:.0%} on average, from {least:.0%} to {max(shares):.0%}"
    else:
        overview = ", ".join(
            f"{instance.machine_name(at)} {one:.0%}" for at, one in enumerate(shares)
        )
    busiest = f"{instance.machine_name(timetable.bottleneck)}, busy {max(shares):.0%} of the time"
    return [("Utilisation", overview), *[("Bottleneck", busiest)] * (instance.machines > 1)]


def _measurable(schedule: Schedule) -> list[str]:
    instance = schedule.instance
    has_due_dates = instance.due is not None and NO_DUE_DATE not in instance.due
    return [
        name
        for name in CRITERIA
        if (has_due_dates or not CRITERIA[name].needs_due_dates)
        and (name != "weighted-earliness" or instance.earliness_weights is not None)
    ]
