"""What follows from a schedule's table of operations: setups, delays, loads and lateness."""

from fractions import Fraction
from functools import cached_property

import numpy as np

from flowshop_cli.model.instance import NO_DUE_DATE, Instance
from flowshop_cli.model.numbers import Integers, Number, as_number
from flowshop_cli.model.operations import Operations
from flowshop_cli.model.schedule import Schedule

NO_ROW = -1


class Timetable:
    """All that tables and charts show of a schedule.

    It knows the schedule only by its `operations`, so it makes no assumption about which machine
    or factory a job uses. Unless stated otherwise, an array has an entry for each row of that
    table, and times are in the instance's steps. A *lane* is one machine of one factory.
    """

    def __init__(self, instance: Instance, operations: Operations) -> None:
        self.instance = instance
        self.operations = operations
        self.stages = instance.machines
        self.sequence: list[int] = operations.job[:: self.stages].tolist()
        self.makespan = int(operations.end.max())
        self.lane_count = (int(operations.factory.max()) + 1) * instance.machines
        self.lanes: Integers = operations.factory * instance.machines + operations.machine

    @classmethod
    def of(cls, schedule: Schedule) -> "Timetable":
        return cls(schedule.instance, schedule.operations)

    def in_user_units(self, steps: int) -> Number:
        return as_number(int(steps), self.instance.scale)

    def clock(self, steps: int, ends: bool = False) -> str:
        """Returns a time as a date and a clock time. `Calendar.moment` explains `ends`."""
        assert self.instance.calendar is not None
        return self.instance.calendar.text(Fraction(int(steps), self.instance.scale), bool(ends))

    def lane_name(self, lane: int) -> str:
        return self.instance.machine_name(lane % self.instance.machines)

    def rows_of(self, position: int) -> range:
        """Returns the rows of the job in that position, one for each stage."""
        return range(position * self.stages, (position + 1) * self.stages)

    def rows_in(self, lane: int) -> Integers:
        """Returns the rows of a lane's operations, from first to last."""
        return np.asarray(self._by_lane[self.lanes[self._by_lane] == lane])

    @cached_property
    def positions(self) -> Integers:
        """The position in the sequence of each operation's job."""
        return np.arange(len(self.lanes)) // self.stages

    @cached_property
    def durations(self) -> Integers:
        return self.operations.end - self.operations.start

    @cached_property
    def previous(self) -> Integers:
        """The row of the operation before each one in its lane, or `NO_ROW`."""
        earlier = self._by_lane[:-1]
        later = self._by_lane[1:]
        previous = np.full(len(self.lanes), NO_ROW)
        previous[later] = np.where(self.lanes[earlier] == self.lanes[later], earlier, NO_ROW)
        return previous

    @cached_property
    def setups(self) -> Integers:
        """The length of the setup before each operation."""
        instance = self.instance
        job = self.operations.job
        stage = self.operations.stage
        if instance.setups is None and instance.first_setups is None:
            return np.zeros(len(job), np.int64)
        first = 0 if instance.first_setups is None else instance.first_setups[stage, job]
        between = 0 if instance.setups is None else instance.setups[stage, job[self.previous], job]
        setups = np.where(self.previous == NO_ROW, first, between)
        return np.where(self.operations.skipped, 0, setups)

    @cached_property
    def setup_starts(self) -> Integers:
        """When the machine fell free. A setup starts then, even if its job has yet to arrive."""
        ready = 0 if self.instance.ready is None else self.instance.ready[self.operations.stage]
        return np.where(self.previous == NO_ROW, ready, self.operations.departure[self.previous])

    @cached_property
    def setup_ends(self) -> Integers:
        return self.setup_starts + self.setups

    @cached_property
    def delays(self) -> Integers:
        """How long each operation is held back, though its job and its machine are ready."""
        operations = self.operations
        release = self.instance.release_dates[operations.job]
        arrival = np.where(operations.stage == 0, release, np.roll(operations.end, 1))
        delays = operations.start - np.maximum(arrival, self.setup_ends)
        return np.where(operations.skipped, 0, delays)

    @cached_property
    def first_rows(self) -> Integers:
        """The row of each job's first operation, by position. If it has none, its first row."""
        skipped = self.operations.skipped.reshape(-1, self.stages)
        return np.asarray(np.arange(len(skipped)) * self.stages + skipped.argmin(axis=1))

    @cached_property
    def last_rows(self) -> Integers:
        """The row of each job's last operation, by position. If it has none, its last row."""
        skipped = self.operations.skipped.reshape(-1, self.stages)
        stages = self.stages - 1 - skipped[:, ::-1].argmin(axis=1)
        return np.asarray(np.arange(len(skipped)) * self.stages + stages)

    @property
    def job_ends(self) -> Integers:
        """The jobs' completion times, by position."""
        return self.operations.end[self.stages - 1 :: self.stages]

    @cached_property
    def lateness(self) -> dict[int, int]:
        """Completion time less due date, by position, for the jobs that have a due date."""
        if self.instance.due is None:
            return {}
        due_dates = self.instance.due[self.sequence].tolist()
        return {
            position: end - due_dates[position]
            for position, end in enumerate(self.job_ends.tolist())
            if due_dates[position] != NO_DUE_DATE
        }

    @cached_property
    def utilisation(self) -> list[float]:
        """The share of the makespan in which each lane processes or is set up."""
        return [load / self.makespan if self.makespan else 0.0 for load in self._loads]

    @property
    def bottleneck(self) -> int:
        """The busiest lane, or the first of several."""
        return self._loads.index(max(self._loads))

    @cached_property
    def _by_lane(self) -> Integers:
        """The rows that are not skipped, by lane and then by time. Ties keep the table's order."""
        operations = self.operations
        rows = np.lexsort((operations.end, operations.start, self.lanes))
        return np.asarray(rows[~operations.skipped[rows]])

    @cached_property
    def _loads(self) -> list[int]:
        loads = np.zeros(self.lane_count, np.int64)
        np.add.at(loads, self.lanes, self.durations + self.setups)
        return list(loads.tolist())
