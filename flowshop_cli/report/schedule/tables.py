"""A schedule as tables, for a spreadsheet."""

from collections.abc import Callable, Iterator

from flowshop_cli.model.critical_path import CriticalPath
from flowshop_cli.model.numbers import Integers
from flowshop_cli.model.timetable import Timetable
from flowshop_cli.report.table import Cell, Column, LazyRows, Table, cells

# Gives a column's value for a row of the timetable.
ColumnValue = Callable[[int], object]


def operations_table(timetable: Timetable) -> Table:
    """Returns a row for each operation. A job that has none gets one row, without a machine."""
    titles = ["position", "job", "job_name", "machine", "machine_name", "start", "end", "duration"]
    extras = _extra_columns(timetable)
    rows = LazyRows(lambda: _operation_rows(timetable, extras))
    return Table("", list(map(Column, [*titles, *extras, "critical"])), rows, name="operations")


def jobs_table(timetable: Timetable) -> Table:
    """Returns a row for each job, in the order of the sequence."""
    instance = timetable.instance
    titles = ["position", "job", "job_name", "start", "end"]
    if instance.due is not None:
        titles += ["due", "lateness"]
    if instance.calendar:
        titles += ["starts_at", "ends_at"]
    if instance.shop_model.skips_zero_times:
        titles.append("skipped_machines")
    rows = [_job_row(timetable, position) for position in range(len(timetable.sequence))]
    return Table("", list(map(Column, titles)), rows, name="jobs")


def _job_row(timetable: Timetable, position: int) -> list[Cell]:
    instance = timetable.instance
    shown = timetable.in_user_units
    job = timetable.sequence[position]
    start = timetable.operations.start[timetable.first_rows[position]]
    end = timetable.job_ends[position]
    row = cells(position + 1, job + 1, instance.job_name(job), shown(start), shown(end))
    if instance.due is not None:
        late = timetable.lateness.get(position)
        row += cells(None, None) if late is None else cells(shown(end - late), shown(late))
    if instance.calendar:
        row += cells(timetable.clock(start, ends=start == end), timetable.clock(end, ends=True))
    if instance.shop_model.skips_zero_times:
        row += cells(_skipped_machines(timetable, position))
    return row


def _extra_columns(timetable: Timetable) -> dict[str, ColumnValue]:
    """Returns the columns that only some instances and shops have, by title."""
    instance = timetable.instance
    operations = timetable.operations
    shop = instance.shop_model

    def times(steps: Integers) -> ColumnValue:
        return lambda row: timetable.in_user_units(steps[row])

    def times_of_setups(steps: Integers) -> ColumnValue:
        return lambda row: timetable.in_user_units(steps[row]) if timetable.setups[row] else None

    columns: dict[str, ColumnValue] = {}
    if instance.calendar:
        # An operation without length must not start on the morning after it ends.
        columns["starts_at"] = lambda row: timetable.clock(
            operations.start[row], ends=timetable.durations[row] == 0
        )
        columns["ends_at"] = lambda row: timetable.clock(operations.end[row], ends=True)
    if instance.setups is not None or instance.first_setups is not None:
        columns["setup_start"] = times_of_setups(timetable.setup_starts)
        columns["setup_end"] = times_of_setups(timetable.setup_ends)
    if shop.blocks:
        columns["leaves"] = times(operations.departure)
        columns["blocked"] = times(operations.departure - operations.end)
    if shop.follows_at_once:
        columns["delayed_by"] = times(timetable.delays)
    if shop.skips_zero_times:
        columns["skipped_machines"] = lambda row: _skipped_machines(
            timetable, timetable.positions[row]
        )
    return columns


def _operation_rows(timetable: Timetable, extras: dict[str, ColumnValue]) -> Iterator[list[Cell]]:
    instance = timetable.instance
    operations = timetable.operations
    critical = set(CriticalPath(timetable).rows)
    for position, job in enumerate(timetable.sequence):
        job_cells = cells(position + 1, job + 1, instance.job_name(job))
        rows = timetable.rows_of(position)
        visited = [row for row in rows if not operations.skipped[row]]
        for row in visited or rows[:1]:
            machine = int(operations.machine[row])
            where = (machine + 1, instance.machine_name(machine)) if visited else (None, None)
            start = int(operations.start[row])
            end = int(operations.end[row])
            yield [
                *job_cells,
                *cells(*where, *map(timetable.in_user_units, (start, end, end - start))),
                *cells(*(value_in(row) for value_in in extras.values())),
                Cell("yes" if row in critical else "no"),
            ]


def _skipped_machines(timetable: Timetable, position: int) -> str:
    rows = timetable.rows_of(position)
    operations = timetable.operations
    skipped = operations.skipped[rows.start : rows.stop]
    machines = operations.machine[rows.start : rows.stop][skipped].tolist()
    return ", ".join(map(timetable.instance.machine_name, machines))
