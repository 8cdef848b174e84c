"""The compiled evaluation and insertion routines, for a method written in plain Python."""

import math
import threading
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from flowshop_cli.methods.steps.insertion import editor_for
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers, Number, as_number
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import Problem
from flowshop_cli.model.schedule import partial_schedule
from flowshop_cli.model.sequence import SequenceLike, check_partial

if TYPE_CHECKING:
    from flowshop_cli.methods.steps.sequence_editor import SequenceEditor


class Moves:
    """Lets your Python code use the compiled routines, in any shop and for any objective.

    An `order` is a sequence of jobs: a list or an array of 0-based rows of the instance. It may
    leave jobs out, which then count as if they did not exist. It is never changed in place, and
    sequences come back as lists. Values are in your units. A job that is repeated or unknown
    raises `InputError`.

    Args:
        instance: The instance, from `load`, `generate` or `Instance`.
        objective: A criterion such as "flowtime", or a sum such as "tardiness=0.5,makespan=0.5".
    """

    def __init__(self, instance: Instance, objective: str | Objective = "makespan") -> None:
        if not isinstance(instance, Instance):
            raise InputError("Moves needs an Instance, from load(name_or_path) or Instance(times)")
        self._instance = instance
        self._objective = Objective.parse(objective)
        self._objective.check(instance)
        self._jobs = instance.jobs
        self._cost_of_one = self._objective.cost_of_one(instance)
        self._best_cost: float = math.inf  # of a whole sequence
        # Another thread's sequence must not replace one that has been checked.
        self._lock = threading.RLock()

    def __reduce__(self) -> tuple[Any, ...]:
        return Moves, (self._instance, self._objective)

    def value(self, order: SequenceLike) -> Number:
        """Returns the objective's value for the sequence `order`."""
        with self._lock:
            if not self._fits_kernels:
                jobs = check_partial(order, self._jobs)
                cost = partial_schedule(self._instance, jobs).cost(self._objective) if jobs else 0
                return self._value(cost, len(jobs))
            editor = self._editor_with(order)
            return self._value(self._checked(editor.cost()), editor.length)

    def values(self, orders: ArrayLike) -> NDArray[Any]:
        """Returns an array of values, one for each row of the 2-D array `orders`."""
        table = _table_of(orders)
        with self._lock:
            costs = self._editor.costs(table)
        if len(costs) < len(table):
            check_partial(table[len(costs)], self._jobs, f"row {len(costs)} of the orders")
        return self._values(costs, table.shape[1])

    def insertions(self, order: SequenceLike, job: int) -> NDArray[Any]:
        """Returns an array of values, with `job` at each of the `len(order) + 1` positions."""
        with self._lock:
            costs = self._checked(self._editor_with(order, job).insertions())
        return self._values(costs, len(costs))

    def insert(self, order: SequenceLike, job: int) -> tuple[list[int], Number]:
        """Returns `order` with `job` inserted at its first best position, and the value of that."""
        with self._lock:
            editor = self._editor_with(order, job)
            cost = self._checked(editor.insert())
            return editor.sequence, self._value(cost, editor.length)

    def descend(self, order: SequenceLike) -> tuple[list[int], Number]:
        """Moves jobs of `order` until no insertion gains, and returns the sequence and its value.

        It draws no random numbers, so the same sequence always gives the same result.
        """
        with self._lock:
            editor = self._editor_with(order)
            cost = editor.descend(self._checked(editor.cost()), self._keeps_descending)
            return editor.sequence, self._value(cost, editor.length)

    def _improved(self, cost: int) -> None:
        """Is called with the cost of each whole sequence that is the best so far."""

    def _out_of_time(self) -> bool:
        return False

    def _keeps_descending(self, cost: int) -> bool:
        self._value(cost, self._editor.length)
        return not self._out_of_time()

    def _value(self, cost: int, length: int) -> Number:
        """Notes the cost of a sequence of that length, and returns it in the user's units."""
        if cost < self._best_cost and length == self._jobs:
            self._best_cost = cost
            self._improved(cost)
        return cost if self._cost_of_one == 1 else as_number(cost, self._cost_of_one)

    def _values(self, costs: Integers, length: int) -> NDArray[Any]:
        if len(costs):
            self._value(int(costs.min()), length)
        if self._cost_of_one == 1:
            return costs
        # Beyond 53 bits NumPy would round twice, and differ from `value`.
        exact = max(costs.max(initial=0), self._cost_of_one) < 2**53
        return np.asarray((costs if exact else costs.astype(object)) / self._cost_of_one, float)

    def _editor_with(self, order: SequenceLike, *job: int) -> "SequenceEditor":
        """Loads a sequence into the editor. A plain list is left for the kernel to check."""
        editor = self._editor
        if type(order) is not list or not editor.take(order, *job):
            editor.take(check_partial(order, self._jobs, more=job))
        return editor

    def _checked(self, outcome: Any) -> Any:
        """Turns the None with which a kernel refuses a sequence into an error that says why."""
        if outcome is None:
            check_partial(self._editor.sequence, self._jobs)
        return outcome

    @cached_property
    def _editor(self) -> "SequenceEditor":
        return editor_for(Problem(self._instance, self._objective))

    @cached_property
    def _fits_kernels(self) -> bool:
        """Whether the costs fit the kernels' 64 bits. The plain evaluator has no such limit."""
        try:
            return bool(self._editor)
        except InputError:
            return False


def _table_of(orders: Any) -> Integers:
    """Returns the sequences as a 2-D copy, which nobody can change once it is checked."""
    try:
        table = np.array(list(orders) if isinstance(orders, Iterator) else orders)
        table = table.reshape(0, 0) if table.shape == (0,) else table
        if table.ndim == 2 and (table.dtype.kind in "iu" or not table.size):
            return np.ascontiguousarray(table, np.int64)
    except ValueError:
        pass
    raise InputError("values needs rows of whole job numbers that are equally long: a 2-D array")
