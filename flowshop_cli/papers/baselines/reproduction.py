"""Recomputing the figures that other authors print for the usual baselines."""

from collections.abc import Iterator
from statistics import fmean

from flowshop_cli.catalog.index import Entry, read_table
from flowshop_cli.claims.cells import Rounded
from flowshop_cli.methods.registry import method_named
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.runner import execute
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.numbers import Number
from flowshop_cli.model.problem import Problem
from flowshop_cli.papers.baselines.figures import (
    DATA,
    PrintedFigure,
    printed_figures,
    reference_values,
)
from flowshop_cli.papers.baselines.tables import VERDICTS, Figures, baseline_tables
from flowshop_cli.papers.printed import Recomputed, Verdict
from flowshop_cli.papers.reproduction import Reproduction, departure
from flowshop_cli.papers.tables import summary_table
from flowshop_cli.report.grouping import grouped
from flowshop_cli.report.table import Table

# The record lists our value wherever it is not the printed one. Searches are not on it.
RECORD = DATA / "record.csv"
RECORD_KEY = "paper", "table", "column", "row"

_NOTES = {
    Verdict.AGREES: (
        "agrees: equal at the printed precision, but against stand-in reference values."
    ),
    Verdict.SKIPPED: (
        "VRF's instances are not installed. Get them with `flowshop instances download vrf`."
    ),
}


class BaselinePapers(Reproduction[PrintedFigure]):
    """The reproduction of any papers that tabulate baselines."""

    activity = "Recomputing baselines"

    def __init__(self, papers: list[str]) -> None:
        super().__init__(printed_figures(papers))
        self._makespans: dict[tuple[object, ...], Number] = {}

    def as_json(self, result: Recomputed[PrintedFigure]) -> dict[str, object]:
        return super().as_json(result) | {"column": result.printed.column.title}

    def tables(self, results: Figures) -> Iterator[Table]:
        return baseline_tables(results)

    def summary(self, results: Figures) -> Table:
        by_paper = grouped(results, lambda result: result.printed.paper)
        verdicts = {result.verdict for result in results}
        notes = [note for verdict, note in _NOTES.items() if verdict in verdicts]
        return summary_table("Summary of the baselines' tables", by_paper, VERDICTS, notes)

    def departures(self, results: Figures) -> Iterator[str]:
        record = {tuple(row[key] for key in RECORD_KEY): row["ours"] for row in read_table(RECORD)}
        for result in results:
            if result.verdict in (Verdict.RANDOM, Verdict.SKIPPED):
                continue
            figure = result.printed
            ours = figure.formatted(result.value)
            to_record = ours if result.verdict == Verdict.DIFFERS else None
            recorded = record.get(figure.key)
            if to_record != recorded:
                on_record = recorded or f"the printed {figure.value}"
                yield departure(result, figure.label, ours, on_record)

    def _judge(self, printed: PrintedFigure) -> Recomputed[PrintedFigure]:
        value = self._our_value(printed)
        references = printed.source.references
        has_stand_ins = references is not None and references.are_stand_ins
        reasons = []
        if printed.column.is_randomised:
            verdict = Verdict.RANDOM
            name = printed.instances_to_run()[0].name
            iterations = printed.column.iterations
            reasons.append(f"ours is {iterations:,} iterations on {name}: budgets differ")
        elif not Rounded(printed.value, printed.source.decimals).equals(value):
            verdict = Verdict.DIFFERS
            reasons.append(f"ours differs by {printed.signed(value - printed.value)}")
        else:
            verdict = Verdict.AGREES if has_stand_ins else Verdict.MATCH
        if has_stand_ins:
            reasons.append("our reference values are stand-ins")
        return Recomputed(printed, value, verdict, "; ".join(reasons))

    def _our_value(self, figure: PrintedFigure) -> Number:
        ours = {entry.name: self._makespan(figure, entry) for entry in figure.instances_to_run()}
        if figure.source.references is None:
            return ours[figure.instance]
        references = reference_values(figure.source.references)
        return fmean(100 * (makespan / references[name] - 1) for name, makespan in ours.items())

    def _makespan(self, figure: PrintedFigure, entry: Entry) -> Number:
        """Makes each run only once, since several tables print the same method."""
        iterations = figure.column.iterations
        key = figure.label, iterations, entry.name, figure.source.shop
        if key not in self._makespans:
            method = method_named(figure.method)
            instance = self._benchmark(entry).in_shop(figure.source.shop)
            run = Run(Problem(instance), budget=Budget(iterations=iterations), one_of_many=True)
            self._makespans[key] = execute(method, method.checked_params(figure.params), run).value
        return self._makespans[key]
