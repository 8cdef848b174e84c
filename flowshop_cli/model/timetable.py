"""When each operation runs, and what holds the schedule up."""

from functools import cached_property

import numpy as np

from flowshop_cli.model.instance import NO_DUE_DATE
from flowshop_cli.model.numbers import Integers, Number, as_number
from flowshop_cli.model.schedule import Schedule


class Timetable:
    """Arrays have a row for each position in the sequence, and hold the instance's steps."""

    def __init__(self, schedule: Schedule) -> None:
        self.instance, self.sequence = schedule.instance, schedule.sequence
        self.durations: Integers = self.instance.times[self.sequence]
        self.ends = schedule.completion
        self.starts = self.ends - self.durations
        self.makespan = int(self.ends[-1, -1])
        # A setup starts when the job before it ends, even if its own job has not yet arrived.
        self.setups = np.zeros_like(self.ends)
        if self.instance.setups is not None:
            self.setups[1:] = self.instance.setups[:, self.sequence[:-1], self.sequence[1:]].T

    def in_user_units(self, steps: int) -> Number:
        return as_number(int(steps), self.instance.scale)

    @cached_property
    def utilisation(self) -> list[float]:
        """The share of the makespan in which each machine processes or is set up."""
        return [load / self.makespan if self.makespan else 0.0 for load in self._loads]

    @property
    def bottleneck(self) -> int:
        """The busiest machine, or the first of several."""
        return self._loads.index(max(self._loads))

    @cached_property
    def lateness(self) -> dict[int, int]:
        """Completion less due date, by position, for the jobs that have one."""
        if self.instance.due is None:
            return {}
        pairs = zip(
            self.ends[:, -1].tolist(), self.instance.due[self.sequence].tolist(), strict=True
        )
        return {at: end - due for at, (end, due) in enumerate(pairs) if due != NO_DUE_DATE}

    @cached_property
    def critical_path(self) -> list[tuple[int, int]]:
        """A chain of positions and machines in which any delay delays the end."""
        position, machine = self.instance.jobs - 1, self.instance.machines - 1
        path = [(position, machine)]
        while True:
            start = self.starts[position, machine]
            if (
                position
                and start == self.ends[position - 1, machine] + self.setups[position, machine]
            ):
                position -= 1
            elif machine:
                machine -= 1
            else:  # the first job, or one that waited for its release
                return path[::-1]
            path.append((position, machine))

    @cached_property
    def _loads(self) -> list[int]:
        loads: list[int] = (self.durations + self.setups).sum(axis=0).tolist()
        return loads
