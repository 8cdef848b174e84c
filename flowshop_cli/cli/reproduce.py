"""`flowshop reproduce`."""

from typing import Annotated

from typer import Argument

from flowshop_cli.cli import options
from flowshop_cli.cli.output import say, show_json, show_table, tell, tracked
from flowshop_cli.model.errors import FlowshopError


def reproduce(
    papers: Annotated[
        list[str] | None,
        Argument(metavar="[PAPER]...", help="Such as karacan-2021. All five by default."),
    ] = None,
    as_json: options.JsonOption = False,
) -> None:
    """Recompute the numbers that five papers print.

    Each gets a verdict: match, tie-order, differs or random. The exit code is 1 if a value or a
    verdict departs from the one on record.

    Example: flowshop reproduce gupta-kumar-2016
    """
    from flowshop_cli.papers.audit import audit, departures
    from flowshop_cli.papers.published import papers_named, printed_numbers
    from flowshop_cli.papers.tables import paper_tables, summary_table

    chosen = papers_named(papers or [])
    numbers = [number for number in printed_numbers() if number.paper in chosen]
    findings = list(tracked(audit(numbers), len(numbers), "Recomputing"))
    by_paper = {paper: [one for one in findings if one.printed.paper == paper] for paper in chosen}
    summary = summary_table(by_paper)
    if as_json:
        for printed, value, verdict, reason in findings:
            case = {
                key: getattr(printed, key)
                for key in ("paper", "table", "instance", "method", "params")
            }
            show_json(
                case
                | {
                    "printed": printed.value,
                    "value": value,
                    "verdict": verdict,
                    "reason": reason or None,
                }
            )
        for note in summary.notes:
            tell(note)
    else:
        for paper, own in by_paper.items():
            for table in paper_tables(paper, own):
                show_table(table)
                say()
        show_table(summary)
    if faults := list(departures(findings)):
        raise FlowshopError("this installation departs from the record:\n  " + "\n  ".join(faults))
