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
    """Each problem has its own tables and figures. Heavy libraries load only for theirs."""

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
        self.title, self.facts = results.design.name, captions.status(results) + self.warnings

    def tables(self, names: Iterable[str]) -> list[Table]:
        builders: dict[str, Callable[[], Iterable[Table | None]]] = {
            "failures": lambda: [comparison.failures(self.results)],
            "rdi": lambda: (
                comparison.mean_by_size(one, one.measure)
                for one in self._with_means
                if not one.measure.is_gap
            ),
            "gaps": lambda: (comparison.mean_by_size(one, one.gap) for one in self._with_means),
            "improvements": lambda: map(comparison.improvements, self._scores),
            "ranks": lambda: self._ranking_tables[::2],
            "pairs": lambda: self._ranking_tables[1::2],
            "sizes": lambda: self._size_tables,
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
        """For each problem, its means by the measure that suits it."""
        return [comparison.mean_by_size(scores, scores.measure) for scores in self._with_means]

    def in_brief(self, *more: str) -> list[Table]:
        """For a terminal. The means come last, where they stay in view."""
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
        """By a method's title, for those whose config gives one. What follows the label stays."""
        from flowshop_cli.report.render.latex.text import escaped

        return {
            title: one.latex + escaped(title.removeprefix(one.stem or one.label))
            for scores in self._scores
            for one, title in zip(scores.algorithms, scores.titles, strict=True)
            if one.latex
        }

    def charts(self, target: float = DEFAULT_TARGET) -> list["Chart"]:
        from flowshop_cli.report.study.figures import charts_of

        return [
            chart
            for scores in self._with_means
            if scores.measure.scales
            for chart in charts_of(scores, self._rankings.get(scores), target)
        ]

    @cached_property
    def _size_tables(self) -> list[Table]:
        from flowshop_cli.report.study.sizes import details_by_size

        return list(map(details_by_size, self._with_means))

    @cached_property
    def _rankings(self) -> dict[Scores, "Ranking"]:
        from flowshop_cli.report.study.significance import Ranking

        return {scores: Ranking(scores) for scores in self._with_means if len(scores.labels) > 1}

    @cached_property
    def _ranking_tables(self) -> list[Table]:
        from flowshop_cli.report.study.rankings import mean_ranks, wins_and_losses

        return [
            build(*ranked)
            for ranked in self._rankings.items()
            for build in (mean_ranks, wins_and_losses)
        ]
