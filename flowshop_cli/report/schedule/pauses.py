"""The spans of time around an operation in which its machine does not process."""

from enum import Enum, auto
from typing import NamedTuple

from flowshop_cli.model.numbers import Integers
from flowshop_cli.model.timetable import Timetable


class PauseKind(Enum):
    """Why a machine does not process."""

    SETUP = auto()
    DELAYED = auto()  # the job and the machine are ready, but the shop's rule holds the start back
    BLOCKED = auto()  # the job has ended, but cannot leave


class Pause(NamedTuple):
    """One kind of pause for each row of the timetable. Where there is none, it has no length."""

    kind: PauseKind
    starts: Integers
    ends: Integers


def pauses(timetable: Timetable) -> list[Pause]:
    """Returns the kinds that occur, in the order in which an operation meets them."""
    operations = timetable.operations
    candidates = (
        Pause(PauseKind.SETUP, timetable.setup_starts, timetable.setup_ends),
        Pause(PauseKind.DELAYED, operations.start - timetable.delays, operations.start),
        Pause(PauseKind.BLOCKED, operations.end, operations.departure),
    )
    return [pause for pause in candidates if (pause.ends > pause.starts).any()]
