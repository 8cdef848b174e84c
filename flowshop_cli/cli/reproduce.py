"""`flowshop reproduce`."""

from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from flowshop_cli.cli import options
from flowshop_cli.cli.output import say, show_json, show_table, tell, tracked
from flowshop_cli.model.errors import FlowshopError, InputError

if TYPE_CHECKING:
    from flowshop_cli.papers.reproduction import Reproduction


def reproduce(
    papers: Annotated[
        list[str] | None,
        Argument(metavar="[PAPER]...", help="Such as karacan-2021. The five by default."),
    ] = None,
    everything: Annotated[
        bool, Option("--all", help="Also other authors' tables for the usual baselines.")
    ] = False,
    as_json: options.JsonOption = False,
) -> None:
    """Recompute the numbers that five papers print, or other authors' tables of baselines.

    Each gets a verdict: match, tie-order, agrees, differs or random. The exit code is 1 if a value
    or a verdict departs from the one on record.

    Example: flowshop reproduce gupta-kumar-2016
    """
    from flowshop_cli.papers.baselines.sources import BASELINE_PAPERS
    from flowshop_cli.papers.five.published import PAPERS
    from flowshop_cli.papers.reproduction import papers_named

    if papers and everything:
        raise InputError("--all takes every paper, so name none with it")
    known = [*PAPERS, *BASELINE_PAPERS]
    chosen = known if everything else papers_named(papers or list(PAPERS), known)
    departures = []
    for number, reproduction in enumerate(_reproductions(chosen)):
        if number > 0 and not as_json:
            say()
        departures += _carry_out(reproduction, as_json)
    if not papers and not everything:
        hint = f"For the usual baselines, use --all or name any of: {', '.join(BASELINE_PAPERS)}."
        if as_json:
            tell(hint)
        else:
            say(hint)
    if departures:
        lines = "\n  ".join(departures)
        raise FlowshopError(f"this installation departs from the record:\n  {lines}")


def _reproductions(papers: list[str]) -> list["Reproduction[Any]"]:
    from flowshop_cli.papers.baselines.reproduction import BaselinePapers
    from flowshop_cli.papers.five.published import PAPERS
    from flowshop_cli.papers.five.reproduction import FivePapers

    reproductions: list[Reproduction[Any]] = []
    if of_the_five := [paper for paper in papers if paper in PAPERS]:
        reproductions.append(FivePapers(of_the_five))
    if others := [paper for paper in papers if paper not in PAPERS]:
        reproductions.append(BaselinePapers(others))
    return reproductions


def _carry_out(reproduction: "Reproduction[Any]", as_json: bool) -> list[str]:
    """Recomputes and prints the numbers, and returns the departures from the record."""
    count = len(reproduction.numbers)
    results = list(tracked(reproduction.recompute(), count, reproduction.activity))
    summary = reproduction.summary(results)
    if as_json:
        for result in results:
            show_json(reproduction.as_json(result))
        for note in summary.notes:
            tell(note)
    else:
        for table in reproduction.tables(results):
            show_table(table)
            say()
        show_table(summary)
    return list(reproduction.departures(results))
