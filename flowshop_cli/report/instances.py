"""Instances described in words and tables."""

from flowshop_cli.catalog.best_known import best_known, published
from flowshop_cli.catalog.index import FAMILIES, Entry, identify
from flowshop_cli.catalog.records import record
from flowshop_cli.model.bounds import makespan_bound
from flowshop_cli.model.criteria import CRITERIA
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import as_number
from flowshop_cli.model.problem import ProblemKey
from flowshop_cli.model.sequence import numbered
from flowshop_cli.model.shop import CLASSIC
from flowshop_cli.report.table import Column, Facts, Table, cells, exact


def instance_facts(instance: Instance) -> Facts:
    def shown(whole: int) -> str:
        return exact(as_number(int(whole), instance.scale))

    entry, simple = identify(instance), makespan_bound(instance)
    facts = [("Set", f"{entry.family} ({FAMILIES[entry.family].credit})")] if entry else []
    facts += [
        ("Fingerprint", instance.fingerprint),
        ("Times", f"{shown(instance.times.min())} to {shown(instance.times.max())}"),
        ("Simple bound", f"no makespan is below {shown(simple)}"),
    ]
    for criterion in CRITERIA:
        if known := best_known(instance, criterion):
            status = "optimal" if known.optimal else f"lower bound {known.lower}"
            if criterion == "makespan" and (known.lower or 0) < simple:
                status += ", which the simple one beats"
            facts.append((f"Best {criterion}", f"{known.upper}, {status} ({known.source})"))
        if ours := record(instance, criterion):
            status = "better than that table" if known else "no value is published"
            facts.append((f"Our {criterion}", f"{ours.value}, {status}"))
            facts.append(("Its sequence", numbered(ours.order)))
    return facts


def times_table(instance: Instance) -> Table:
    names = [Column("Name", numeric=False)] * bool(instance.job_names)
    machines = (Column(instance.machine_name(at)) for at in range(instance.machines))
    dates = {"Release": instance.release, "Due": instance.due}
    weights = {"Weight": instance.weights, "Earliness weight": instance.earliness_weights}
    extras = {
        title: [None if one < 0 else as_number(one, scale) for one in numbers.tolist()]
        for given, scale in ((dates, instance.scale), (weights, instance.weight_scale))
        for title, numbers in given.items()
        if numbers is not None
    }
    rows = [
        cells(job + 1, *[instance.job_name(job)] * len(names))
        + cells(*(as_number(time, instance.scale) for time in times))
        + cells(*(column[job] for column in extras.values()))
        for job, times in enumerate(instance.times.tolist())
    ]
    columns = [Column("Job"), *names, *machines, *map(Column, extras)]
    return Table("", columns, rows, key_columns=1 + len(names))


def entries_table(statuses: dict[Entry, str]) -> Table:
    rows = []
    for entry, status in statuses.items():
        known = published(entry.name, ProblemKey(CLASSIC, FAMILIES[entry.family].objective))
        bounds = (known.lower, known.upper) if known else (None, None)
        rows.append(cells(entry.name, entry.jobs, entry.machines, *bounds, status))
    objectives = " or ".join(dict.fromkeys(FAMILIES[entry.family].objective for entry in statuses))
    numbers = map(Column, ("Jobs", "Machines", "Lower bound", f"Best {objectives}"))
    columns = [Column("Instance", numeric=False), *numbers, Column("Status", numeric=False)]
    return Table("", columns, rows)


def sets_table(statuses: dict[Entry, str], own: list[str], notes: list[str]) -> Table:
    rows = []
    for name, family in FAMILIES.items():
        members = [entry for entry in statuses if entry.family == name]
        present = sum(statuses[entry] != "missing" for entry in members)
        status = statuses[members[0]] if present in (0, len(members)) else f"{present} installed"
        if present < len(members):
            status += f": download {family.download}"
        rows.append(cells(name, len(members), f"{members[0].name} to {members[-1].name}", status))
    rows += [cells("your own", 1, name, "installed") for name in own]
    columns = [Column("Set", numeric=False), Column("Instances")]
    columns += [Column("Names", numeric=False), Column("Status", numeric=False)]
    return Table("", columns, rows, notes)
