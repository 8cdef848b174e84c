"""`flowshop tune`."""

from contextlib import ExitStack, closing
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit

from flowshop_cli.cli import options
from flowshop_cli.cli.output import progress, say, show_table, tell
from flowshop_cli.formats.files import write_atomically
from flowshop_cli.model.errors import FlowshopError, InputError
from flowshop_cli.system import system
from flowshop_cli.wording import plural


def tune(
    config: Annotated[
        Path, Argument(metavar="CONFIG", help="A YAML file, or a built-in one such as tune-ig.")
    ],
    out: options.ResultsOption = None,
    workers: options.WorkersOption = None,
) -> None:
    """Choose a method's parameters on some instances, and test them on others.

    Each run is saved as it ends, and the same command goes on from there. A config can name code
    to run, so use only one that you trust.

    Example: flowshop tune tune-ig
    """
    if find_spec("optuna") is None:
        raise InputError("tune needs Optuna. Install it with: python -m pip install optuna")
    from flowshop_cli.experiment.bench import checked_workers
    from flowshop_cli.experiment.execution.supervisor import Supervisor
    from flowshop_cli.experiment.folder import ResultsFolder
    from flowshop_cli.experiment.plan import document_of
    from flowshop_cli.experiment.tuning.tuner import Tuner
    from flowshop_cli.report import tuning
    from flowshop_cli.report.render.csv_text import to_csv
    from flowshop_cli.report.render.markdown import to_markdown
    from flowshop_cli.report.study.report import Report
    from flowshop_cli.report.study.summary import write_summary

    workers, tuner = checked_workers(workers), Tuner(document_of(config))
    folder, trials = ResultsFolder.of(tuner.name, out), tuner.config.trials
    sets = f"{plural(len(tuner.training), 'instance')}, and {len(tuner.test)} more to test on"
    with folder.claimed(), ExitStack() as stack:
        tell(f"{tuner.name}: {plural(trials, 'trial')} on {sets}")
        supervisors = [stack.enter_context(closing(Supervisor())) for _ in range(workers)]
        try:
            with progress(trials, tuner.name) as advance:
                race, results = tuner.tune(folder, supervisors, advance)
        except KeyboardInterrupt:
            tell("Interrupted. The same command goes on from here.")
            raise Exit(130) from None
        report, entry = Report(results), tuning.config_entry(tuner, race)
        tables = [tuning.effects_table(tuner, race), *report.in_brief("pairs")]
        for table in tables:
            show_table(table)
            say()
        found = (
            "The tuned method" if race.leader is not race.default else "Nothing beat the default"
        )
        say(f"{found}, as an entry of a config's methods:", "bold")
        say(entry)
        errors = write_summary(report, folder)
        write_atomically(folder.path / "tuned.yaml", f"methods:\n  {entry}\n")
        write_atomically(folder.path / "tuning.md", to_markdown(tuner.name, [], tables))
        write_atomically(
            folder.path / "candidates.csv", to_csv([tuning.candidates_table(tuner, race)])
        )
    files = "tuned.yaml, tuning.md and candidates.csv"
    tell(f"Made {plural(tuner.runs, 'run')}, and wrote {files} to {folder.path}")
    tell(f"For more on the test: flowshop report {system.quote(str(folder.path))}")
    if errors or results.failures:
        raise FlowshopError("; ".join(errors.values()) or "runs of the test failed.")
