"""The kernels behind `Moves` and the rules that move jobs, in costs.

Each call gives None where an order is wrong.
"""

from collections.abc import Callable
from struct import error as PackingError
from struct import pack_into
from typing import Any

import numpy as np

from flowshop_cli.kernels.evaluators.choose import cells_per_insertion, evaluator_for
from flowshop_cli.kernels.evaluators.interface import Evaluator
from flowshop_cli.kernels.jit import entry_point
from flowshop_cli.kernels.rng import new_stream
from flowshop_cli.kernels.searches import operations as kernels
from flowshop_cli.methods.steps.slices import CELLS_PER_SLICE
from flowshop_cli.model.bounds import makespan_ceiling
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers
from flowshop_cli.model.objective import Objective


class SequenceEditor:
    """It has one order in hand, which the calls take in and change."""

    def __init__(self, instance: Instance, objective: Objective) -> None:
        self._problem = instance, objective
        self._evaluator = evaluator_for(instance, objective, makespan_ceiling(instance))
        self._descender: Evaluator | None = None  # narrower, and with lanes
        self._order, self._seen = np.zeros(instance.jobs, np.int64), np.zeros(instance.jobs, bool)
        self._state, self._stream, self.length = np.zeros(3, np.int64), new_stream(0), 0
        self._steps = 1 + CELLS_PER_SLICE // (cells_per_insertion(instance, objective) + 200)
        self._entries: dict[object, Callable[..., Any]] = {}

    @property
    def order(self) -> list[int]:
        order: list[int] = self._order[: self.length].tolist()
        return order

    def take(self, order: Any, *more: int) -> bool:
        """Whether these are whole numbers, and not too many. Nothing else is as fast as this."""
        try:
            self.length = len(order) + len(more)
            pack_into(f"{self.length}q", self._order.data, 0, *order, *more)
        except (PackingError, TypeError):
            return False
        return True

    def append(self, job: int) -> None:
        self._order[self.length] = job
        self.length += 1

    def reinsert(self, jobs: list[int], stop: Callable[[], bool], only_gains: bool = False) -> None:
        """For jobs of a checked order."""
        for first in range(0, len(jobs), self._steps):
            if not stop():
                some = np.array(jobs[first : first + self._steps])
                kernels.reinsert(self._evaluator, self._order[: self.length], some, only_gains)

    def cost(self) -> int | None:
        return self._on_order(kernels.cost) if self.length else 0

    def insert(self) -> int | None:
        return self._on_order(kernels.insert)

    def insertions(self) -> Integers | None:
        found = np.zeros(self.length, np.int64)
        return None if self._on_order(kernels.insertions, found) is None else found

    def costs(self, orders: Integers) -> Integers:
        """Of the rows before the first that is wrong."""
        found, rows = np.zeros(len(orders), np.int64), np.arange(len(orders))
        if not orders.size:
            return found
        return found[: kernels.costs(self._evaluator, orders, rows, self._seen, found)]

    def descend(self, cost: int, goes_on: Callable[[int], bool]) -> int:
        """From a checked order. `goes_on` is told the cost between slices."""
        if self._descender is None or cost > self._descender.ceiling:
            self._descender = evaluator_for(*self._problem, cost, "lanes")
            self._entries.pop(kernels.descend, None)
        moves = self._descender.moves  # type: ignore[attr-defined]
        batched = self.length == len(self._order) or getattr(moves, "takes_partial", False)
        state, order = self._state, self._order[: self.length]
        state[:], self._stream[0] = (cost, self.length, 0), 0
        arguments = self._descender, order, state, self._stream, batched, self._steps
        descend = self._entry(kernels.descend, arguments)
        while state[kernels.UNTRIED] > 0 and goes_on(int(state[kernels.COST])):
            descend(*arguments)
        return int(state[kernels.COST])

    def _on_order(self, kernel: Callable[..., int], *more: Integers) -> int | None:
        arguments = self._evaluator, self._order, self.length, self._seen, *more
        cost: int = self._entry(kernel, arguments)(*arguments)
        return None if cost == kernels.WRONG else cost

    def _entry(self, kernel: Callable[..., Any], arguments: tuple[Any, ...]) -> Callable[..., Any]:
        if kernel not in self._entries:
            self._entries[kernel] = entry_point(kernel, arguments)
        return self._entries[kernel]
