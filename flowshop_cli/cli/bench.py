"""`flowshop bench`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from flowshop_cli.catalog.best_known import check_against_lower
from flowshop_cli.cli.output import say, show_table, tell, tracked
from flowshop_cli.formats.files import check_writable, safe_name, write_atomically


def bench(
    config: Annotated[
        Path, Argument(metavar="CONFIG", help="A YAML file, or a built-in one such as taillard.")
    ],
    out: Annotated[Path | None, Option(metavar="DIR", help="results/<name> by default.")] = None,
) -> None:
    """Compare methods on instances, as a config describes.

    Example: flowshop bench configs/taillard.yaml
    """
    from flowshop_cli.experiment.execute import carry_out
    from flowshop_cli.experiment.plan import read_plan
    from flowshop_cli.report.comparison import comparison_tables
    from flowshop_cli.report.markdown import to_markdown
    from flowshop_cli.report.runs_csv import runs_csv

    plan = read_plan(config)
    folder = out or Path("results", safe_name(plan.name))
    for name in "runs.csv", "summary.md":
        check_writable(folder / name)
    tasks, records = list(plan.tasks()), []
    try:
        for task in tracked(tasks, len(tasks), plan.name):
            records.append(carry_out(task))
    except KeyboardInterrupt:
        tell(f"Interrupted after {len(records)} of {len(tasks)} runs.")
        # The files of a finished experiment are worth more than a part of this one.
        folder /= "interrupted"

    tables = comparison_tables(plan, records)
    write_atomically(folder / "runs.csv", runs_csv(plan, records))
    write_atomically(folder / "summary.md", to_markdown(plan.name, tables))
    for table in reversed(tables):
        show_table(table)
        say()
    tell(f"Wrote summary.md and runs.csv to {folder}")
    if len(records) < len(tasks):
        raise Exit(130)
    for record in records:
        known = plan.best_known.get((record.objective, record.instance))
        check_against_lower(record.value, known, record.instance)
