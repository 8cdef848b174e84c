"""Judging a value that is printed for a deterministic method of ours."""

from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import Literal, NamedTuple

from flowshop_cli.claims.cells import Rounded
from flowshop_cli.methods.registry import Method, method_named
from flowshop_cli.methods.running.runner import solve
from flowshop_cli.methods.steps.explain import CANDIDATE
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Number
from flowshop_cli.model.objective import MAKESPAN, Objective
from flowshop_cli.model.result import Result

_TIE_PARAMETERS = ("ties", "position")


def is_randomised(method: Method) -> bool:
    """Returns whether its value depends on a seed, so that none can be held against it."""
    return method.search or method.seeded


class Comparison(NamedTuple):
    """How a printed value relates to ours."""

    value: Number  # ours
    verdict: Literal["match", "tie-order", "differs"]
    reason: str = ""


class Baseline(NamedTuple):
    """A deterministic method of ours, with its parameters."""

    method: str
    params: Mapping[str, object]

    def compare(
        self, printed: Rounded, instance: Instance, objective: Objective = MAKESPAN
    ) -> Comparison:
        value = self.solve(instance, objective).value
        if printed.equals(value):
            return Comparison(value, "match")
        for tie_rule, variant in self.variants()[1:]:
            if printed.equals(variant.solve(instance, objective).value):
                return Comparison(value, "tie-order", f"{tie_rule} gives it")
        return Comparison(value, "differs")

    def variants(self) -> list[tuple[str, "Baseline"]]:
        """Returns this baseline, and then the same under each other tie rule, named in words."""
        parameters = method_named(self.method).parameters
        switches = [name for name in _TIE_PARAMETERS if name in parameters]
        return [
            (
                " and ".join(f"{name}=last" for name in names),
                self._replace(params={**self.params, **dict.fromkeys(names, "last")}),
            )
            for count in range(len(switches) + 1)
            for names in combinations(switches, count)
        ]

    def worse_candidates(
        self, printed: Rounded, instance: Instance, objective: Objective = MAKESPAN
    ) -> Iterator[str]:
        """A rule that takes the best of several orders is often printed with another of them."""
        for table in self.solve(instance, objective, explain=True).working:
            if table.columns[0] == CANDIDATE:
                names = [str(row[0]) for row in table.rows if row[1] == printed.value]
                if names:
                    yield f"that of a worse candidate ({names[0]})"

    def solve(self, instance: Instance, objective: Objective, explain: bool = False) -> Result:
        return solve(
            instance, self.method, objective=objective, params=self.params, explain=explain
        )
