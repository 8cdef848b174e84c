"""Our evaluation and insertion, for a method in plain Python."""

import math
import threading
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from flowshop_cli.clock import off_the_clock
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers, Number, as_number
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.schedule import partial_schedule
from flowshop_cli.model.sequence import SequenceLike, check_partial

if TYPE_CHECKING:
    from flowshop_cli.methods.steps.sequence_editor import SequenceEditor


class Moves:
    """Orders are lists or arrays of 0-based rows, and may leave jobs out.

    They are never changed in place, and come back as lists. Values are in the user's units.
    """

    def __init__(self, instance: Instance, objective: str | Objective = "makespan") -> None:
        if not isinstance(instance, Instance):
            raise InputError("Moves needs an Instance, from load(name_or_path) or Instance(times)")
        self._instance, self._objective = instance, Objective.parse(objective)
        self._objective.check(instance)
        self._jobs, self._unit = instance.jobs, self._objective.cost_of_one(instance)
        self._least: float = math.inf  # cost of a whole order
        # Another thread's order must not replace one that has been checked.
        self._lock = threading.RLock()

    def __reduce__(self) -> tuple[Any, ...]:
        return Moves, (self._instance, self._objective)

    def value(self, order: SequenceLike) -> Number:
        """As if the jobs that it leaves out did not exist."""
        with self._lock:
            if not self._fits_kernels:
                jobs = check_partial(order, self._jobs)
                cost = partial_schedule(self._instance, jobs).cost(self._objective) if jobs else 0
                return self._value(cost, len(jobs))
            scoring = self._holding(order)
            return self._value(self._checked(scoring.cost()), scoring.length)

    def values(self, orders: ArrayLike) -> NDArray[Any]:
        """An array with the value of each row."""
        table = _table_of(orders)
        with self._lock:
            costs = self._scoring.costs(table)
        if len(costs) < len(table):
            check_partial(table[len(costs)], self._jobs, f"row {len(costs)} of the orders")
        return self._values(costs, table.shape[1])

    def insertions(self, order: SequenceLike, job: int) -> NDArray[Any]:
        """An array with the value for `job` at each of the len(order) + 1 positions."""
        with self._lock:
            costs = self._checked(self._holding(order, job).insertions())
        return self._values(costs, len(costs))

    def insert(self, order: SequenceLike, job: int) -> tuple[list[int], Number]:
        """The order with `job` at its first best position, and its value."""
        with self._lock:
            scoring = self._holding(order, job)
            cost = self._checked(scoring.insert())
            return scoring.order, self._value(cost, scoring.length)

    def descend(self, order: SequenceLike) -> tuple[list[int], Number]:
        """Move jobs until no insertion gains. The same order always gives the same result."""
        with self._lock:
            scoring = self._holding(order)
            cost = scoring.descend(self._checked(scoring.cost()), self._goes_on)
            return scoring.order, self._value(cost, scoring.length)

    def _improved(self, cost: int) -> None:
        """Called for each whole order that is the best so far."""

    def _out_of_time(self) -> bool:
        return False

    def _goes_on(self, cost: int) -> bool:
        self._value(cost, self._scoring.length)
        return not self._out_of_time()

    def _value(self, cost: int, length: int) -> Number:
        if cost < self._least and length == self._jobs:
            self._least = cost
            self._improved(cost)
        return cost if self._unit == 1 else as_number(cost, self._unit)

    def _values(self, costs: Integers, length: int) -> NDArray[Any]:
        if len(costs):
            self._value(int(costs.min()), length)
        if self._unit == 1:
            return costs
        # Beyond 53 bits NumPy would round twice, and differ from `value`.
        exact = max(costs.max(initial=0), self._unit) < 2**53
        return np.asarray((costs if exact else costs.astype(object)) / self._unit, float)

    def _holding(self, order: SequenceLike, *job: int) -> "SequenceEditor":
        scoring = self._scoring
        if type(order) is not list or not scoring.take(order, *job):
            scoring.take(check_partial(order, self._jobs, more=job))
        return scoring

    def _checked(self, outcome: Any) -> Any:
        if outcome is None:
            check_partial(self._scoring.order, self._jobs)
        return outcome

    @cached_property
    def _scoring(self) -> "SequenceEditor":
        with off_the_clock():
            from flowshop_cli.methods.steps.sequence_editor import SequenceEditor
        return SequenceEditor(self._instance, self._objective)

    @cached_property
    def _fits_kernels(self) -> bool:
        """They refuse costs beyond 64 bits, which the evaluator takes."""
        try:
            return bool(self._scoring)
        except InputError:
            return False


def _table_of(orders: Any) -> Integers:
    """A copy, which nobody changes once it is checked."""
    try:
        table = np.array(list(orders) if isinstance(orders, Iterator) else orders)
        table = table.reshape(0, 0) if table.shape == (0,) else table
        if table.ndim == 2 and (table.dtype.kind in "iu" or not table.size):
            return np.ascontiguousarray(table, np.int64)
    except ValueError:
        pass
    raise InputError("values needs rows of whole job numbers that are equally long: a 2-D array")
