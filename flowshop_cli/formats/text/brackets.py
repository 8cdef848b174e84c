"""A matrix in brackets, such as `[[5, 9], [8, 3]]`, `p = [5 9; 8 3]` or `[PT=5,9;8,3]`.

It is read as the plain matrix that it stands for. Other tags may give its size, dates and weights.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from flowshop_cli.formats.labels import SYMBOLS, role_of, suggested_role
from flowshop_cli.formats.notation import with_ascii_digits
from flowshop_cli.formats.text.header import is_size
from flowshop_cli.model.errors import InputError
from flowshop_cli.wording import quote

_COMMENT = re.compile(r"(?:#|//|%).*")
_SPACE = r"[\s,;]*+"
# It may be declared with a type and a size, as in `int p[4][3] =`.
_NAME = (
    r"""(?:[^\W\d]\w{0,20} +){0,3}["']?(?P<name>[^\W\d]\w{0,80})["']?"""
    r"(?:\[\w{0,20}\]){0,2}\s*(?:=|:)\s*"
)
_CALL = re.compile(r"\b(?:np|numpy)\.array\((\[[^()]*+)\)")
_NUMBERS = r"[\d\s.,;]"
_GROUP = rf"[\[{{(](?:{_NUMBERS}++|[\[{{(]{_NUMBERS}*+[\]}})])*+[\]}})]"
_ENTRIES = [
    re.compile(rf"{_SPACE}\[{_NAME}(?P<value>{_NUMBERS}++)\]"),
    re.compile(rf"{_SPACE}(?:{_NAME})?(?P<value>{_GROUP})"),
    re.compile(rf"{_SPACE}{_NAME}(?P<value>\d++)"),
]
_ROW = re.compile(r"\d[\d \t.,]*")
_NESTED_ROW = re.compile(r"\d[\d\s.,]*")


class _Entry(NamedTuple):
    """A number, a list or a matrix, with its name if it has one."""

    name: str
    rows: list[tuple[int, str]]  # each with its line's number


def without_brackets(text: str, source: str) -> list[tuple[int, str]] | None:
    """Returns the numbered lines of a plain text with the same data, or None for another layout."""
    start = _COMMENT.sub("", text[:5000])
    if not re.match(rf"{_SPACE}(?:[\[{{]|{_NAME})", start) or not re.search(r"[\[{]", start):
        return None
    entries = _entries(with_ascii_digits(_CALL.sub(r"\1", _COMMENT.sub("", text))))
    matrices = [entry for entry in entries if len(entry.rows) > 1]
    if len(matrices) != 1:
        return None
    size = []
    sections = []
    for name, [(line, numbers)] in (entry for entry in entries if len(entry.rows) == 1):
        role = role_of(name) or suggested_role(name)
        if numbers.isdigit():
            size.append((line, f"{name}={numbers}"))
        elif role in SYMBOLS.values():
            sections.append((line, f"{role}: {numbers}"))
        else:
            raise InputError(
                f"{source}, line {line}: it is unclear what the list {quote(name)} holds. Call it"
                " due, release or weights, or delete it."
            )
    if size and not is_size([text for _, text in size]):
        raise InputError(
            f"{source}, line {size[0][0]}: beside the matrix, expected the numbers of jobs and"
            f" machines, found {quote(', '.join(text for _, text in size), 80)}"
        )
    return [*size, *matrices[0].rows, *sections]


def _entries(text: str) -> list[_Entry]:
    """Returns no entries unless they make up the whole text, or all within JSON's braces."""
    if re.match(r'\s*\{\s*"', text):
        text = text.replace("{", " ", 1).rstrip().removesuffix("}")
    entries = []
    position = 0
    while match := next(filter(None, (form.match(text, position) for form in _ENTRIES)), None):
        line = text.count("\n", 0, match.start("value")) + 1
        entries.append(_Entry(match["name"] or "", list(_rows(match["value"], line))))
        position = match.end()
    return entries if re.fullmatch(_SPACE, text[position:]) else []


def _rows(value: str, line: int) -> Iterator[tuple[int, str]]:
    """Inner brackets part the rows. Without those, semicolons and the ends of lines do."""
    is_nested = re.search(r"[\[{(]", value[1:])
    position = 0
    for row in (_NESTED_ROW if is_nested else _ROW).finditer(value):
        line += value.count("\n", position, row.start())
        position = row.start()
        yield line, " ".join(row[0].replace(",", " ").split())
