"""`flowshop tune`."""

from contextlib import ExitStack, closing
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit

from flowshop_cli.cli import options
from flowshop_cli.cli.output import progress, say, show_table, tell
from flowshop_cli.formats.files import write_atomically
from flowshop_cli.model.errors import FlowshopError, InputError
from flowshop_cli.system import system
from flowshop_cli.wording import plural

if TYPE_CHECKING:
    from flowshop_cli.experiment.folder import ResultsFolder
    from flowshop_cli.experiment.results import Results
    from flowshop_cli.experiment.tuning.race import Race
    from flowshop_cli.experiment.tuning.tuner import Tuner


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

    workers = checked_workers(workers)
    tuner = Tuner(document_of(config))
    folder = ResultsFolder.of(tuner.name, out)
    trials = tuner.config.trials
    sets = f"{plural(len(tuner.training), 'instance')}, and {len(tuner.test)} more to test on"
    with folder.claimed(), ExitStack() as stack:
        tell(f"{tuner.name}: {plural(trials, 'trial')} on {sets}")
        supervisors = [stack.enter_context(closing(Supervisor())) for _ in range(workers)]
        try:
            with progress(trials, tuner.name) as advance:
                race, test_results = tuner.tune(folder, supervisors, advance)
        except KeyboardInterrupt:
            tell("Interrupted. The same command goes on from here.")
            raise Exit(130) from None
        errors = _summarise(tuner, race, test_results, folder)
    files = "tuned.yaml, tuning.md and candidates.csv"
    tell(f"Made {plural(tuner.runs, 'run')}, and wrote {files} to {folder.path}")
    tell(f"For more on the test: flowshop report {system.quote(str(folder.path))}")
    if errors or test_results.failures:
        raise FlowshopError("; ".join(errors) or "runs of the test failed.")


def _summarise(
    tuner: "Tuner", race: "Race", test_results: "Results", folder: "ResultsFolder"
) -> list[str]:
    """Shows and writes what was found, and returns the errors in writing the test's own tables."""
    from flowshop_cli.report import tuning
    from flowshop_cli.report.render.csv_text import to_csv
    from flowshop_cli.report.render.markdown import to_markdown
    from flowshop_cli.report.study.report import Report
    from flowshop_cli.report.study.summary import write_summary

    report = Report(test_results)
    entry = tuning.config_entry(tuner, race)
    tables = [tuning.effects_table(tuner, race), *report.in_brief("pairs")]
    for table in tables:
        show_table(table)
        say()
    winner = "Nothing beat the default" if race.leader is race.default else "The tuned method"
    say(f"{winner}, as an entry of a config's methods:", "bold")
    say(entry)
    errors = write_summary(report, folder)
    candidates = tuning.candidates_table(tuner, race)
    write_atomically(folder.path / "tuned.yaml", f"methods:\n  {entry}\n")
    write_atomically(folder.path / "tuning.md", to_markdown(tuner.name, [], tables))
    write_atomically(folder.path / "candidates.csv", to_csv([candidates]))
    return list(errors.values())
