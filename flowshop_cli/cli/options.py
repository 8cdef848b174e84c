"""Options that several commands share."""

import inspect
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from flowshop_cli.formats.options import Settings
from flowshop_cli.model.criteria import CRITERIA
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.objective import MAKESPAN
from flowshop_cli.model.shop import all_shops

DEFAULT_OBJECTIVE = str(MAKESPAN)
INSTANCE_HELP = (
    "A text file or a spreadsheet, - for standard input, or a name such as ta051 or car1."
)

ObjectiveOption = Annotated[
    str,
    Option(
        "--objective",
        metavar="SPEC",
        help=f"{', '.join(CRITERIA)}, or a sum such as tardiness=0.5,makespan=0.5.",
        autocompletion=lambda: list(CRITERIA),
    ),
]
ShopOption = Annotated[
    str,
    Option(
        "--shop",
        metavar="KIND",
        help=f"{', '.join(all_shops())}. `flowshop methods` describes them.",
        autocompletion=lambda: list(all_shops()),
    ),
]
ByIdOption = Annotated[
    bool, Option("--by-id", help="The numbers in a sequence are the table's own ids of its jobs.")
]
JsonOption = Annotated[bool, Option("--json", help="Print one JSON object per line.")]
ResultsOption = Annotated[Path | None, Option(metavar="DIR", help="results/<name> by default.")]
WorkersOption = Annotated[
    int | None, Option(metavar="N", help="Runs at once. The cores available by default.")
]
GanttOption = Annotated[
    Path | None, Option("--gantt", metavar="FILE", help="Draw a Gantt chart: .png, .svg or .pdf.")
]
ScheduleOption = Annotated[
    Path | None,
    Option("--schedule", metavar="FILE", help="Write each operation's times: .csv or .xlsx."),
]


def roles_by_title(treat: list[str] | None) -> dict[str, str]:
    """Reads the values of --treat."""
    roles = {}
    for setting in treat or []:
        title, equals, role = setting.rpartition("=")
        if not equals:
            raise InputError(f"--treat takes TITLE=ROLE, as in Priority=ignore, not '{setting}'")
        roles[title] = role
    return roles


def _reading_settings(
    pick: Annotated[
        str | None,
        Option(metavar="NAME|NUMBER", help="One of a file's instances or sheets, counted from 1."),
    ] = None,
    rows: Annotated[
        str | None, Option(metavar="jobs|machines", help="What the rows of a file's matrix are.")
    ] = None,
    treat: Annotated[
        list[str] | None,
        Option(
            metavar="TITLE=ROLE",
            help="What a table's column or row holds: times, names, due, release, weight, quantity,"
            " setup, family, ready, stage or ignore. Name it by its title, or like column2 or"
            " row1. It can be repeated.",
        ),
    ] = None,
    allow_blanks: Annotated[
        bool,
        Option("--allow-blanks", help="Read blanks as no time, no date and the weight 1."),
    ] = False,
    decimal: Annotated[
        str | None, Option(metavar="point|comma", help="The decimal mark, if 1.234 is in doubt.")
    ] = None,
    round: Annotated[
        int | None, Option(metavar="N", help="Round a table's numbers to N decimals.")
    ] = None,
    encoding: Annotated[
        str | None, Option(metavar="NAME", help="Such as cp1250, if names come out garbled.")
    ] = None,
    range: Annotated[
        str | None, Option(metavar="CELLS", help="The part of a table to read, such as B2:K9.")
    ] = None,
    setups_from: Annotated[
        list[str] | None,
        Option(
            metavar="SHEET_OR_FILE",
            help="A changeover matrix, by job or family. For one machine write Saw=SHEET_OR_FILE,"
            " and repeat it.",
        ),
    ] = None,
    diagonal: Annotated[
        str | None,
        Option(metavar="first|unused", help="Whether the setups' diagonal is a first job's setup."),
    ] = None,
    start_date: Annotated[
        str | None,
        Option(metavar="DATE", help="When work starts, as '2027-03-01 08:00'. Gives clock times."),
    ] = None,
    time_unit: Annotated[
        str | None,
        Option(metavar="UNIT", help="With a start date: seconds, minutes, hours or days."),
    ] = None,
    working_hours: Annotated[
        str | None,
        Option(
            metavar="HOURS", help="Such as 'Mon-Fri 8-12,13-17; Sat 8-12'. All of them by default."
        ),
    ] = None,
    date_order: Annotated[
        str | None, Option(metavar="dmy|mdy", help="Whether 02/03/2027 is in March or February.")
    ] = None,
) -> Settings:
    return Settings(
        pick=pick,
        rows=rows,
        treat=roles_by_title(treat),
        allow_blanks=allow_blanks,
        decimal=decimal,
        round=round,
        encoding=encoding,
        range=range,
        setups_from=setups_from,
        diagonal=diagonal,
        start_date=start_date,
        time_unit=time_unit,
        working_hours=working_hours,
        date_order=date_order,
    )


def reads_files(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command the reading options, which reach it as its first argument."""
    shared = inspect.signature(_reading_settings).parameters
    _, *own = inspect.signature(command).parameters.values()

    @wraps(command)
    def with_options(**arguments: Any) -> None:
        command(_reading_settings(**{name: arguments.pop(name) for name in shared}), **arguments)

    parameters = [*own, *shared.values()]
    # Typer reads both the signature and the annotations.
    with_options.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_options.__annotations__ = {
        parameter.name: parameter.annotation for parameter in parameters
    }
    return with_options
