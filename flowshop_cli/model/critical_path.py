"""The chain of operations that decides a schedule's makespan."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from flowshop_cli.model.shop import Successor
from flowshop_cli.model.timetable import NO_ROW, Timetable


class Event(NamedTuple):
    """The start or the end of the operation in a row of the table."""

    row: int
    is_end: bool


class CriticalPath:
    """A chain of events from a release date or a machine's earliest start to the makespan.

    Each event forces the next. Where operations must follow at once, as in the no-wait and no-idle
    shops, the chain can lead back in time.

    Attributes:
        events: The chain, which ends at the makespan.
        rows: The operations that it runs through from start to end. If one of those took longer,
            so would the schedule.
    """

    def __init__(self, timetable: Timetable) -> None:
        self._timetable = timetable
        self._operations = timetable.operations
        self._follows_at_once = timetable.instance.shop_model.follows_at_once
        has_previous = timetable.previous != NO_ROW
        self._next_in_lane = np.full(len(has_previous), NO_ROW)
        self._next_in_lane[timetable.previous[has_previous]] = np.flatnonzero(has_previous)
        self.events = self._search_backward()[::-1]
        self.rows = [
            event.row
            for event, following in pairwise(self.events)
            if following == Event(event.row, is_end=True)
        ]

    def time_of(self, event: Event) -> int:
        times = self._operations.end if event.is_end else self._operations.start
        return int(times[event.row])

    def _search_backward(self) -> list[Event]:
        """Searches depth first, from the makespan to an event that needs no cause."""
        ends_last = (self._operations.end == self._timetable.makespan) & ~self._operations.skipped
        if not ends_last.any():
            return []
        last = Event(int(np.flatnonzero(ends_last)[-1]), is_end=True)
        chain = [last]
        untried_causes = [self._causes(last)]
        seen = {last}
        while chain:
            cause = next((event for event in untried_causes[-1] if event not in seen), None)
            if cause is not None:
                seen.add(cause)
                chain.append(cause)
                untried_causes.append(self._causes(cause))
            elif self._needs_no_cause(chain[-1]):
                break
            else:
                chain.pop()
                untried_causes.pop()
        return chain

    def _needs_no_cause(self, event: Event) -> bool:
        """Returns whether it is a start at the job's release, or at the machine's earliest."""
        if event.is_end:
            return False
        timetable = self._timetable
        start = self.time_of(event)
        if timetable.previous[event.row] == NO_ROW and start == timetable.setup_ends[event.row]:
            return True
        return bool(start == timetable.instance.release_dates[self._operations.job[event.row]])

    def _causes(self, event: Event) -> Iterator[Event]:
        """Yields the events that allow this one to happen no earlier."""
        return self._causes_of_end(event.row) if event.is_end else self._causes_of_start(event.row)

    def _causes_of_end(self, row: int) -> Iterator[Event]:
        yield Event(row, is_end=False)
        if self._follows_at_once is Successor.OF_JOB:
            if self._operations.stage[row] + 1 < self._timetable.stages:
                yield Event(row + 1, is_end=False)
        elif self._follows_at_once is Successor.ON_MACHINE and self._next_in_lane[row] != NO_ROW:
            yield Event(int(self._next_in_lane[row]), is_end=False)

    def _causes_of_start(self, row: int) -> Iterator[Event]:
        operations = self._operations
        start = operations.start[row]
        previous = int(self._timetable.previous[row])
        if previous != NO_ROW and start == self._timetable.setup_ends[row]:
            if operations.departure[previous] > operations.end[previous]:
                # The job before was blocked, and left only when its next operation started.
                yield Event(previous + 1, is_end=False)
            else:
                yield Event(previous, is_end=True)
        earlier = self._previous_of_job(row)
        if earlier != NO_ROW and start == operations.end[earlier]:
            yield Event(earlier, is_end=True)
        if self._follows_at_once:
            yield Event(row, is_end=True)

    def _previous_of_job(self, row: int) -> int:
        first_row = row - int(self._operations.stage[row])
        for earlier in reversed(range(first_row, row)):
            if not self._operations.skipped[earlier]:
                return earlier
        return NO_ROW
