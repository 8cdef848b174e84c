"""A schedule as tables, for a spreadsheet."""

from collections.abc import Iterator

from flowshop_cli.model.timetable import Timetable
from flowshop_cli.report.table import Cell, Column, LazyRows, Table, cells


def operations_table(timetable: Timetable) -> Table:
    setups = ["setup_start", "setup_end"] * (timetable.instance.setups is not None)
    titles = ["position", "job", "job_name", "machine", "machine_name", "start", "end", "duration"]
    rows = LazyRows(lambda: _operations(timetable))
    return Table("", list(map(Column, [*titles, *setups, "critical"])), rows, name="operations")


def jobs_table(timetable: Timetable) -> Table:
    instance, shown, rows = timetable.instance, timetable.in_user_units, []
    for position, job in enumerate(timetable.sequence):
        start, end = timetable.starts[position, 0], timetable.ends[position, -1]
        row = cells(position + 1, job + 1, instance.job_name(job), shown(start), shown(end))
        if instance.due is not None:
            late = timetable.lateness.get(position)
            row += cells(None, None) if late is None else cells(shown(end - late), shown(late))
        rows.append(row)
    dates = ["due", "lateness"] * (instance.due is not None)
    titles = ["position", "job", "job_name", "start", "end", *dates]
    return Table("", list(map(Column, titles)), rows, name="jobs")


def _operations(timetable: Timetable) -> Iterator[list[Cell]]:
    instance, critical = timetable.instance, set(timetable.critical_path)
    for position, job in enumerate(timetable.sequence):
        which = cells(position + 1, job + 1, instance.job_name(job))
        spans = zip(
            timetable.starts[position].tolist(), timetable.ends[position].tolist(), strict=True
        )
        for machine, (start, end) in enumerate(spans):
            times = map(timetable.in_user_units, (start, end, end - start))
            row = which + cells(machine + 1, instance.machine_name(machine), *times)
            if instance.setups is not None:
                row += _setup(timetable, position, machine)
            yield [*row, Cell("yes" if (position, machine) in critical else "no")]


def _setup(timetable: Timetable, position: int, machine: int) -> list[Cell]:
    if not (length := timetable.setups[position, machine]):
        return cells(None, None)
    start = timetable.ends[position - 1, machine]
    return cells(timetable.in_user_units(start), timetable.in_user_units(start + length))
