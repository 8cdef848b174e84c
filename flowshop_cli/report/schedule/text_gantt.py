"""A Gantt chart in characters, for a small shop on a terminal."""

from collections.abc import Iterator

from rich.cells import cell_len, set_cell_size
from rich.text import Text

from flowshop_cli.model.numbers import Integers
from flowshop_cli.model.timetable import Timetable
from flowshop_cli.report.render.fitting import wrapped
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
    width, least = min(width, 120) - 2, max(_COLUMNS_PER_JOB * instance.jobs, 20)
    if max(map(cell_len, names)) > min(width - least, width // 3):
        names = list(map(_shortened, names))
    margin = max(map(cell_len, names))
    if (room := width - margin) < least:
        return
    for machine, name in enumerate(names):
        yield Text(f"{set_cell_size(name, margin)} ").append(
            _lane(timetable, machine, room, coloured)
        )
    for line in _axis(timetable, room):
        yield Text(" " * (margin + 1) + line, "dim")


def _shortened(name: str) -> str:
    if cell_len(name) <= _LONGEST_NAME:
        return name
    return set_cell_size(name, _LONGEST_NAME - 3).rstrip() + "..."


def _axis(timetable: Timetable, room: int) -> list[str]:
    """With the key between its ends, or below them where it would touch one."""
    start, end = "0", exact(timetable.in_user_units(timetable.makespan))
    if timetable.instance.calendar:
        start, end = timetable.clock(0), timetable.clock(timetable.makespan, ends=True)
    marks = [
        f"{mark} {name}" for mark, name, start, end in _pauses(timetable) if (end > start).any()
    ]
    key = ", ".join(["job numbers", *marks])
    between = room - len(start) - len(end)
    if len(key) + 2 <= between:
        return [start + key.center(between) + end]
    return [start + " " * max(between, 1) + end, *wrapped(key, room)]


def _pauses(timetable: Timetable) -> list[tuple[str, str, Integers, Integers]]:
    """Each one's mark, name, starts and ends. The last comes after its operation."""
    return [
        ("~", "setup", timetable.setup_starts, timetable.setup_starts + timetable.setups),
        (".", "delayed", timetable.starts - timetable.delays, timetable.starts),
        ("x", "blocked", timetable.ends, timetable.departures),
    ]


def _lane(timetable: Timetable, machine: int, room: int, coloured: bool) -> Text:
    def column(steps: int) -> int:
        return round(steps / timetable.makespan * room)

    def draw(mark: str, _: str, starts: Integers, ends: Integers) -> None:
        if ends[position, machine] > starts[position, machine]:
            lane.append(" " * (column(starts[position, machine]) - len(lane)))
            lane.append(mark * (column(ends[position, machine]) - len(lane)), "dim")

    lane, (*before, after) = Text(), _pauses(timetable)
    for position in timetable.visits[:, machine].nonzero()[0].tolist():
        start, end = (column(one[position, machine]) for one in (timetable.starts, timetable.ends))
        for pause in before:
            draw(*pause)
        lane.append(" " * (start - len(lane)))
        number, length = str(timetable.sequence[position] + 1), end - start
        if coloured:
            style = f"black on {_COLOURS[position % len(_COLOURS)]}"
            lane.append(_apart(number, length, lane.plain[-1:].isdigit()), style)
        else:
            # Some fill always follows, or two numbers side by side would read as one.
            lane.append((number * (len(number) < length)).ljust(length, "=#"[position % 2]))
        draw(*after)
    return lane


def _apart(number: str, length: int, after_digit: bool) -> str:
    """Centred, or left out where it would touch the number before it and read as one with it."""
    spare = length - len(number)
    if spare < after_digit:
        return " " * length
    return (" " * max(spare // 2, after_digit) + number).ljust(length)
