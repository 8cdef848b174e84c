"""What a report holds, and in which order. Failures come first."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

from flowshop_cli.experiment.results import Results
from flowshop_cli.model.errors import unknown
from flowshop_cli.report.study import captions, comparison
from flowshop_cli.report.study.runs import runs_table
from flowshop_cli.report.study.scores import Scores
from flowshop_cli.report.table import Table

if TYPE_CHECKING:
    from flowshop_cli.report.chart import Chart
    from flowshop_cli.report.study.significance import Ranking

# These hold no timings, so an iteration budget gives the same text on every machine.
SUMMARY = "failures", "rdi", "gaps", "improvements", "instances"
IN_FULL = "failures", "rdi", "gaps", "improvements", "ranks", "pairs", "sizes", "instances"
_MOST_IMPROVEMENTS = 5
DEFAULT_TARGET = 1.0  # percent, for the time to reach it


class Report:
    """The tables and figures of an experiment, of which each problem has its own.

    Each is built when it is first asked for, and only then are SciPy, pandas or Matplotlib loaded.
    """

    def __init__(self, results: Results) -> None:
        self.results = results
        self._scores = [Scores(results, problem) for problem in results.design.problems]
        self._built: dict[str, list[Table]] = {}
        self._with_means = [scores for scores in self._scores if scores.instances]
        self.warnings = [
            f"No instance has all of its {scores.problem} runs done, so there are no means or"
            " tests. To compare the other methods, take an unfinished one out of the config and"
            " run bench again."
            for scores in self._scores
            if not scores.instances
        ]
        self.title = results.design.name
        self.facts = captions.status(results) + self.warnings

    def tables(self, names: Iterable[str]) -> list[Table]:
        """Returns the tables of these names for every problem, without those that are empty."""
        builders: dict[str, Callable[[], Iterable[Table | None]]] = {
            "failures": lambda: [comparison.failures(self.results)],
            "rdi": self._rdi_tables,
            "gaps": self._gap_tables,
            "improvements": lambda: map(comparison.improvements, self._scores),
            "ranks": self._rank_tables,
            "pairs": self._pair_tables,
            "sizes": self._size_tables,
            "instances": lambda: map(comparison.value_by_instance, self._scores),
            "runs": lambda: [runs_table(self.results)],
        }
        tables: list[Table] = []
        for name in names:
            if name not in builders:
                raise unknown("table", name, builders)
            if name not in self._built:
                self._built[name] = list(filter(None, builders[name]()))
            tables += self._built[name]
        return tables

    def leading_tables(self) -> list[Table]:
        """Returns each problem's means, in the measure that suits it."""
        return [comparison.mean_by_size(scores, scores.measure) for scores in self._with_means]

    def in_brief(self, *more: str) -> list[Table]:
        """Returns few and short tables, for a terminal. The means come last, to stay in view."""
        beaten = [
            replace(
                table,
                columns=table.columns[:-1],
                rows=[row[:-1] for row in islice(table.rows, _MOST_IMPROVEMENTS)],
                notes=[f"{len(list(table.rows))} in all. summary.md has their sequences."],
            )
            for table in self.tables(["improvements"])
        ]
        return [*self.tables(["failures"]), *beaten, *self.tables(more), *self.leading_tables()]

    @property
    def latex_labels(self) -> dict[str, str]:
        """The LaTeX that the config gives for methods, by title. Settings and marks follow it."""
        from flowshop_cli.report.render.latex.text import escaped

        return {
            title: algorithm.latex + escaped(title.removeprefix(algorithm.stem or algorithm.label))
            for scores in self._scores
            for algorithm, title in zip(scores.algorithms, scores.titles, strict=True)
            if algorithm.latex
        }

    def charts(self, target: float = DEFAULT_TARGET) -> list["Chart"]:
        from flowshop_cli.report.study.figures import charts_of

        return [
            chart
            for scores in self._with_means
            if scores.measure.scales
            for chart in charts_of(scores, self._rankings.get(scores), target)
        ]

    def _rdi_tables(self) -> list[Table]:
        return [
            comparison.mean_by_size(scores, scores.measure)
            for scores in self._with_means
            if not scores.measure.is_gap
        ]

    def _gap_tables(self) -> list[Table]:
        return [comparison.mean_by_size(scores, scores.gap) for scores in self._with_means]

    def _rank_tables(self) -> list[Table]:
        from flowshop_cli.report.study.rankings import mean_ranks

        return [mean_ranks(scores, ranking) for scores, ranking in self._rankings.items()]

    def _pair_tables(self) -> list[Table]:
        from flowshop_cli.report.study.rankings import wins_and_losses

        return [wins_and_losses(scores, ranking) for scores, ranking in self._rankings.items()]

    def _size_tables(self) -> list[Table]:
        from flowshop_cli.report.study.sizes import details_by_size

        return [details_by_size(scores) for scores in self._with_means]

    @cached_property
    def _rankings(self) -> dict[Scores, "Ranking"]:
        from flowshop_cli.report.study.significance import Ranking

        return {scores: Ranking(scores) for scores in self._with_means if len(scores.labels) > 1}
