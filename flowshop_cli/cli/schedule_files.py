"""The chart and the timetable that `solve` and `evaluate` give beside their numbers."""

from pathlib import Path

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

_SUFFIXES = {"gantt": (".png", ".svg", ".pdf"), "schedule": (".csv", ".xlsx")}
_MOST_OPERATIONS = 1_000_000  # to draw, and for the rows of a sheet


class ScheduleFiles:
    """It checks its paths at once, before any search. Several instances get a file each."""

    def __init__(
        self, found: list[LoadedInstance], gantt: Path | None, schedule: Path | None
    ) -> None:
        self._paths: list[dict[str, Path]] = [{} for _ in found]
        self.failed = False
        for kind, path in ("schedule", schedule), ("gantt", gantt):
            if path is not None:
                for paths, own in zip(self._paths, _checked_paths(kind, path, found), strict=True):
                    paths[kind] = own

    def show_chart(self, number: int, schedule: Schedule) -> None:
        if out.is_terminal and "gantt" not in self._paths[number]:
            coloured = out.color_system is not None and not out.no_color
            for row, line in enumerate(text_gantt(Timetable.of(schedule), out.width, coloured)):
                if row == 0:
                    say()
                out.print(line, soft_wrap=True)

    def write(self, number: int, schedule: Schedule, objective: Objective) -> None:
        """A file that fails costs neither the result nor the other files."""
        for kind, path in self._paths[number].items():
            try:
                write_atomically(path, _content(path.suffix.lower(), schedule, objective))
            except Exception as error:
                known = isinstance(error, FlowshopError)
                tell(f"Error: {error}" if known else f"Error: cannot make {path}: {error!r}", "red")
                self.failed = True
            else:
                tell(f"Wrote the {'chart' if kind == 'gantt' else kind} to {path}")


def _checked_paths(kind: str, path: Path, found: list[LoadedInstance]) -> list[Path]:
    inputs = {loaded.path for loaded in found}
    check_writable(path, inputs)
    if (suffix := path.suffix.lower()) not in _SUFFIXES[kind]:
        raise InputError(
            f"--{kind} needs a file that ends in {' or '.join(_SUFFIXES[kind])}, not {path}"
        )
    if suffix != ".csv" and any(one.instance.times.size > _MOST_OPERATIONS for one in found):
        raise InputError(
            f"{suffix} is for up to {_MOST_OPERATIONS:,} operations: use --schedule FILE.csv"
        )
    if len(found) == 1:
        return [path]
    names = [safe_name(loaded.instance.name) for loaded in found]
    if len(set(map(str.lower, names))) < len(names):
        names = [f"{number}-{name}" for number, name in enumerate(names, 1)]
    paths = [path.with_stem(f"{path.stem}-{name}") for name in names]
    for own in paths:
        check_writable(own, inputs)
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
