"""From a grid to an instance. Where two readings are likely it asks, and it tells of a guess."""

from dataclasses import replace

import numpy as np

from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.reading import LEFT_OUT, Reading
from flowshop_cli.formats.routes import PAIRS, is_route, route_fault
from flowshop_cli.formats.table.framing import InputTable, Size, frame
from flowshop_cli.formats.table.grid import Grid
from flowshop_cli.formats.table.jobs import JobTable
from flowshop_cli.formats.table.names import with_names
from flowshop_cli.formats.table.operations import find_operations, pivoted
from flowshop_cli.formats.table.orientation import with_jobs_in_rows
from flowshop_cli.formats.table.side_tables import with_last_row_as_column, with_side_table_joined
from flowshop_cli.formats.table.treatment import Treatment
from flowshop_cli.formats.table.units import with_usual_units


def interpret(grid: Grid, options: ReadOptions, size: Size | None = None) -> Reading:
    """Reads the only table of a file. `size` is the one that the file states, if any."""
    treatment = Treatment(options.treat)
    reading = read_table(grid, options, treatment, size)
    treatment.check_all_used(grid.origin.source)
    return reading


def read_table(
    whole: Grid, options: ReadOptions, treatment: Treatment, size: Size | None = None
) -> Reading:
    grid, doubts = with_usual_units(whole.within(options.range))
    table = frame(grid, treatment).doubting(*doubts)
    table = replace(table, size=size or table.size)
    if options.range and whole.filled.sum() > grid.filled.sum():
        table.roles["the cells outside --range"] = LEFT_OUT
    layout = grid.origin.layout
    if options.rows != "machines":
        table = with_last_row_as_column(with_side_table_joined(table, treatment))
        if times := _times_of_pairs(table):
            reading = JobTable(replace(table, grid=times), treatment, options).reading()
            return replace(reading, layout=PAIRS)
        operations = find_operations(table, treatment)
        if operations and operations.is_likely:
            reading = JobTable(*pivoted(operations, treatment, options), options).reading()
            layout += " with a row per operation, pivoted"
            return replace(reading, layout=layout, is_pivoted=True)
        if operations:
            table = table.doubting(*operations.doubts_if_unpivoted())
    table, rows = with_jobs_in_rows(with_names(table, treatment), options)
    return replace(JobTable(table, treatment, options).reading(), rows=rows)


def _times_of_pairs(table: InputTable) -> Grid | None:
    """Recognises rows such as `0 5 1 9`, in which every other number counts the machines."""
    grid = table.grid
    if table.has_titles or grid.width % 2 or not grid.numeric.all():
        return None
    machines = grid.part(columns=slice(0, None, 2))
    if machines.codes.size < 6 or min(machines.codes.shape) < 2:
        return None
    if not is_route(machines.row(0)):
        return None
    routes = np.array([machines.row(row) for row in range(grid.height)])
    if (np.sort(routes) != np.sort(routes[0])).any():
        return None
    if fault := route_fault(routes.astype(int)):
        if machines.width == 2 and grid.height < 8:
            return None  # these are more likely small times
        raise grid.error(fault.message, fault.job)
    return grid.part(columns=slice(1, None, 2))
