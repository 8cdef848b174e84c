"""Options that several commands share."""

from typing import Annotated

from typer import Option

INSTANCE_HELP = "A file, or a name such as ta051, car1 or vrf100_20_1."

ObjectiveOption = Annotated[
    str,
    Option(
        "--objective",
        metavar="SPEC",
        help="makespan, flowtime, tardiness, weighted-tardiness, earliness, weighted-earliness,"
        " or a sum such as tardiness=0.5,makespan=0.5.",
    ),
]
PickOption = Annotated[
    str | None,
    Option("--pick", metavar="NAME|NUMBER", help="One of a file's instances, counted from 1."),
]
RowsOption = Annotated[
    str | None,
    Option("--rows", metavar="jobs|machines", help="What the rows of a file's matrix are."),
]
JsonOption = Annotated[bool, Option("--json", help="Print one JSON object per line.")]
