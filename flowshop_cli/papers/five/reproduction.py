"""Recomputing the five papers' makespans, and looking for the cause of each difference."""

from collections.abc import Iterator
from statistics import fmean

from flowshop_cli.catalog.index import entries
from flowshop_cli.claims.baseline import Baseline, is_randomised
from flowshop_cli.claims.cells import Rounded
from flowshop_cli.methods.registry import method_named
from flowshop_cli.methods.running.runner import solve
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.schedule import evaluate
from flowshop_cli.papers.five.published import PAPERS, PrintedMakespan, printed_numbers
from flowshop_cli.papers.five.tables import paper_tables
from flowshop_cli.papers.printed import Recomputed, Verdict
from flowshop_cli.papers.reproduction import Reproduction, departure
from flowshop_cli.papers.tables import summary_table
from flowshop_cli.report.table import Table

# The percentage by which a randomised method may average above its printed values.
_RANDOM_TOLERANCE = 1.0
_VERDICTS = Verdict.MATCH, Verdict.TIE_ORDER, Verdict.DIFFERS, Verdict.RANDOM, Verdict.SKIPPED

Makespans = list[Recomputed[PrintedMakespan]]


class FivePapers(Reproduction[PrintedMakespan]):
    """The reproduction of any of the five papers."""

    activity = "Recomputing"

    def __init__(self, papers: list[str]) -> None:
        super().__init__([printed for printed in printed_numbers() if printed.paper in papers])
        self._papers = papers

    def tables(self, results: Makespans) -> Iterator[Table]:
        for paper, of_paper in self._by_paper(results).items():
            yield from paper_tables(paper, of_paper)

    def summary(self, results: Makespans) -> Table:
        by_paper = self._by_paper(results)
        notes = []
        if (excess := _random_excess(results)) is not None:
            notes.append(
                f"rkga-topsis (1,000 generations, seed 0) averages {excess:+.2f}% on its printed"
                " values."
            )
        if any(result.verdict == Verdict.SKIPPED for result in results):
            notes.append(
                "Carlier's and Reeves's instances are not installed. Get them with `flowshop"
                " instances download orlib`, or `flowshop instances add flowshop1.txt`."
            )
        for paper, of_paper in by_paper.items():
            if not of_paper:
                notes.append(
                    f"{paper} ({PAPERS[paper]}) has no makespans to check. `flowshop bench"
                    f" {paper}-scaled` tests its claim."
                )
        return summary_table("Summary", by_paper, _VERDICTS, notes)

    def departures(self, results: Makespans) -> Iterator[str]:
        for result in results:
            if result.verdict == Verdict.SKIPPED:
                continue
            printed = result.printed
            expected = printed.recorded_value or result.value
            if result.value != expected or result.verdict != printed.recorded_verdict:
                on_record = f"{expected} ({printed.recorded_verdict})"
                yield departure(result, printed.method, result.value, on_record)
        excess = _random_excess(results)
        if excess is not None and excess > _RANDOM_TOLERANCE:
            yield (
                f"the randomised runs average {excess:.2f}% above their printed values, and"
                f" {_RANDOM_TOLERANCE:g}% is allowed"
            )

    def _judge(self, printed: PrintedMakespan) -> Recomputed[PrintedMakespan]:
        instance = self._benchmark(entries()[printed.instance])
        if is_randomised(method_named(printed.method)):
            value = solve(instance, printed.method, params=printed.params).value
            return Recomputed(printed, value, Verdict.RANDOM)
        baseline = Baseline(printed.method, printed.params)
        ours = baseline.compare(Rounded(printed.value), instance)
        verdict = Verdict(ours.verdict)
        if verdict == Verdict.DIFFERS:
            return Recomputed(printed, ours.value, verdict, _cause(printed, baseline, instance))
        return Recomputed(printed, ours.value, verdict, ours.reason)

    def _by_paper(self, results: Makespans) -> dict[str, Makespans]:
        """Returns an entry for every chosen paper, even one that prints no makespans."""
        return {
            paper: [result for result in results if result.printed.paper == paper]
            for paper in self._papers
        }


def _random_excess(results: Makespans) -> float | None:
    """Returns the mean percentage by which the randomised runs end above their printed values."""
    excesses = [
        100 * (result.value / result.printed.value - 1)
        for result in results
        if result.verdict == Verdict.RANDOM and result.value is not None
    ]
    return fmean(excesses) if excesses else None


def _cause(printed: PrintedMakespan, baseline: Baseline, instance: Instance) -> str:
    """Returns what can be said about a printed value that no tie-break gives."""
    causes = []
    if printed.note:
        causes.append(printed.note)
    elif sorted(printed.sequence) == list(range(instance.jobs)):
        makespan = evaluate(instance, printed.sequence).makespan
        if makespan == printed.value:
            causes.append("right for the printed sequence, which is not the rule's")
        else:
            causes.append(f"the printed sequence gives {makespan}")
    causes += baseline.worse_candidates(Rounded(printed.value), instance)
    if not causes:
        causes.append("cause not known")
    return "; ".join([*causes, *_in_other_papers(printed)])


def _in_other_papers(printed: PrintedMakespan) -> Iterator[str]:
    """Yields what the other papers print for the same method and instance."""
    case = printed.instance, printed.method, printed.params
    for other in printed_numbers():
        if other.paper != printed.paper and (other.instance, other.method, other.params) == case:
            too = " too" if other.value == printed.value else ""
            yield f"{other.paper} prints {other.value}{too}"
