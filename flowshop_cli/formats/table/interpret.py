"""From a grid to an instance. Where two readings are likely, it asks and does not guess."""

from flowshop_cli.formats.options import ReadOptions, Rows
from flowshop_cli.formats.reading import Reading
from flowshop_cli.formats.table.framing import Size, frame
from flowshop_cli.formats.table.grid import Grid
from flowshop_cli.formats.table.jobs import read_jobs
from flowshop_cli.formats.table.names import has_names
from flowshop_cli.formats.table.orientation import rows_of
from flowshop_cli.formats.table.other_shapes import refuse_list_of_operations, times_of_pairs
from flowshop_cli.formats.table.treatment import Treatment


def interpret(grid: Grid, options: ReadOptions, stated: Size | None = None) -> Reading:
    treatment, layout = Treatment(options.treat), grid.origin.layout
    framed = frame(grid, treatment)
    framed = framed._replace(size=stated or framed.size)
    rows: Rows = "jobs"
    if options.rows != "machines" and (paired := times_of_pairs(framed)):
        framed, named, layout = framed._replace(grid=paired), False, "machine and time pairs"
    else:
        refuse_list_of_operations(framed, treatment)
        named = has_names(framed, treatment)
        rows = options.rows or rows_of(framed, named, options)
    if rows == "machines":
        turned = framed._replace(grid=framed.grid.turn(), titled=named, units=None)
        framed, named = turned, framed.titled
    instance, notes, doubts = read_jobs(framed, named, treatment, options)
    treatment.check_all_used(grid.origin.source)
    return Reading(instance, layout, rows, notes, framed.doubts + doubts)
