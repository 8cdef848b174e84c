"""Reading instances from a file in any known layout.

The readers load on first use: a command that names a benchmark starts faster without them.
"""

from pathlib import Path

from flowshop_cli.formats.decoding import GUESSED_ENCODING, decode, encoding_of
from flowshop_cli.formats.files import is_workbook, read_bytes
from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.reading import Reading
from flowshop_cli.formats.text.foreign import refuse_foreign_bytes
from flowshop_cli.model.wording import quote


def read_file(path: Path, options: ReadOptions) -> list[Reading]:
    return parse(read_bytes(path), str(path), options)


def parse(data: bytes, source: str, options: ReadOptions) -> list[Reading]:
    """Every instance in `data`. Those without a name take the file's, numbered if several."""
    refuse_foreign_bytes(data, source)
    if is_workbook(data):
        from flowshop_cli.formats.table.read import read_workbook

        readings = read_workbook(data, source, options)
    else:
        from flowshop_cli.formats.text.read import read_text_layouts

        readings = list(read_text_layouts(decode(data, source, options.encoding), source, options))
        if options.encoding is None and encoding_of(data) == GUESSED_ENCODING:
            readings = list(map(_doubting_names, readings))
    for number, reading in enumerate(readings, 1):
        suffix = f"#{number}" if len(readings) > 1 else ""
        reading.instance.name = reading.instance.name or Path(source).stem + suffix
    return readings


def _doubting_names(reading: Reading) -> Reading:
    names = (*(reading.instance.job_names or ()), *(reading.instance.machine_names or ()))
    doubts = [
        f"read as Windows-1252. If a name such as {quote(name)} is garbled, use --encoding."
        for name in names
        if not name.isascii()
    ]
    return reading._replace(doubts=(*reading.doubts, *doubts[:1]))
