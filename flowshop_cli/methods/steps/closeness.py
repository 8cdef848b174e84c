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
from flowshop_cli.model.numbers import Number

Ideal = Literal["min", "split"]
Floats = NDArray[np.float64]

# Far above the rounding error of a sum of a few thousand positive terms.
_TOO_CLOSE_FOR_FLOATS = 1e-11


class Closeness:
    """The part that no weight changes: each job's squared differences to the two ideals."""

    def __init__(self, instance: Instance, ideal: Ideal) -> None:
        self._times = times = instance.times
        flipped = (np.arange(instance.machines) >= (instance.machines + 1) // 2) & (
            ideal == "split"
        )
        self._ideal = np.where(flipped, times.max(axis=0), times.min(axis=0))
        self._anti_ideal = np.where(flipped, times.min(axis=0), times.max(axis=0))
        dtype = np.int64 if int(times.max()) ** 2 * len(times) < 2**63 else object
        # A column of zeros tells no jobs apart, whatever it is divided by.
        self._squared_norms = np.maximum((times.astype(dtype) ** 2).sum(axis=0), 1)
        self.to_ideal, self.to_anti_ideal = (
            (times - target).astype(float) ** 2 / self._squared_norms.astype(float)
            for target in (self._ideal, self._anti_ideal)
        )

    def order(self, weights: Sequence[Number], ties: Ties) -> list[int]:
        """By falling closeness. Neighbours that floats cannot tell apart are compared exactly."""
        near, far = self._squared_distances(np.array(weights, float) / (max(weights) or 1))
        remoteness = np.divide(near, near + far, out=np.zeros_like(near), where=near > 0)
        order = np.array(rising(remoteness.tolist(), ties))
        clusters = np.split(
            order, 1 + np.flatnonzero(np.diff(remoteness[order]) > _TOO_CLOSE_FOR_FLOATS)
        )
        turn = {job: place for place, job in enumerate(input_order(len(order), ties))}
        exact = cache(lambda times: self._exact_remoteness(times, weights))
        result: list[int] = []
        for cluster in map(np.ndarray.tolist, clusters):
            if len(cluster) > 1:
                cluster.sort(key=lambda job: (exact(tuple(self._times[job].tolist())), turn[job]))
            result += cluster
        return result

    def working(self, name: str, weights: Sequence[Number], order: list[int]) -> list[Explanation]:
        """The papers' steps: both matrices, the ideals, the distances and the closeness."""
        factors = np.array(weights, float)
        norms = np.sqrt(self._squared_norms.astype(float))
        jobs = dict(enumerate(self._times / norms, 1))
        ideals = {"Ideal": self._ideal / norms, "Anti-ideal": self._anti_ideal / norms}
        weighted = {label: row * factors for label, row in (jobs | ideals).items()}
        near, far = np.sqrt(self._squared_distances(factors))
        closeness = np.divide(far, near + far, out=np.ones_like(far), where=near > 0)
        measures = {"d+": near.tolist(), "d-": far.tolist(), "Closeness": closeness.tolist()}
        return [
            _matrix("Normalised times", jobs),
            _matrix(f"Weighted times, {name}", {"Weight": factors} | weighted),
            explain.per_job(
                f"Distances to the ideal and the anti-ideal, {name}", measures, order, 3
            ),
        ]

    def _squared_distances(self, weights: Floats) -> tuple[Floats, Floats]:
        return self.to_ideal @ weights**2, self.to_anti_ideal @ weights**2

    def _exact_remoteness(self, times: tuple[int, ...], weights: Sequence[Number]) -> Fraction:
        near, far = (
            sum(
                (Fraction(str(weight)) * (time - goal)) ** 2 / norm
                for weight, time, goal, norm in zip(
                    weights, times, target.tolist(), self._squared_norms.tolist(), strict=True
                )
            )
            for target in (self._ideal, self._anti_ideal)
        )
        return Fraction(near and near / (near + far))


def _matrix(title: str, rows: dict[Any, Floats]) -> Explanation:
    machines = [f"M{machine}" for machine, _ in enumerate(next(iter(rows.values())), 1)]
    return Explanation(
        title, ["Job", *machines], [[label, *row.tolist()] for label, row in rows.items()], 3
    )
