"""OR-Library's collections: prose, then named instances between rules of plus signs."""

import re
from collections.abc import Iterator
from dataclasses import replace

from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.reading import LEFT_OUT, Reading
from flowshop_cli.formats.text.header import RULE, header_length, read_header
from flowshop_cli.formats.text.lines import Lines
from flowshop_cli.formats.text.sized import read_body

_TITLE = r"instance\s+(\S+)"
_LINES_OF_TITLE = 3  # with its rule and its description


def recognises(lines: Lines) -> bool:
    ruled = any(line.text.startswith("+++") for line in lines.all)
    return any(_is_title(line.text) for line in (lines.all if ruled else lines.all[:1]))


def read(lines: Lines, options: ReadOptions) -> Iterator[Reading]:
    _skip_introduction(lines)
    has_instances = bool(header_length(lines))
    if has_instances:  # an excerpt may have lost its first title
        yield _read_instance(lines, options, name="")
    while lines:
        title = lines.take_if(_TITLE)
        if title is None:
            line = lines.take("")
            raise lines.error(line, f"expected 'instance NAME' or the end, found {line.quoted}")
        _skip_rules(lines)
        lines.take_if(r".*[a-z].*")  # one line of description
        if not lines and has_instances:  # an excerpt may end with the next title
            return
        yield _read_instance(lines, options, name=title[1].lower())
        has_instances = True


def _read_instance(lines: Lines, options: ReadOptions, name: str) -> Reading:
    reading = read_body(lines, read_header(lines), options, name)
    _skip_rules(lines)
    rest = [line for line in map(lines.peek, range(_LINES_OF_TITLE + 1)) if line]
    if 0 < len(rest) <= _LINES_OF_TITLE and not any(line.is_numeric for line in rest):
        lines.doubts.append(f"the file ends at {rest[0].quoted}, before that instance's numbers.")
    return replace(reading, layout="OR-Library")


def _is_title(text: str) -> bool:
    return bool(re.fullmatch(_TITLE, text, re.IGNORECASE))


def _skip_introduction(lines: Lines) -> None:
    while (line := lines.peek()) and not _is_title(line.text):
        if re.fullmatch(r"[0-9]+(\s+[0-9]+)+", line.text):
            if header_length(lines):
                return
            raise lines.error(line, f"expected 'instance NAME' before the numbers {line.quoted}")
        if re.search(r"\w", lines.take("").text):
            lines.roles["the introduction"] = LEFT_OUT


def _skip_rules(lines: Lines) -> None:
    while lines.take_if(RULE):
        pass
