"""When each operation runs, and what holds the schedule up."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from flowshop_cli.model.instance import NO_DUE_DATE
from flowshop_cli.model.numbers import Integers, Number, as_number
from flowshop_cli.model.schedule import Schedule, sequenced_jobs
from flowshop_cli.model.shop import previous_visitors


class Event(NamedTuple):
    """The start or the end of an operation."""

    position: int
    machine: int
    is_end: bool


class Timetable:
    """Arrays have a row for each position in the sequence, and hold the instance's steps."""

    def __init__(self, schedule: Schedule) -> None:
        self.instance, self.sequence = schedule.instance, schedule.sequence
        self.durations, gaps, self._release = sequenced_jobs(self.instance, np.array(self.sequence))
        self.visits = self.instance.shop_model.visits(self.durations)
        self._ready = 0 if self.instance.ready is None else self.instance.ready
        self.setups = gaps - self._ready * (self.visits & (self._previous < 0))
        self.ends = schedule.completion
        self.starts = self.ends - self.durations
        self.departures = self.ends  # from the machine
        if self.instance.shop_model.blocks:
            self.departures = np.column_stack([self.starts[:, 1:], self.ends[:, -1]])
        self.makespan = int(self.ends.max())

    def in_user_units(self, steps: int) -> Number:
        return as_number(int(steps), self.instance.scale)

    def clock(self, steps: int, ends: bool = False) -> str:
        assert self.instance.calendar is not None
        return self.instance.calendar.text(Fraction(int(steps), self.instance.scale), bool(ends))

    def time_of(self, event: Event) -> int:
        return int((self.ends if event.is_end else self.starts)[event[:2]])

    @cached_property
    def setup_starts(self) -> Integers:
        """When the machine fell free. A setup starts then, even if its job has yet to arrive."""
        left = np.take_along_axis(self.departures, self._previous, axis=0)
        return np.asarray(np.where(self._previous < 0, self._ready, left))

    @cached_property
    def delays(self) -> Integers:
        """How long each operation is held back, though its job and its machine are ready."""
        job_ready = np.column_stack([self._release, self.ends[:, :-1]])
        ready: Integers = np.maximum(job_ready, self.setup_starts + self.setups)
        return np.where(self.visits, self.starts - ready, 0)

    @cached_property
    def first_machines(self) -> Integers:
        """That each job visits, if it visits any."""
        return np.asarray(self.visits.argmax(axis=1))

    @cached_property
    def last_machines(self) -> Integers:
        return np.asarray(self.instance.machines - 1 - self.visits[:, ::-1].argmax(axis=1))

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
    def critical_events(self) -> list[Event]:
        """Events from a release or an opening to the makespan, each forced by the one before.

        Where operations must follow at once, it can lead back in time.
        """
        last = np.argwhere((self.ends == self.makespan) & self.visits)[-1:].tolist()
        chain = [Event(position, machine, True) for position, machine in last]
        seen, untried = set(chain), [self._causes(event) for event in chain]
        while chain:
            if cause := next((one for one in untried[-1] if one not in seen), None):
                seen.add(cause)
                chain.append(cause)
                untried.append(self._causes(cause))
            elif self._needs_no_cause(chain[-1]):
                break
            else:
                del chain[-1], untried[-1]
        return chain[::-1]

    @cached_property
    def critical_path(self) -> list[tuple[int, int]]:
        """The positions and machines of the operations on it. If one takes longer, so does all."""
        steps = pairwise(self.critical_events)
        return [one[:2] for one, after in steps if after == (*one[:2], True)]

    def _needs_no_cause(self, event: Event) -> bool:
        at = event[:2]
        opening = self.setup_starts[at] + self.setups[at] if self._previous[at] < 0 else None
        return not event.is_end and self.time_of(event) in (self._release[at[0]], opening)

    def _causes(self, event: Event) -> Iterator[Event]:
        """The events that allow this one no earlier."""
        position, machine, is_end = event
        at_once = self.instance.shop_model.follows_at_once
        if is_end:
            yield Event(position, machine, False)
            if at_once and all(np.add(event[:2], at_once) < self.ends.shape):
                yield Event(position + at_once[0], machine + at_once[1], False)
            return
        start, previous = self.time_of(event), int(self._previous[position, machine])
        if previous >= 0 and start == self.setup_starts[event[:2]] + self.setups[event[:2]]:
            blocked = self.departures[previous, machine] > self.ends[previous, machine]
            yield Event(previous, machine + int(blocked), not blocked)
        earlier = next((at for at in range(machine)[::-1] if self.visits[position, at]), None)
        if earlier is not None and start == self.ends[position, earlier]:
            yield Event(position, earlier, True)
        if at_once:
            yield Event(position, machine, True)

    @cached_property
    def _previous(self) -> Integers:
        return previous_visitors(self.visits)

    @cached_property
    def _loads(self) -> list[int]:
        loads: list[int] = (self.durations + self.setups).sum(axis=0).tolist()
        return loads
