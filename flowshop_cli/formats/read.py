"""Reading instances from a file in any known layout."""

from pathlib import Path

from flowshop_cli.formats import orlib, sized, taillard
from flowshop_cli.formats.files import decode, read_bytes
from flowshop_cli.formats.layout import Layout, Reading, ReadOptions
from flowshop_cli.formats.lines import Lines
from flowshop_cli.model.errors import InputError

# The first that recognises a file reads it.
LAYOUTS: tuple[Layout, ...] = (orlib, taillard, sized)


def read_file(path: Path, options: ReadOptions) -> list[Reading]:
    return parse(read_bytes(path), str(path), options)


def parse(data: bytes, source: str, options: ReadOptions) -> list[Reading]:
    """Every instance in `data`. Those without a name take the file's, numbered if several."""
    lines = Lines(decode(data, source), source)
    if not lines:
        raise InputError(f"{source} is empty")
    layout = next((layout for layout in LAYOUTS if layout.recognises(lines)), None)
    if layout is None:
        raise lines.error(
            lines.all[0],
            "expected the numbers of jobs and machines, as in '20 5', or a file of Taillard's or"
            f" OR-Library's, found {lines.all[0].quoted}",
        )
    readings = list(layout.read(lines, options))
    for number, reading in enumerate(readings, 1):
        suffix = f"#{number}" if len(readings) > 1 else ""
        reading.instance.name = reading.instance.name or Path(source).stem + suffix
    return readings
