"""What may stand beside the times: Ruiz and Stützle's (2008) sections, and labelled lines."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.formats.text.lines import Line, Lines
from flowshop_cli.formats.vocabulary import PER_JOB, role_of
from flowshop_cli.model.wording import plural, quote

NONE = -1
TIMES_CAPTION = r"(processing[ _]*)?times?\s*[:=]?"

_LABEL = re.compile(r"([^\d:=+-]{1,40})[:=]?\s*")


def read_sections(
    lines: Lines, jobs: int, machines: int, earlier: dict[str, Any] | None = None
) -> dict[str, Any]:
    """Keyword arguments for an `Instance`, with those that came `earlier`."""
    extra = dict(earlier or {})
    while True:
        if labelled := _read_labelled_line(lines, jobs, extra):
            extra |= labelled
        elif "setups" not in extra and lines.take_if("SSD:?"):
            extra["setups"] = _read_setups(lines, jobs, machines)
        elif extra.keys() <= {"setups"} and lines.take_if("Reldue:?"):
            extra |= _read_dates(lines, jobs)
        # Some course files end in a lower bound, which cannot be checked and is not used.
        elif not lines.take_if(r"LB:?\s+[0-9.]+"):
            return extra


def starts_section(line: Line) -> bool:
    label = _LABEL.match(line.text)
    return bool(label and (role_of(label[1]) or label[1].strip().upper() in ("SSD", "RELDUE")))


def _read_labelled_line(lines: Lines, jobs: int, taken: dict[str, Any]) -> dict[str, Any]:
    """Such as `due dates: 12 30 25`. The numbers may be on the next line."""
    line = lines.peek()
    match = _LABEL.match(line.text) if line else None
    role = role_of(match[1]) if match else None
    if line is None or match is None or role not in PER_JOB or PER_JOB[role] in taken:
        return {}
    lines.take("")
    expected = f"{plural(jobs, 'number')} after {quote(match[1].strip())}"
    row = (
        line._replace(text=line.text[match.end() :])
        if line.text != match[0]
        else lines.take(expected)
    )
    if len(row.words) != jobs:
        raise lines.error(row, f"expected {expected}, found {len(row.words)}")
    return {PER_JOB[role]: lines.numbers([row], NONE if role == "due" else None)[0]}


def _read_setups(lines: Lines, jobs: int, machines: int) -> NDArray[Any]:
    following = lines.peek()
    first = int(following is not None and following.text.upper().rstrip(":") == "M1")
    matrices = []
    for machine in range(first, first + machines):
        if not lines.take_if(f"M{machine}:?"):
            expected = f"'M{machine}' and that machine's setups"
            line = lines.take(expected)
            raise lines.error(line, f"expected {expected}, found {line.quoted}")
        rows = lines.take_rows(jobs, jobs, f"M{machine}'s setups after job {{}}")
        matrix = lines.numbers(rows, missing=NONE)
        np.fill_diagonal(matrix, 0)
        if (matrix < 0).any():
            raise lines.error(rows[np.argwhere(matrix < 0)[0, 0]], "a setup cannot be negative")
        matrices.append(matrix)
    return np.stack(matrices)


def _read_dates(lines: Lines, jobs: int) -> dict[str, Any]:
    what = "the release date, due date, earliness weight and tardiness weight of job {}"
    release, due, early, late = lines.numbers(lines.take_rows(jobs, 4, what), missing=NONE).T
    return {
        "release": np.where(release == NONE, 0, release),
        "due": due,
        "earliness_weights": np.where(early == NONE, 1, early),
        "weights": np.where(late == NONE, 1, late),
    }
