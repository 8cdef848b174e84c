"""A Gantt chart in characters, for a small shop on a terminal."""

from collections.abc import Iterator

import numpy as np
from rich.cells import cell_len, set_cell_size
from rich.text import Text

from flowshop_cli.model.timetable import Timetable
from flowshop_cli.report.table import exact, printable

_COLOURS = "cyan", "yellow", "green", "magenta", "blue", "red"
_LONGEST_NAME = 14
_MOST_MACHINES = 12
_COLUMNS_PER_JOB = 3


def text_gantt(timetable: Timetable, width: int, coloured: bool) -> Iterator[Text]:
    """Nothing if it would not be legible. Without colour, neighbours differ in their fill."""
    instance = timetable.instance
    if instance.machines > _MOST_MACHINES or not timetable.makespan:
        return
    names = [printable(instance.machine_name(at)) for at in range(instance.machines)]
    margin = min(max(map(cell_len, names)), _LONGEST_NAME)
    room = min(width, 120) - margin - 2
    if room < max(_COLUMNS_PER_JOB * instance.jobs, 20):
        return
    for machine, name in enumerate(names):
        yield Text(f"{set_cell_size(name, margin)} ").append(
            _lane(timetable, machine, room, coloured)
        )
    end = exact(timetable.in_user_units(timetable.makespan))
    key = "job numbers" + ", ~ setup" * (instance.setups is not None)
    yield Text(" " * (margin + 1) + "0" + key.center(room - 1 - len(end)) + end, "dim")


def _lane(timetable: Timetable, machine: int, room: int, coloured: bool) -> Text:
    def columns(steps: np.ndarray) -> list[int]:
        return list(map(round, (steps[:, machine] / timetable.makespan * room).tolist()))

    lane, free = Text(), np.vstack([timetable.starts[:1], timetable.ends[:-1]])
    spans = columns(free + timetable.setups), columns(timetable.starts), columns(timetable.ends)
    for position, (set_up, start, end) in enumerate(zip(*spans, strict=True)):
        if timetable.setups[position, machine]:
            lane.append("~" * (set_up - len(lane)), "dim")
        lane.append(" " * (start - len(lane)))
        number, length = str(timetable.sequence[position] + 1), end - start
        fill = " " if coloured else "=#"[position % 2]
        # Without colour, two numbers side by side would read as one.
        label = number if len(number) + (not coloured) <= length else ""
        style = f"black on {_COLOURS[position % len(_COLOURS)]}" if coloured else ""
        lane.append(label.center(length, fill) if coloured else label.ljust(length, fill), style)
    return lane
