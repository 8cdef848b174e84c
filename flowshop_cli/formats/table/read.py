"""The instances of a workbook."""

from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.reading import Reading
from flowshop_cli.formats.table.interpret import interpret
from flowshop_cli.formats.table.workbook import Workbook
from flowshop_cli.model.errors import InputError


def read_workbook(data: bytes, source: str, options: ReadOptions) -> list[Reading]:
    """Each visible sheet with numbers is an instance."""
    workbook = Workbook(data, source)
    picked = [name for name in workbook.sheets if name.lower() == (options.pick or "").lower()]
    names = picked or [name for name in workbook.sheets if name not in workbook.hidden]
    grids = {name: grid for name in names if (grid := workbook.grid(name)).numeric.any()}
    # A sheet of notes may hold a version or a year.
    grids = {name: grid for name, grid in grids.items() if grid.numeric.sum() > 1} or grids
    if not grids:
        raise InputError(f"{source} has no {'such ' * bool(picked)}sheet with numbers")
    readings = []
    for name, grid in grids.items():
        try:
            readings.append(interpret(grid, options))
        except InputError as error:
            others = f" To read one sheet alone, use --pick with its name: {', '.join(grids)}."
            raise InputError(
                f"{str(error).rstrip('.')}.{others}" if len(grids) > 1 else error
            ) from None
        if picked or len(grids) > 1:
            readings[-1].instance.name = name
    return readings
