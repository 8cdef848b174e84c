"""A schedule as tables, for a spreadsheet."""

from collections.abc import Callable, Iterator

from flowshop_cli.model.numbers import Integers
from flowshop_cli.model.timetable import Timetable
from flowshop_cli.report.table import Cell, Column, LazyRows, Table, cells

Extra = Callable[[tuple[int, int]], object]  # of an operation's position and machine


def operations_table(timetable: Timetable) -> Table:
    """A machine that a job skips has no row. A job that skips all has one, without a machine."""
    titles = ["position", "job", "job_name", "machine", "machine_name", "start", "end", "duration"]
    extras = _extra_columns(timetable)
    rows = LazyRows(lambda: _operations(timetable, extras))
    return Table("", list(map(Column, [*titles, *extras, "critical"])), rows, name="operations")


def jobs_table(timetable: Timetable) -> Table:
    instance, shown, rows = timetable.instance, timetable.in_user_units, []
    for position, job in enumerate(timetable.sequence):
        start = timetable.starts[position, timetable.first_machines[position]]
        end = timetable.ends[position, -1]
        row = cells(position + 1, job + 1, instance.job_name(job), shown(start), shown(end))
        if instance.due is not None:
            late = timetable.lateness.get(position)
            row += cells(None, None) if late is None else cells(shown(end - late), shown(late))
        if instance.calendar:
            row += cells(timetable.clock(start, start == end), timetable.clock(end, ends=True))
        rows.append(
            row + cells(_skipped(timetable, position)) * instance.shop_model.skips_zero_times
        )
    dates = ["due", "lateness"] * (instance.due is not None)
    titles = ["position", "job", "job_name", "start", "end", *dates]
    titles += ["starts_at", "ends_at"] * bool(instance.calendar)
    titles += ["skipped_machines"] * instance.shop_model.skips_zero_times
    return Table("", list(map(Column, titles)), rows, name="jobs")


def _extra_columns(timetable: Timetable) -> dict[str, Extra]:
    """What this shop has to show about an operation."""

    def times(steps: Integers, where: Integers | None = None) -> Extra:
        return lambda at: timetable.in_user_units(steps[at]) if where is None or where[at] else None

    shop, columns = timetable.instance.shop_model, dict[str, Extra]()
    if timetable.instance.calendar:
        columns["starts_at"] = lambda at: timetable.clock(
            timetable.starts[at], not timetable.durations[at]
        )
        columns["ends_at"] = lambda at: timetable.clock(timetable.ends[at], ends=True)
    if timetable.instance.setups is not None or timetable.instance.first_setups is not None:
        columns["setup_start"] = times(timetable.setup_starts, timetable.setups)
        columns["setup_end"] = times(timetable.setup_starts + timetable.setups, timetable.setups)
    if shop.blocks:
        columns["leaves"] = times(timetable.departures)
        columns["blocked"] = times(timetable.departures - timetable.ends)
    if shop.follows_at_once:
        columns["delayed_by"] = times(timetable.delays)
    if shop.skips_zero_times:
        columns["skipped_machines"] = lambda at: _skipped(timetable, at[0])
    return columns


def _operations(timetable: Timetable, extras: dict[str, Extra]) -> Iterator[list[Cell]]:
    instance, critical = timetable.instance, set(timetable.critical_path)
    for position, job in enumerate(timetable.sequence):
        which = cells(position + 1, job + 1, instance.job_name(job))
        starts, ends = timetable.starts[position].tolist(), timetable.ends[position].tolist()
        visited = timetable.visits[position].nonzero()[0].tolist()
        for machine in visited or [0]:
            start, end, at = starts[machine], ends[machine], (position, machine)
            times = map(timetable.in_user_units, (start, end, end - start))
            where = (machine + 1, instance.machine_name(machine)) if visited else (None, None)
            row = which + cells(*where, *times)
            row += cells(*(extra(at) for extra in extras.values()))
            yield [*row, Cell("yes" if at in critical else "no")]


def _skipped(timetable: Timetable, position: int) -> str:
    machines = (~timetable.visits[position]).nonzero()[0].tolist()
    return ", ".join(map(timetable.instance.machine_name, machines))
