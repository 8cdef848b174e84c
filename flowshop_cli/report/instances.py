"""Instances described in words and tables."""

from flowshop_cli.catalog.best_known import best_known, published
from flowshop_cli.catalog.folder import Availability
from flowshop_cli.catalog.index import FAMILIES, Entry, identify
from flowshop_cli.catalog.records import our_record
from flowshop_cli.model.criteria import CRITERIA
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Number, as_number
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import Problem, ProblemKey
from flowshop_cli.model.sequence import numbered
from flowshop_cli.model.shop import CLASSIC
from flowshop_cli.report.table import Column, Facts, Table, cells, exact


def instance_facts(instance: Instance) -> Facts:
    def shown(steps: int) -> str:
        return exact(as_number(int(steps), instance.scale))

    facts = []
    if entry := identify(instance):
        facts.append(("Set", f"{entry.family} ({FAMILIES[entry.family].credit})"))
    simple_bound = Problem(instance).lower_bound
    facts += [
        ("Fingerprint", instance.fingerprint),
        ("Times", f"{shown(instance.times.min())} to {shown(instance.times.max())}"),
        ("Simple bound", f"no makespan is below {shown(simple_bound)}"),
    ]
    for criterion in CRITERIA:
        facts += _best_values(instance, criterion, simple_bound)
    return facts


def _best_values(instance: Instance, criterion: str, simple_makespan_bound: int) -> Facts:
    """Returns the published value and our own record for a criterion, where there are any."""
    facts = []
    if known := best_known(instance, criterion):
        status = "optimal" if known.optimal else f"lower bound {known.lower}"
        if Objective.parse(criterion).is_makespan and (known.lower or 0) < simple_makespan_bound:
            status += ", which the simple one beats"
        facts.append((f"Best {criterion}", f"{known.upper}, {status} ({known.source})"))
    if ours := our_record(instance, criterion):
        status = "better than that table" if known else "no value is published"
        facts.append((f"Our {criterion}", f"{ours.value}, {status}"))
        facts.append(("Its sequence", numbered(ours.sequence)))
    return facts


def times_table(instance: Instance) -> Table:
    """Returns a row for each job, with its processing times, dates and weights."""
    keys = [Column("Job")]
    if instance.job_names:
        keys.append(Column("Name", numeric=False))
    machines = [Column(instance.machine_name(machine)) for machine in range(instance.machines)]
    job_data = _dates_and_weights(instance)
    rows = []
    for job, times in enumerate(instance.times.tolist()):
        row = cells(job + 1)
        if instance.job_names:
            row += cells(instance.job_name(job))
        row += cells(*(as_number(time, instance.scale) for time in times))
        row += cells(*(values[job] for values in job_data.values()))
        rows.append(row)
    return Table("", [*keys, *machines, *map(Column, job_data)], rows, key_columns=len(keys))


def _dates_and_weights(instance: Instance) -> dict[str, list[Number | None]]:
    """Returns those that the instance has, by title. A job without a due date gets None."""
    possible = [
        ("Release", instance.release, instance.scale),
        ("Due", instance.due, instance.scale),
        ("Weight", instance.weights, instance.weight_scale),
        ("Earliness weight", instance.earliness_weights, instance.weight_scale),
    ]
    return {
        title: [None if steps < 0 else as_number(steps, scale) for steps in numbers.tolist()]
        for title, numbers, scale in possible
        if numbers is not None
    }


def entries_table(availability: dict[Entry, Availability]) -> Table:
    """Returns a row for each benchmark, with its bounds for the objective that it was made for."""
    rows = []
    for entry, status in availability.items():
        known = published(entry.name, ProblemKey(CLASSIC, FAMILIES[entry.family].objective))
        bounds = (known.lower, known.upper) if known else (None, None)
        rows.append(cells(entry.name, entry.jobs, entry.machines, *bounds, status))
    objectives = dict.fromkeys(FAMILIES[entry.family].objective for entry in availability)
    columns = [
        Column("Instance", numeric=False),
        Column("Jobs"),
        Column("Machines"),
        Column("Lower bound"),
        Column(f"Best {' or '.join(objectives)}"),
        Column("Status", numeric=False),
    ]
    return Table("", columns, rows)


def sets_table(availability: dict[Entry, Availability], own: list[str], notes: list[str]) -> Table:
    """Returns a row for each set of benchmarks, and for each of the user's own instances."""
    rows = []
    for name, family in FAMILIES.items():
        members = [entry for entry in availability if entry.family == name]
        present = sum(availability[entry] != Availability.MISSING for entry in members)
        if present == len(members):
            status = str(availability[members[0]])
        elif present == 0:
            status = f"{Availability.MISSING}: download {family.download}"
        else:
            status = f"{present} installed: download {family.download}"
        rows.append(cells(name, len(members), f"{members[0].name} to {members[-1].name}", status))
    rows += [cells("your own", 1, name, Availability.INSTALLED) for name in own]
    columns = [
        Column("Set", numeric=False),
        Column("Instances"),
        Column("Names", numeric=False),
        Column("Status", numeric=False),
    ]
    return Table("", columns, rows, notes)
