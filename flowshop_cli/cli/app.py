"""The `flowshop` command."""

import copy
import logging
import sys
from typing import Annotated

import typer

from flowshop_cli import __version__
from flowshop_cli.cli import (
    audit,
    bench,
    compile,
    evaluate,
    generate,
    instances,
    methods,
    report,
    reproduce,
    solve,
    tune,
)
from flowshop_cli.cli.output import err, tell
from flowshop_cli.cli.standard_output import checked_standard_output
from flowshop_cli.formats.questions import OpenQuestions
from flowshop_cli.model.errors import FlowshopError
from flowshop_cli.report.table import printable
from flowshop_cli.system import system

app = typer.Typer(
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"flowshop {__version__}")
        raise typer.Exit


@app.callback()
def flowshop(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Solve and benchmark the permutation flow shop.

    Try: flowshop solve ta001
    """


for command in (
    solve.solve,
    evaluate.evaluate,
    bench.bench,
    report.report,
    tune.tune,
    reproduce.reproduce,
    audit.audit,
    methods.methods,
    generate.generate,
    compile.compile,
):
    app.command()(command)
app.add_typer(instances.app, name="instances")


class _Notices(logging.Handler):
    """Shows the library's warnings on standard error, each only once."""

    def __init__(self) -> None:
        super().__init__()
        self._told: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if (text := record.getMessage()) not in self._told:
            self._told.add(text)
            tell(text, "dim")


def _app_for(arguments: list[str]) -> typer.Typer:
    """Returns the app with only the command that is asked for, if there is one.

    Typer prepares the options of all its commands, which takes a tenth of a short run.
    """
    for command in app.registered_commands:
        if arguments and command.callback and command.callback.__name__ == arguments[0]:
            reduced = copy.copy(app)
            reduced.registered_commands = [command]
            reduced.registered_groups = []
            return reduced
    return app


def run() -> None:
    """Runs the command line, and turns every expected error into a message and an exit code."""
    logging.getLogger("flowshop").handlers = [_Notices()]
    try:
        with checked_standard_output():
            _app_for(sys.argv[1:])(prog_name="flowshop")
    except OpenQuestions as error:
        tell(f"Error: {error.questions}", "red")
        command = " ".join(map(system.quote, ["flowshop", *sys.argv[1:]]))
        for outcome, options in error.choices:
            tell(outcome)
            err.print(printable(f"{command} {options}"), soft_wrap=True)
        sys.exit(error.exit_code)
    except FlowshopError as error:
        tell(f"Error: {error}", "red")
        sys.exit(error.exit_code)
    except OSError as error:
        if not system.is_closed_pipe(error):
            place = f"{error.filename}: " if error.filename else ""
            tell(f"Error: {place}{system.explain(error)}", "red")
        sys.exit(1)
    except MemoryError:
        tell("Error: this machine's memory is too small for that.", "red")
        sys.exit(1)
