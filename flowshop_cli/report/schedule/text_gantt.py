"""A Gantt chart in characters, for a small shop on a terminal."""

from collections.abc import Iterator

from rich.cells import cell_len, set_cell_size
from rich.text import Text

from flowshop_cli.model.timetable import Timetable
from flowshop_cli.report.render.fitting import wrapped
from flowshop_cli.report.schedule.pauses import Pause, PauseKind, pauses
from flowshop_cli.report.table import exact, printable

_COLOURS = "cyan", "yellow", "green", "magenta", "blue", "red"
_LONGEST_NAME = 14
_MOST_LANES = 12
_COLUMNS_PER_JOB = 3
_LEAST_COLUMNS = 20
_MOST_COLUMNS = 120
_MARKS = {PauseKind.SETUP: "~", PauseKind.DELAYED: ".", PauseKind.BLOCKED: "x"}


def text_gantt(timetable: Timetable, width: int, coloured: bool) -> Iterator[Text]:
    """Yields the chart's lines, or none if it would not be legible in that width."""
    if timetable.lane_count > _MOST_LANES or not timetable.makespan:
        return
    names = [printable(timetable.lane_name(lane)) for lane in range(timetable.lane_count)]
    width = min(width, _MOST_COLUMNS) - 2
    least_room = max(_COLUMNS_PER_JOB * timetable.instance.jobs, _LEAST_COLUMNS)
    if max(map(cell_len, names)) > min(width - least_room, width // 3):
        names = list(map(_shortened, names))
    margin = max(map(cell_len, names))
    room = width - margin
    if room < least_room:
        return
    for lane, name in enumerate(names):
        yield Text(f"{set_cell_size(name, margin)} ").append(_lane(timetable, lane, room, coloured))
    for line in _axis(timetable, room):
        yield Text(" " * (margin + 1) + line, "dim")


def _shortened(name: str) -> str:
    if cell_len(name) <= _LONGEST_NAME:
        return name
    return set_cell_size(name, _LONGEST_NAME - 3).rstrip() + "..."


def _axis(timetable: Timetable, room: int) -> list[str]:
    """Returns the axis, with the key between its two times or, if that is too tight, below."""
    if timetable.instance.calendar:
        start = timetable.clock(0)
        end = timetable.clock(timetable.makespan, ends=True)
    else:
        start = "0"
        end = exact(timetable.in_user_units(timetable.makespan))
    marks = [f"{_MARKS[pause.kind]} {pause.kind.name.lower()}" for pause in pauses(timetable)]
    key = ", ".join(["job numbers", *marks])
    between = room - len(start) - len(end)
    if len(key) + 2 <= between:
        return [start + key.center(between) + end]
    return [start + " " * max(between, 1) + end, *wrapped(key, room)]


def _lane(timetable: Timetable, lane: int, room: int, coloured: bool) -> Text:
    line = Text()

    def column(steps: int) -> int:
        return round(steps / timetable.makespan * room)

    def draw_pauses(kinds: list[Pause], row: int) -> None:
        for pause in kinds:
            if pause.ends[row] > pause.starts[row]:
                line.append(" " * (column(pause.starts[row]) - len(line)))
                line.append(_MARKS[pause.kind] * (column(pause.ends[row]) - len(line)), "dim")

    occurring = pauses(timetable)
    before = [pause for pause in occurring if pause.kind is not PauseKind.BLOCKED]
    after = [pause for pause in occurring if pause.kind is PauseKind.BLOCKED]
    operations = timetable.operations
    for row in timetable.rows_in(lane).tolist():
        draw_pauses(before, row)
        start = column(operations.start[row])
        length = column(operations.end[row]) - start
        line.append(" " * (start - len(line)))
        number = str(operations.job[row] + 1)
        position = timetable.positions[row]
        if coloured:
            style = f"black on {_COLOURS[position % len(_COLOURS)]}"
            line.append(_centred(number, length, after_digit=line.plain[-1:].isdigit()), style)
        else:
            # Neighbours differ in their fill, and some always follows a number to end it.
            label = number if len(number) < length else ""
            line.append(label.ljust(length, "#" if position % 2 else "="))
        draw_pauses(after, row)
    return line


def _centred(number: str, length: int, after_digit: bool) -> str:
    """Centres a number in a bar, or leaves it out if it would touch the number before it."""
    spare = length - len(number)
    least_margin = 1 if after_digit else 0
    if spare < least_margin:
        return " " * length
    return (" " * max(spare // 2, least_margin) + number).ljust(length)
