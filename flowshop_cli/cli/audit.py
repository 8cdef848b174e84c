"""`flowshop audit`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from flowshop_cli.cli import options
from flowshop_cli.cli.output import live_line, say, show_json, show_table, tell
from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problems import Problem
from flowshop_cli.model.shop import CLASSIC, shop_named
from flowshop_cli.model.wording import plural

if TYPE_CHECKING:
    from flowshop_cli.claims import Claim
    from flowshop_cli.claims.judge import Judged


def audit(
    file: Annotated[
        Path,
        Argument(
            metavar="FILE",
            help="A table with instance, method and value, or with a column per method: CSV, xlsx,"
            " LaTeX, Markdown or aligned text.",
        ),
    ],
    objective: options.ObjectiveOption = "makespan",
    shop: options.ShopOption = CLASSIC,
    decimal: Annotated[
        str | None, Option(metavar="point|comma", help="The decimal mark, if 1,278 is in doubt.")
    ] = None,
    as_json: options.JsonOption = False,
) -> None:
    """Check the values in any paper's table.

    It finds values below a lower bound, sequences that do not give their value, claimed records,
    and baselines that we compute otherwise. The exit code is 1 for all of these but records.

    Example: flowshop audit table3.csv --objective flowtime
    """
    from flowshop_cli.claims.judge import FAULTS, judge
    from flowshop_cli.report.audit import attention_table, cautions, counts

    default = Problem(shop_named(shop).name, str(Objective.parse(objective)))
    claims = _read(file, decimal)
    with live_line(lambda: f"Checking {plural(len(claims), 'value')}"):
        judged = judge(claims, file.parent, default)
    if not judged:
        raise InputError(f"{file} has no values: every run failed")
    if as_json:
        for one in judged:
            show_json(_fields(one))
    else:
        if table := attention_table(judged):
            show_table(table)
            say()
        say(counts(judged), "bold")
    if failed := len(claims) - len(judged):
        tell(f"Left out: {plural(failed, 'failed run')}.")
    for caution in cautions(judged):
        tell(caution)
    raise Exit(int(any(one.verdict in FAULTS for one in judged)))


def _read(file: Path, decimal: str | None) -> list["Claim"]:
    from flowshop_cli.claims import read_claims
    from flowshop_cli.claims.numbers import DOUBT

    mark = ReadOptions.of({"decimal": decimal}, lambda _: False).decimal
    try:
        return read_claims(file, mark)
    except InputError as error:
        cause, doubt, _ = str(error).partition(DOUBT)
        if not doubt:
            raise
        raise InputError(
            f"{cause}{doubt}. Say which mark the table's decimals have: with --decimal point,"
            " 1,278 is 1278, and with --decimal comma, 1.278 is."
        ) from None


def _fields(one: "Judged") -> dict[str, Any]:
    return {
        "instance": one.case.name,
        "method": one.claim.method,
        "shop": one.case.problem.shop,
        "objective": one.case.problem.objective,
        "claimed": one.claim.value,
        "value": one.value,
        "best_known": one.case.known.upper if one.case.known else None,
        "verdict": one.verdict,
        "reason": one.reason,
        "place": one.claim.place,
    }
