"""`flowshop audit`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from flowshop_cli.cli import options
from flowshop_cli.cli.output import live_line, say, show_facts, show_json, show_table, tell
from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import ProblemKey
from flowshop_cli.model.shop import CLASSIC, shop_named

if TYPE_CHECKING:
    from flowshop_cli.claims.audit import Audit


def audit(
    file: Annotated[
        Path,
        Argument(
            metavar="FILE",
            help="A table with instance, method and value, or with a column per method: CSV, xlsx,"
            " LaTeX, Markdown or aligned text.",
        ),
    ],
    objective: options.ObjectiveOption = options.DEFAULT_OBJECTIVE,
    shop: options.ShopOption = CLASSIC,
    decimal: Annotated[
        str | None, Option(metavar="point|comma", help="The decimal mark, if 1,278 is in doubt.")
    ] = None,
    treat: Annotated[
        list[str] | None,
        Option(
            metavar="TITLE=ROLE",
            help="What a column holds: instance, method, value, gap, sequence, best-known or"
            " ignore. Name it by its title, or like column2. It can be repeated.",
        ),
    ] = None,
    as_json: options.JsonOption = False,
) -> None:
    """Check the values and gaps in any paper's table.

    It finds values below a lower bound, sequences that do not give their value, rows that
    contradict themselves, baselines that we compute otherwise, and claimed records. The exit code
    is 1 for all of these but records.

    Example: flowshop audit table3.csv --objective flowtime
    """
    from flowshop_cli.claims.audit import Audit

    default = ProblemKey(shop_named(shop).name, str(Objective.parse(objective)))
    mark = ReadOptions.of({"decimal": decimal}, lambda _: False).decimal
    with live_line(lambda: f"Checking {file}"):
        done = Audit(file, default, options.roles_by_title(treat), mark)
    _show(done, file, as_json)
    if not done.findings:
        raise InputError(
            f"{file} has no values that can be checked. If a column was taken for the wrong thing,"
            " say what it holds with --treat TITLE=ROLE."
        )
    if any(finding.is_fault for finding in done.findings):
        raise Exit(1)


def _show(done: "Audit", file: Path, as_json: bool) -> None:
    from flowshop_cli.report import audit as report

    account = report.account(done, str(file))
    findings = done.findings
    if as_json or not findings:
        for heading, text in account:
            tell(f"{heading}: {text}")
        for finding in findings:
            show_json(report.finding_json(finding))
    else:
        show_facts(account)
        say()
        for table in report.means_table(findings), report.attention_table(findings):
            if table:
                show_table(table)
                say()
        say(report.counts(findings), "bold")
    for caution in report.cautions(done):
        tell(caution)
