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
    from flowshop_cli.claims.tables import read_claims
    from flowshop_cli.experiment.bench import Bench, checked_workers
    from flowshop_cli.experiment.check import Check
    from flowshop_cli.experiment.folder import ResultsFolder
    from flowshop_cli.experiment.plan import read_plan
    from flowshop_cli.report.study.differences import differences_table
    from flowshop_cli.report.study.forecast import run_counts, time_needed

    workers, plan = checked_workers(workers), read_plan(config)
    folder = ResultsFolder.of(plan.design.name, out)
    if tolerance and check is None:
        raise InputError("--tolerance is for --check")
    labels = [one.label for one in plan.design.algorithms]
    claims = None if check is None else read_claims(check, methods=labels)
    expected = None if claims is None else Check(claims, plan.design, tolerance)
    if dry_run:
        workload = Bench(plan, folder, fresh).workload
        for line in run_counts(plan.design, workload), *time_needed(workload, workers):
            say(line)
        return
    # The table to check against must outlast the check, or the next one would pass.
    checks_own_runs = check is not None and check.resolve() == folder.runs.resolve()
    with folder.claimed():
        if fresh and (aside := folder.set_aside(with_runs=not checks_own_runs)):
            tell(f"Moved the earlier store to {aside}")
        experiment, interrupted = Bench(plan, folder), False
        tell(run_counts(plan.design, experiment.workload))
        try:
            with progress(len(experiment.workload.missing), plan.design.name) as advance:
                experiment.carry_out(workers, scheduler, advance)
        except KeyboardInterrupt:
            interrupted = True
        results = experiment.results()
        unwritten = _summarise(
            results, folder, full or not console.is_terminal, not checks_own_runs
        )
    if interrupted:
        done = f"{len(results.runs):,} of {plan.design.run_count:,} runs"
        tell(f"Interrupted after {done}. The same command goes on from here.")
        raise Exit(130)
    results.check_against_lower_bounds()
    if expected is not None:
        if differences := expected.differences(results):
            show_table(differences_table(differences, expected.count))
        for note in expected.notes(experiment.workload.stored):
            tell(note)
        if differences:
            raise FlowshopError(f"the check against {check} failed.")
        say(f"Reproduced: {plural(expected.count, 'value')} of {check}")
    if failed := len(results.failures):
        raise FlowshopError(f"{plural(failed, 'run')} failed. The first table has the reasons.")
    if unwritten:
        raise FlowshopError(f"the runs are saved, and the same command writes {some(unwritten)}.")


def _summarise(
    results: "Results", folder: "ResultsFolder", full: bool, with_runs: bool
) -> list[str]:
    """Returns the files that could not be written."""
    from flowshop_cli.report.study.report import Report
    from flowshop_cli.report.study.summary import write_summary

    report = Report(results)
    errors = write_summary(report, folder, with_runs)
    each = ["instances"] * (len(results.design.instances) <= _MOST_INSTANCES_SHOWN)
    long = [*report.tables(["failures", *each, "improvements"]), *report.leading_tables()]
    for table in long if full else report.in_brief():
        show_table(table)
        say()
    for warning in *report.warnings, *errors.values():
        tell(warning)
    files = folder.summary.name, *[folder.runs.name] * with_runs
    if written := [name for name in files if name not in errors]:
        tell(f"Wrote {' and '.join(written)} to {folder.path}")
    tell(f"For more tables, tests and figures: flowshop report {system.quote(str(folder.path))}")
    return list(errors)
