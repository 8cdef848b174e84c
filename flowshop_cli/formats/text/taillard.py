"""Taillard's files: size, seed and bounds, then a row per machine. The captions are optional.

The bounds in a file are decades old and are not used.
"""

import re
from collections.abc import Iterator

from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.reading import Reading
from flowshop_cli.formats.text.header import read_header, refuse_leftovers
from flowshop_cli.formats.text.layout import require_rows
from flowshop_cli.formats.text.lines import Lines
from flowshop_cli.formats.text.sections import TIMES_CAPTION, read_sections
from flowshop_cli.model.instance import Instance

_SIZE_CAPTION = r"(number|nb) of jobs\W+(number|nb) of machines\b\D*"
_ROUTES_CAPTION = re.compile(r"machines\s*:?", re.IGNORECASE)
_HEADER_WORDS = 5
_LONG_HEADER = r"[0-9]+\s+[0-9]+\s+[0-9]{6,}(\s+[0-9]+){0,2}"


def recognises(lines: Lines) -> bool:
    first = lines.all[0]
    if re.fullmatch(_SIZE_CAPTION, first.text, re.IGNORECASE):
        # The caption alone does not say that the rows are machines.
        following = (line.text for line in lines.all[1:3])
        return any(
            re.fullmatch(rf"{TIMES_CAPTION}|{_LONG_HEADER}", text, re.IGNORECASE)
            for text in following
        )
    # A matrix of five columns without a header must not pass: a seed dwarfs any size.
    return bool(re.fullmatch(r"[0-9]+\s+[0-9]+\s+[0-9]{6,}\s+[0-9]+\s+[0-9]+", first.text))


def read(lines: Lines, options: ReadOptions) -> Iterator[Reading]:
    _refuse_routes(lines)
    lines.take_if(_SIZE_CAPTION)
    more = True
    while more:
        header = read_header(lines, _HEADER_WORDS)
        require_rows(lines, header.line, options, "machines")
        lines.take_if(TIMES_CAPTION)
        times = lines.numbers(lines.take_rows(header.machines, header.jobs, "machine {}"))
        extra = read_sections(lines, header.jobs, header.machines, {})
        with lines.placing(header.line):
            instance = Instance(times.T, "", **extra)
        yield Reading(instance, "Taillard", "machines")
        captioned = bool(lines.take_if(_SIZE_CAPTION))
        if not captioned:
            refuse_leftovers(lines, header)
        more = captioned or bool(lines)


def _refuse_routes(lines: Lines) -> None:
    for line in lines.all:
        if _ROUTES_CAPTION.fullmatch(line.text):
            raise lines.error(
                line,
                "this is a job shop or an open shop, not a flow shop: it lists each job's own"
                " order of machines",
            )
