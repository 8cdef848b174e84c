"""`flowshop bench`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from flowshop_cli.cli import options
from flowshop_cli.cli.output import out as console
from flowshop_cli.cli.output import progress, say, show_table, tell
from flowshop_cli.model.errors import FlowshopError, InputError
from flowshop_cli.system import system
from flowshop_cli.wording import plural, some

if TYPE_CHECKING:
    from flowshop_cli.experiment.bench import Bench
    from flowshop_cli.experiment.check import Check
    from flowshop_cli.experiment.design import Design
    from flowshop_cli.experiment.folder import ResultsFolder
    from flowshop_cli.experiment.results import Results

_MOST_INSTANCES_SHOWN = 500


def bench(
    config: Annotated[
        Path, Argument(metavar="CONFIG", help="A YAML file, or a built-in one such as quick.")
    ],
    out: options.ResultsOption = None,
    workers: options.WorkersOption = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run on the Dask cluster of this scheduler.")
    ] = None,
    dry_run: Annotated[
        bool, Option("--dry-run", help="Only count the runs and the time that they need.")
    ] = False,
    fresh: Annotated[
        bool, Option("--fresh", help="Set the stored runs aside, and run everything.")
    ] = False,
    check: Annotated[
        Path | None,
        Option(metavar="FILE", help="Fail unless the values are those of this earlier table."),
    ] = None,
    tolerance: Annotated[
        float, Option(metavar="PERCENT", help="For --check, on runs under a time budget.")
    ] = 0,
    full: Annotated[bool, Option("--full", help="On a terminal, show each instance too.")] = False,
) -> None:
    """Compare methods on instances, as a config describes.

    Each run is saved as it ends, and the same command goes on from there. A config can name code
    to run, so use only one that you trust.

    Example: flowshop bench configs/taillard.yaml
    """
    from flowshop_cli.experiment.bench import Bench, checked_workers
    from flowshop_cli.experiment.folder import ResultsFolder
    from flowshop_cli.experiment.plan import read_plan
    from flowshop_cli.report.study.forecast import run_counts, time_needed

    workers = checked_workers(workers)
    plan = read_plan(config)
    folder = ResultsFolder.of(plan.design.name, out)
    expected = _read_check(check, plan.design, tolerance)
    if dry_run:
        workload = Bench(plan, folder, fresh).workload
        for line in run_counts(plan.design, workload), *time_needed(workload, workers):
            say(line)
        return

    # The table to check against must outlast the check, or the next one would pass.
    replaces_runs_csv = check is None or check.resolve() != folder.runs.resolve()
    with folder.claimed():
        if fresh and (aside := folder.set_aside(with_runs=replaces_runs_csv)):
            tell(f"Moved the earlier store to {aside}")
        experiment = Bench(plan, folder)
        tell(run_counts(plan.design, experiment.workload))
        finished = _carry_out(experiment, plan.design.name, workers, scheduler)
        results = experiment.results()
        unwritten = _summarise(results, folder, full or not console.is_terminal, replaces_runs_csv)
    if not finished:
        done = f"{len(results.runs):,} of {plan.design.run_count:,} runs"
        tell(f"Interrupted after {done}. The same command goes on from here.")
        raise Exit(130)

    results.check_against_lower_bounds()
    if check and expected:
        _show_check(expected, check, results, experiment.workload.stored)
    if failed := len(results.failures):
        raise FlowshopError(f"{plural(failed, 'run')} failed. The first table has the reasons.")
    if unwritten:
        raise FlowshopError(f"the runs are saved, and the same command writes {some(unwritten)}.")


def _read_check(path: Path | None, design: "Design", tolerance: float) -> "Check | None":
    from flowshop_cli.claims.tables import read_claims
    from flowshop_cli.experiment.check import Check

    if path is None:
        if tolerance:
            raise InputError("--tolerance is for --check")
        return None
    labels = [algorithm.label for algorithm in design.algorithms]
    return Check(read_claims(path, methods=labels), design, tolerance)


def _carry_out(experiment: "Bench", name: str, workers: int, scheduler: str | None) -> bool:
    """Makes the missing runs under a progress bar, and returns False if Ctrl-C ended that."""
    try:
        with progress(len(experiment.workload.missing), name) as advance:
            experiment.carry_out(workers, scheduler, advance)
    except KeyboardInterrupt:
        return False
    return True


def _summarise(
    results: "Results", folder: "ResultsFolder", full: bool, with_runs: bool
) -> list[str]:
    """Writes and shows the tables, and returns the names of files that could not be written."""
    from flowshop_cli.report.study.report import Report
    from flowshop_cli.report.study.summary import write_summary

    report = Report(results)
    errors = write_summary(report, folder, with_runs)
    if not full:
        tables = report.in_brief()
    elif len(results.design.instances) <= _MOST_INSTANCES_SHOWN:
        tables = report.tables(["failures", "instances", "improvements"]) + report.leading_tables()
    else:
        tables = report.tables(["failures", "improvements"]) + report.leading_tables()
    for table in tables:
        show_table(table)
        say()
    for warning in *report.warnings, *errors.values():
        tell(warning)
    files = [folder.summary, folder.runs] if with_runs else [folder.summary]
    if written := [file.name for file in files if file.name not in errors]:
        tell(f"Wrote {' and '.join(written)} to {folder.path}")
    tell(f"For more tables, tests and figures: flowshop report {system.quote(str(folder.path))}")
    return list(errors)


def _show_check(expected: "Check", path: Path, results: "Results", stored_runs: int) -> None:
    """Says whether the values of the table at `path` were reproduced, and fails if not."""
    from flowshop_cli.report.study.differences import differences_table

    differences = expected.differences(results)
    if differences:
        show_table(differences_table(differences, expected.count))
    for note in expected.notes(stored_runs):
        tell(note)
    if differences:
        raise FlowshopError(f"the check against {path} failed.")
    say(f"Reproduced: {plural(expected.count, 'value')} of {path}")
