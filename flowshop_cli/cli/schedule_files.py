"""The chart and the timetable that `solve` and `evaluate` give beside their numbers."""

from pathlib import Path
from typing import NamedTuple

from flowshop_cli.catalog.load import LoadedInstance
from flowshop_cli.cli.output import out, say, tell
from flowshop_cli.formats.files import check_writable, safe_name, write_atomically
from flowshop_cli.model.errors import FlowshopError, InputError
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import ProblemKey
from flowshop_cli.model.schedule import Schedule
from flowshop_cli.model.timetable import Timetable
from flowshop_cli.report.schedule.text_gantt import text_gantt
from flowshop_cli.report.table import exact

_MOST_OPERATIONS = 1_000_000  # to draw, and for the rows of a sheet


class _FileOption(NamedTuple):
    """An option that asks for a file."""

    flag: str
    content: str  # what messages call it
    suffixes: tuple[str, ...]


_TIMETABLE = _FileOption("--schedule", "schedule", (".csv", ".xlsx"))
_CHART = _FileOption("--gantt", "chart", (".png", ".svg", ".pdf"))


class ScheduleFiles:
    """The files that were asked for, with one of each kind for each instance.

    The paths are checked at once, so that a mistake in one shows before any search.
    """

    def __init__(
        self, found: list[LoadedInstance], gantt: Path | None, schedule: Path | None
    ) -> None:
        self._paths = {
            option: _checked_paths(option, path, found)
            for option, path in [(_TIMETABLE, schedule), (_CHART, gantt)]
            if path is not None
        }
        self.failed = False

    def show_chart(self, schedule: Schedule) -> None:
        """Draws the Gantt chart on a terminal, unless it goes to a file."""
        if not out.is_terminal or _CHART in self._paths:
            return
        coloured = out.color_system is not None and not out.no_color
        for row, line in enumerate(text_gantt(Timetable.of(schedule), out.width, coloured)):
            if row == 0:
                say()
            out.print(line, soft_wrap=True)

    def write(self, index: int, schedule: Schedule, objective: Objective) -> None:
        """Writes an instance's files. One that fails costs neither the result nor the others."""
        for option, paths in self._paths.items():
            path = paths[index]
            try:
                write_atomically(path, _content(path.suffix.lower(), schedule, objective))
            except Exception as error:
                expected = isinstance(error, FlowshopError)
                reason = str(error) if expected else f"cannot make {path}: {error!r}"
                tell(f"Error: {reason}", "red")
                self.failed = True
            else:
                tell(f"Wrote the {option.content} to {path}")


def _checked_paths(option: _FileOption, path: Path, found: list[LoadedInstance]) -> list[Path]:
    """Returns a path for each instance. If there are several, each has its instance's name."""
    inputs = {loaded.path for loaded in found}
    check_writable(path, inputs)
    suffix = path.suffix.lower()
    if suffix not in option.suffixes:
        raise InputError(
            f"{option.flag} needs a file that ends in {' or '.join(option.suffixes)}, not {path}"
        )
    is_too_large = any(loaded.instance.times.size > _MOST_OPERATIONS for loaded in found)
    if is_too_large and suffix != ".csv":
        raise InputError(
            f"{suffix} is for up to {_MOST_OPERATIONS:,} operations: use --schedule FILE.csv"
        )
    if len(found) == 1:
        return [path]
    names = [safe_name(loaded.instance.name) for loaded in found]
    if len({name.lower() for name in names}) < len(names):
        names = [f"{number}-{name}" for number, name in enumerate(names, 1)]
    paths = [path.with_stem(f"{path.stem}-{name}") for name in names]
    for named_path in paths:
        check_writable(named_path, inputs)
    return paths


def _content(suffix: str, schedule: Schedule, objective: Objective) -> str | bytes:
    from flowshop_cli.report.schedule.tables import jobs_table, operations_table

    timetable = Timetable.of(schedule)
    if suffix == ".csv":
        from flowshop_cli.report.render.csv_text import to_csv

        text = to_csv([operations_table(timetable)])
        # Without the mark, Excel garbles names that are not ASCII.
        return text if text.isascii() else text.encode("utf-8-sig")
    if suffix == ".xlsx":
        from flowshop_cli.report.render.workbook import to_workbook

        return to_workbook([operations_table(timetable), jobs_table(timetable)])
    from flowshop_cli.report.schedule.gantt import gantt

    problem = ProblemKey.of(schedule.instance, objective)
    title = f"{schedule.instance.name}: {problem} {exact(schedule.value(objective))}"
    return gantt(timetable, title).picture(suffix[1:])
