"""CSV, TSV and their kind."""

import csv
import re
from collections.abc import Iterator
from dataclasses import replace

from flowshop_cli.formats.dates import dates_in
from flowshop_cli.formats.labels import kind_of
from flowshop_cli.formats.limits import check_table_text
from flowshop_cli.formats.notation import written
from flowshop_cli.formats.table.grid import Grid, Origin
from flowshop_cli.model.errors import InputError

# A comma is last, because it may be a decimal mark between the others.
DELIMITERS = "\t;|\uff0c,"

_DECLARED = re.compile(r'"?sep=(.)"?\n', re.IGNORECASE)  # Excel's own way to say it
_RULE = re.compile(r"[\s|:+=-]*[=-]{3}[\s|:+=-]*")
_TRAILING_COMMENT = re.compile(r"^([0-9.,]*) *# .*")
_SAMPLE_LINES = 60


def delimiter_of(text: str) -> str | None:
    """Returns the delimiter that gives the most numbers, of those that split most lines well."""
    if declared := _DECLARED.match(text):
        return declared[1]
    sample = _sample(text)
    numbers = {}
    for delimiter in DELIMITERS:
        rows = [
            next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) for line in sample
        ]
        rows = [[cell.strip() for cell in row] for row in rows]
        if 2 * sum(map(_is_split_well, rows)) > len(rows):
            numbers[delimiter] = sum(written(cell) is not None for row in rows for cell in row)
    return max(numbers, key=numbers.__getitem__, default=None)


def delimited_grid(text: str, source: str, delimiter: str) -> Grid:
    widths = sorted(line.count(delimiter) for line in _sample(text, whole=True))
    check_table_text(text, widths[len(widths) // 2] if widths else 0, source)
    layout = "TSV" if delimiter == "\t" else "CSV"
    origin = Origin(source, layout, "point" if delimiter == "," else None)
    comments: list[str] = []
    grid = Grid.of(origin, _rows(text, source, delimiter, comments))
    return replace(grid, origin=origin._replace(comments=tuple(comments)))


def _rows(
    text: str, source: str, delimiter: str, comments: list[str]
) -> Iterator[tuple[int, list[str]]]:
    """Yields the rows with their line numbers, and adds the lines that it skips to `comments`."""
    lines = (f"{line}\n" for line in text.split("\n"))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != " ")
    first = 1
    if _DECLARED.match(text):
        next(lines)
        first = 2
    start = first
    try:
        for row in reader:
            if not _is_remark(row):
                if row and "#" in row[-1] and delimiter == "\t":
                    row[-1] = _TRAILING_COMMENT.sub(r"\1", row[-1])
                while row and not row[-1]:
                    row.pop()
                yield start, row
            elif re.search(r"\w", comment := " ".join(row).strip()):
                comments.append(comment)
            start = first + reader.line_num
    except csv.Error:
        raise InputError(f"{source}, line {start}: a cell does not end. Close its quote.") from None


def _is_remark(row: list[str]) -> bool:
    """Recognises a comment or a rule. A row that starts with # may also be a header or a job."""
    first = next((cell.strip() for cell in row[:2] if cell), "")
    if first.startswith(("#", "//", "%", "```")):
        numbers = sum(written(cell.strip()) is not None for cell in row)
        return not any(row[1:]) or (numbers == 1 and first.startswith(("# ", "//")))
    return first.startswith(("--", "==", ":-", "+-")) and bool(_RULE.fullmatch("".join(row)[:1000]))


def _sample(text: str, whole: bool = False) -> list[str]:
    """Returns some of the first lines that have a digit and are no comment."""
    lines = text[: 2**22].split("\n", 50 * _SAMPLE_LINES)[: 50 * _SAMPLE_LINES]
    wanted = (
        line
        for line in lines
        if re.search(r"\d", line) and not line.lstrip().startswith(("# ", "//", "% "))
    )
    # The last of them, so that a long title does not outvote a short table.
    chosen = [line if whole else line[:2000] for line in wanted][:_SAMPLE_LINES]
    return chosen[len(chosen) // 2 :]


def _is_split_well(cells: list[str]) -> bool:
    others = [cell for cell in cells if not written(cell)]
    run_together = any(_is_row_of_numbers(cell) for cell in others)
    has_data = len(others) < len(cells) or any(
        cell[:1].isdigit() or dates_in(cell) for cell in cells[1:]
    )
    return len(cells) > 1 and has_data and not run_together


def _is_row_of_numbers(cell: str) -> bool:
    words = cell.split()
    if len(words) < 2 or not written(words[-1]) or dates_in(cell):
        return False
    # `M1: 5` in `M1: 5, 8, 7` is a label and a time, not a name.
    label = " ".join(words[:-1])
    return bool(written(words[-2]) or label.endswith((":", "=")) or kind_of(label))
