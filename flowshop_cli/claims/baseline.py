"""Judging a value that is printed for a deterministic method of ours."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import combinations
from typing import Literal, NamedTuple

from flowshop_cli.methods.registry import Method, method_named
from flowshop_cli.methods.running.runner import solve
from flowshop_cli.methods.steps.explain import CANDIDATE
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Number
from flowshop_cli.model.objective import MAKESPAN, Objective
from flowshop_cli.model.result import Result

_TIE_PARAMETERS = ("ties", "position")


def is_randomised(method: Method) -> bool:
    """Whether its value depends on a seed, so that no printed one can be held against it."""
    return method.search or method.seeded


class Rounded(NamedTuple):
    """A printed value, which stands for all that round to it."""

    value: Number
    decimals: int = 0

    def is_below(self, other: Number) -> bool:
        return self._excess(other) < -1

    def equals(self, other: Number) -> bool:
        return abs(self._excess(other)) <= 1

    def _excess(self, other: Number) -> Fraction:
        """In halves of the last digit. Through the text, so that the float 0.1 is one tenth."""
        return (Fraction(str(self.value)) - Fraction(str(other))) * 2 * int(10**self.decimals)


class Comparison(NamedTuple):
    value: Number  # ours
    verdict: Literal["match", "tie-order", "differs"]
    reason: str = ""


class Baseline(NamedTuple):
    method: str
    params: Mapping[str, object]

    def compare(
        self, printed: Rounded, instance: Instance, objective: Objective = MAKESPAN
    ) -> Comparison:
        value = self._solve(instance, objective).value
        if printed.equals(value):
            return Comparison(value, "match")
        switches = [one for one in _TIE_PARAMETERS if one in method_named(self.method).parameters]
        for count in range(1, len(switches) + 1):
            for names in combinations(switches, count):
                other = self._replace(params={**self.params, **dict.fromkeys(names, "last")})
                if printed.equals(other._solve(instance, objective).value):
                    settings = " and ".join(f"{name}=last" for name in names)
                    return Comparison(value, "tie-order", f"{settings} gives it")
        return Comparison(value, "differs")

    def worse_candidates(
        self, printed: Rounded, instance: Instance, objective: Objective = MAKESPAN
    ) -> Iterator[str]:
        """A rule that takes the best of several orders is often printed with another of them."""
        for table in self._solve(instance, objective, explain=True).working:
            if table.columns[0] == CANDIDATE:
                names = [str(row[0]) for row in table.rows if row[1] == printed.value]
                if names:
                    yield f"that of a worse candidate ({names[0]})"

    def _solve(self, instance: Instance, objective: Objective, explain: bool = False) -> Result:
        return solve(
            instance, self.method, objective=objective, params=self.params, explain=explain
        )
