"""What may stand beside the times: Ruiz and Stützle's (2008) sections, and labelled lines."""

import re
from typing import Any

import numpy as np

from flowshop_cli.formats.labels import PER_JOB, role_of
from flowshop_cli.formats.reading import LEFT_OUT, diagonal_doubts
from flowshop_cli.formats.routes import is_route
from flowshop_cli.formats.text.header import header_length
from flowshop_cli.formats.text.lines import Line, Lines
from flowshop_cli.wording import plural, quote

NONE = -1
TIMES_CAPTION = r"(proc(essing)?[ _]*)?times?\s*[:=]?"

_SETUPS_CAPTION = r"(SSD|setups?|setup[ _]?times?)\s*[:=]?"

_LABEL = re.compile(r"([^\d:=+-]{1,40})[:=]?\s*")


def read_sections(
    lines: Lines, jobs: int, machines: int, earlier: dict[str, Any] | None = None
) -> dict[str, Any]:
    """Returns arguments for an `Instance`, with those that came `earlier` than the times."""
    extra = dict(earlier or {})
    after_times = earlier is not None
    while True:
        if labelled := _read_labelled_line(lines, jobs, extra):
            extra |= labelled
        elif "setups" not in extra and (
            lines.take_if(_SETUPS_CAPTION)
            or (after_times and _setups_follow(lines, jobs, machines))
        ):
            extra |= _read_setups(lines, jobs, machines)
        elif section := _read_first_setups_or_ready_times(lines, jobs, machines):
            extra |= section
        elif not extra.keys() & PER_JOB.values() and lines.take_if("Reldue:?"):
            extra |= _read_dates(lines, jobs)
        # Some files end in a lower bound, which cannot be checked and is not used.
        elif (line := lines.peek()) and lines.take_if(r"LB ?(Cmax)?\s*[:=]?\s*[0-9.]+"):
            lines.leave_out(line)
        elif not (after_times and _skip_answer(lines, jobs)):
            return extra


def starts_section(line: Line) -> bool:
    label = _LABEL.match(line.text)
    return bool(label and (role_of(label[1]) or label[1].strip().upper() in ("SSD", "RELDUE")))


def _read_labelled_line(lines: Lines, jobs: int, taken: dict[str, Any]) -> dict[str, Any]:
    """Reads a line such as `due dates: 12 30 25`. The numbers may be on the next line."""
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


def _setups_follow(lines: Lines, jobs: int, machines: int) -> bool:
    """Recognises setups without a caption: a square for each machine, with a diagonal of 0."""
    count = jobs * machines
    if jobs < 2 or lines.widths(1) != [jobs] or lines.widths(count) != [jobs] * count:
        return False
    return all((line := lines.peek(at)) and line.words[at % jobs] == "0" for at in range(count))


def _read_setups(lines: Lines, jobs: int, machines: int) -> dict[str, Any]:
    """Reads a matrix for each machine. Either each has its label above it, or none has."""
    following = lines.peek()
    labelled = following is None or not following.is_numeric
    first = int(following is not None and following.text.upper().rstrip(":") == "M1")
    matrices = []
    for machine in range(first, first + machines):
        if labelled and not lines.take_if(f"M{machine}:?"):
            expected = f"'M{machine}' and that machine's setups"
            line = lines.take(expected)
            raise lines.error(line, f"expected {expected}, found {line.quoted}")
        whose = f"M{machine}" if labelled else f"machine {machine + 1}"
        rows = lines.take_rows(jobs, jobs, f"{whose}'s setups after job {{}}")
        matrix = lines.numbers(rows, missing=NONE)
        np.fill_diagonal(matrix, np.maximum(matrix.diagonal(), 0))
        if (matrix < 0).any():
            raise lines.error(rows[np.argwhere(matrix < 0)[0, 0]], "a setup cannot be negative")
        matrices.append(matrix)
    setups = np.stack(matrices)
    lines.doubts += diagonal_doubts(setups, lines.options)
    if lines.options.diagonal == "first":
        return {"setups": setups, "first_setups": setups.diagonal(axis1=1, axis2=2)}
    return {"setups": setups}


def _read_first_setups_or_ready_times(lines: Lines, jobs: int, machines: int) -> dict[str, Any]:
    if lines.take_if("First setups:?"):
        return {
            "first_setups": lines.numbers(
                lines.take_rows(machines, jobs, "the first setups of machine {}")
            )
        }
    if lines.take_if("Available:?"):
        return {"ready": lines.numbers(lines.take_rows(1, machines, "the machines, in row {}"))[0]}
    return {}


def _skip_answer(lines: Lines, jobs: int) -> bool:
    """Skips someone's result: a label, perhaps a value, and a sequence of the jobs."""
    label = lines.peek()
    has_value = lines.widths(1, ahead=1) == [1] and jobs > 1
    length = 3 if has_value else 2
    order = lines.peek(length - 1)
    if label is None or order is None or label.is_numeric or header_length(lines) or jobs < 3:
        return False
    if starts_section(label) or len(order.words) != jobs or not is_route(order.words):
        return False
    for _ in range(length):
        lines.take("")
    lines.roles[f"the answer under {label.quoted}"] = LEFT_OUT
    return True


def _read_dates(lines: Lines, jobs: int) -> dict[str, Any]:
    what = "the release date, due date, earliness weight and tardiness weight of job {}"
    release, due, early, late = lines.numbers(lines.take_rows(jobs, 4, what), missing=NONE).T
    return {
        "release": np.where(release == NONE, 0, release),
        "due": due,
        "earliness_weights": np.where(early == NONE, 1, early),
        "weights": np.where(late == NONE, 1, late),
    }
