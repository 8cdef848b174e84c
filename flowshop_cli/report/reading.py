"""What was read from a file, in words and as JSON, so that a misreading cannot pass unseen."""

from fractions import Fraction

from flowshop_cli.catalog.index import identify, same_times
from flowshop_cli.catalog.load import LoadedInstance
from flowshop_cli.formats.reading import LEFT_OUT, Reading
from flowshop_cli.model.calendar import ALWAYS
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Number, as_number
from flowshop_cli.model.shop import CLASSIC
from flowshop_cli.report.table import Facts, exact
from flowshop_cli.wording import some

_FIRST_JOBS, _MOST_TIMES, _MOST_NAMES = 3, 8, 30


def headline(loaded: LoadedInstance) -> str:
    instance = loaded.instance
    reading = loaded.reading
    entry = identify(instance) or same_times(instance)
    notes = []
    if reading is not None:
        rows = "" if reading.is_pivoted else f", a row per {reading.rows[:-1]}"
        notes += [reading.layout + rows, *reading.notes]
        if not reading.table:  # a table's roles follow in full
            notes += _left_out_note(reading)
    if entry is not None and entry.name != instance.name:
        notes.append(f"the same times as {entry.name}")
    shop = "" if instance.shop == CLASSIC else f", {instance.shop} shop"
    return f"{instance.name}: {instance.summary}{shop}" + (
        f" ({'; '.join(notes)})" if notes else ""
    )


def reading_facts(loaded: LoadedInstance) -> Facts:
    """Describes what was read from a table, or from any other file that left a doubt."""
    instance = loaded.instance
    reading = loaded.reading
    if reading is None or not (reading.table or reading.doubts or instance.calendar):
        return []
    machines = list(map(instance.machine_name, range(instance.machines)))
    jobs = [
        f"{name} ({some(list(map(exact, times)), _MOST_TIMES)})"
        for name, times in _first_jobs(instance)
    ]
    facts = [("Machines", some(machines, _MOST_NAMES)), ("First jobs", "; ".join(jobs))]
    by_role: dict[str, list[str]] = {}
    for shown, role in reading.roles.items() if reading.table else ():
        by_role.setdefault(role, []).append(shown)
    if by_role:
        facts.append(
            (
                "Roles",
                "; ".join(
                    f"{role}: {some(all_shown, _MOST_NAMES)}" for role, all_shown in by_role.items()
                ),
            )
        )
    if calendar := instance.calendar:
        weekly = exact(as_number(calendar.weekly, 3600))
        hours = "without a pause" if calendar.shifts == ALWAYS else f"{weekly} hours a week"
        facts.append(
            (
                "Calendar",
                f"times in {calendar.unit} of work, from {calendar.text(Fraction(0))}, {hours}",
            )
        )
    return facts


def reading_json(loaded: LoadedInstance) -> dict[str, object]:
    if (reading := loaded.reading) is None:
        return {}
    instance = loaded.instance
    fields = {
        "layout": reading.layout,
        "rows": reading.rows,
        "extras": instance.extras,
        "notes": [*reading.notes, *_left_out_note(reading), *reading.doubts],
        "doubts": reading.doubts,
        "machines": list(map(instance.machine_name, range(instance.machines))),
        "first_jobs": [{"name": name, "times": times} for name, times in _first_jobs(instance)],
        "roles": {_unquoted(shown): role for shown, role in reading.roles.items()},
    }
    return {"read": fields}


def _left_out_note(reading: Reading) -> list[str]:
    return [f"{LEFT_OUT}: {some(reading.left_out, 4)}"] if reading.left_out else []


def _unquoted(shown: str) -> str:
    """A title loses its quotes in JSON. A phrase such as `'Due' of sheet 'Dates'` keeps them."""
    is_title = shown.startswith("'") and "' of sheet '" not in shown
    return shown.strip("'") if is_title else shown


def _first_jobs(instance: Instance) -> list[tuple[str, list[Number]]]:
    return [
        (instance.job_name(job), [as_number(time, instance.scale) for time in times])
        for job, times in enumerate(instance.times[:_FIRST_JOBS].tolist())
    ]
