"""TOPSIS's ranking of jobs by their closeness to an ideal job."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.methods.steps import explain
from flowshop_cli.methods.steps.ordering import Ties, input_order, rising
from flowshop_cli.model.explanation import Explanation
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers, Number

Ideal = Literal["min", "split"]
Floats = NDArray[np.float64]

# Far above the rounding error of a sum of a few thousand positive terms.
_TOO_CLOSE_FOR_FLOATS = 1e-11


class Closeness:
    """Each job's squared differences to the ideal and the anti-ideal job, which no weight changes.

    The ideal job has each machine's shortest time. With `ideal="split"` it has the longest on the
    later half of the machines. The anti-ideal job is its opposite.
    """

    def __init__(self, instance: Instance, ideal: Ideal) -> None:
        times = instance.times
        is_later_half = np.arange(instance.machines) >= (instance.machines + 1) // 2
        wants_longest = is_later_half & (ideal == "split")
        self._times = times
        self._ideal = np.where(wants_longest, times.max(axis=0), times.min(axis=0))
        self._anti_ideal = np.where(wants_longest, times.min(axis=0), times.max(axis=0))
        dtype = np.int64 if int(times.max()) ** 2 * len(times) < 2**63 else object
        # A column of zeros tells no jobs apart, whatever it is divided by.
        self._squared_norms = np.maximum((times.astype(dtype) ** 2).sum(axis=0), 1)
        divisors = self._squared_norms.astype(float)
        self.to_ideal = (times - self._ideal).astype(float) ** 2 / divisors
        self.to_anti_ideal = (times - self._anti_ideal).astype(float) ** 2 / divisors

    def order(self, weights: Sequence[Number], ties: Ties) -> list[int]:
        """Returns the jobs by falling closeness, under these weights of the machines.

        That is by rising remoteness, d+^2 / (d+^2 + d-^2), which needs no roots. So neighbours that
        floats cannot tell apart can be compared exactly.
        """
        near, far = self._squared_distances(np.array(weights, float) / (max(weights) or 1))
        remoteness = np.divide(near, near + far, out=np.zeros_like(near), where=near > 0)
        roughly = np.array(rising(remoteness.tolist(), ties))
        clear_gaps = np.flatnonzero(np.diff(remoteness[roughly]) > _TOO_CLOSE_FOR_FLOATS)
        tie_rank = {job: rank for rank, job in enumerate(input_order(len(roughly), ties))}
        exact = cache(lambda times: self._exact_remoteness(times, weights))

        def exact_key(job: int) -> tuple[Fraction, int]:
            return exact(tuple(self._times[job].tolist())), tie_rank[job]

        sequence: list[int] = []
        for cluster in np.split(roughly, clear_gaps + 1):
            jobs = cluster.tolist()
            sequence += sorted(jobs, key=exact_key) if len(jobs) > 1 else jobs
        return sequence

    def explanations(
        self, name: str, weights: Sequence[Number], sequence: list[int]
    ) -> list[Explanation]:
        """Returns the papers' three tables: normalised times, weighted times, and distances."""
        factors = np.array(weights, float)
        norms = np.sqrt(self._squared_norms.astype(float))
        jobs = dict(enumerate(self._times / norms, 1))
        ideals = {"Ideal": self._ideal / norms, "Anti-ideal": self._anti_ideal / norms}
        weighted = {label: row * factors for label, row in (jobs | ideals).items()}
        near, far = np.sqrt(self._squared_distances(factors))
        closeness = np.divide(far, near + far, out=np.ones_like(far), where=near > 0)
        measures = {"d+": near.tolist(), "d-": far.tolist(), "Closeness": closeness.tolist()}
        title = f"Distances to the ideal and the anti-ideal, {name}"
        return [
            _by_machine("Normalised times", jobs),
            _by_machine(f"Weighted times, {name}", {"Weight": factors} | weighted),
            explain.per_job(title, measures, sequence, decimals=3),
        ]

    def _squared_distances(self, weights: Floats) -> tuple[Floats, Floats]:
        return self.to_ideal @ weights**2, self.to_anti_ideal @ weights**2

    def _exact_remoteness(self, times: tuple[int, ...], weights: Sequence[Number]) -> Fraction:
        def squared_distance(target: Integers) -> Fraction:
            machines = zip(
                weights, times, target.tolist(), self._squared_norms.tolist(), strict=True
            )
            total = Fraction(0)
            for weight, time, goal, squared_norm in machines:
                total += (Fraction(str(weight)) * (time - goal)) ** 2 / squared_norm
            return total

        near = squared_distance(self._ideal)
        if near == 0:
            return near
        return near / (near + squared_distance(self._anti_ideal))


def _by_machine(title: str, rows: dict[Any, Floats]) -> Explanation:
    """Returns a table with these labelled rows, and a column for each machine."""
    machines = len(next(iter(rows.values())))
    columns = ["Job", *(f"M{machine + 1}" for machine in range(machines))]
    cells = [[label, *row.tolist()] for label, row in rows.items()]
    return Explanation(title, columns, cells, decimals=3)
