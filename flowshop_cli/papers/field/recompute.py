"""Our value for each printed figure, and a verdict that takes no look at the record."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from statistics import fmean
from typing import Literal, NamedTuple

from flowshop_cli.catalog.index import Entry
from flowshop_cli.catalog.load import Loader, NotInstalledError
from flowshop_cli.claims.cells import Rounded
from flowshop_cli.methods.registry import method_named
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.runner import execute
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.numbers import Number
from flowshop_cli.model.problem import Problem
from flowshop_cli.papers.field.figures import Figure, reference_values
from flowshop_cli.papers.field.sources import Series

# A mean that equals the printed one only `agrees` if our reference values are stand-ins.
Verdict = Literal["match", "agrees", "differs", "random", "skipped"]


class Recomputed(NamedTuple):
    figure: Figure
    value: Number | None
    verdict: Verdict

    @property
    def difference(self) -> Number:
        assert self.value is not None
        return self.value - self.figure.value

    @property
    def text(self) -> str:
        """Our value, at the printed precision."""
        return "-" if self.value is None else f"{self.value:z.{self.figure.source.decimals}f}"

    @property
    def reason(self) -> str:
        source, parts = self.figure.source, []
        if self.verdict == "differs":
            parts += [f"ours differs by {self.difference:+.{source.decimals}f}"]
        if self.verdict == "random":
            budget = f"{self.figure.series.iterations:,} iterations"
            parts += [f"ours is {budget} on {self.figure.instances[0].name}: budgets differ"]
        if source.references and not source.references.own:
            parts += ["our reference values are stand-ins"]
        return "; ".join(parts)

    def as_json(self) -> dict[str, object]:
        source, series, row, printed = self.figure
        return {
            "paper": source.paper,
            "table": source.table,
            "instance": row,
            "method": series.method,
            "params": dict(series.params),
            "printed": printed,
            "value": self.value,
            "verdict": self.verdict,
            "reason": self.reason or None,
            "column": series.column,
        }


def recompute(figures: Iterable[Figure]) -> Iterator[Recomputed]:
    makespans = Makespans()
    for figure in figures:
        try:
            value = _value(figure, makespans)
        except NotInstalledError:
            yield Recomputed(figure, None, "skipped")
        else:
            yield Recomputed(figure, value, _verdict(figure, value))


class Makespans:
    """Each run is made once, since several tables print the same method."""

    def __init__(self) -> None:
        self._load = lru_cache(maxsize=128)(Loader().benchmark)
        self._known: dict[tuple[object, ...], Number] = {}

    def of(self, series: Series, entry: Entry, shop: str) -> Number:
        key = series.label, series.iterations, entry.name, shop
        if key not in self._known:
            method, instance = method_named(series.method), self._load(entry).in_shop(shop)
            run = Run(
                Problem(instance), budget=Budget(iterations=series.iterations), one_of_many=True
            )
            self._known[key] = execute(method, method.checked_params(series.params), run).value
        return self._known[key]


def _value(figure: Figure, makespans: Makespans) -> Number:
    source = figure.source
    ours = {one.name: makespans.of(figure.series, one, source.shop) for one in figure.instances}
    if source.references is None:
        return ours[figure.row]
    references = reference_values(source.references)
    return fmean(100 * (value / references[name] - 1) for name, value in ours.items())


def _verdict(figure: Figure, value: Number) -> Verdict:
    if figure.series.randomised:
        return "random"
    if not Rounded(figure.value, figure.source.decimals).equals(value):
        return "differs"
    references = figure.source.references
    return "match" if references is None or references.own else "agrees"
