"""Every run as a row of CSV."""

import csv
import io

from flowshop_cli.catalog.best_known import gap
from flowshop_cli.experiment.execute import Record
from flowshop_cli.experiment.plan import Plan
from flowshop_cli.report.table import exact, printable


def runs_csv(plan: Plan, records: list[Record]) -> str:
    """`best_known` and `gap` stay empty without a best-known value."""
    instances = {instance.name: instance for instance in plan.instances}
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(
        ["instance", "jobs", "machines", "method", "replicate", "seed", "status", "value",
         "best_known", "gap", "seconds", "iterations", "stop", "objective", "sequence"]
    )  # fmt: skip
    for record in records:
        instance, known = (
            instances[record.instance],
            plan.best_known.get((record.objective, record.instance)),
        )
        percent = gap(record.value, known.upper) if known else None
        writer.writerow(
            [
                spreadsheet_text(record.instance),
                instance.jobs,
                instance.machines,
                spreadsheet_text(record.method),
                record.replicate,
                record.seed,
                "ok",
                exact(record.value),
                exact(known.upper) if known else "",
                "" if percent is None else f"{percent:.6f}",
                f"{record.seconds:.6f}",
                record.iterations,
                record.stop,
                record.objective,
                record.sequence,
            ]
        )
    return text.getvalue()


def spreadsheet_text(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running the text as a formula."""
    text = printable(text)
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text
