"""The line that gives an instance's size."""

import re
from typing import NamedTuple

from flowshop_cli.formats.limits import size_complaint
from flowshop_cli.formats.notation import is_count
from flowshop_cli.formats.text.lines import Line, Lines

MOST_TITLE_LINES = 10
RULE = r"([+*=-])\1{2,}(\s*(END OF DATA|EOF)\s*\1*)?"

_EXPECTED = "the numbers of jobs and machines, as in '20 5'"
_JOBS = r"(?:(?:number of|num|nb|no|n)[ _.]?)?jobs?|n"
_MACHINES = r"(?:(?:number of|num|nb|no|n)[ _.]?)?machines?|m"
_KEY = rf"(?:({_JOBS})|{_MACHINES})"
_LABELLED = re.compile(rf"{_KEY}\s*[:=]?\s*([0-9]{{1,18}})[\s,;]*", re.IGNORECASE)
_COUNTED = re.compile(rf"([0-9]{{1,18}})\s*{_KEY}(?:[\s,;]|x|and)*", re.IGNORECASE)
_WORD = re.compile(r"(job|(?<![a-z])n(?![a-z]))|machine|(?<![a-z])m(?![a-z])")


class Header(NamedTuple):
    """The size that a text states for an instance."""

    line: Line
    jobs: int
    machines: int
    labelled: bool = False  # so that it is certain which number is which


def header_length(lines: Lines, ahead: int = 0) -> int:
    """Returns how many lines a size takes from there on, or 0 if there is none."""
    texts = [line.text for line in map(lines.peek, (ahead, ahead + 1)) if line]
    return next((length for length in (1, 2) if _size(texts[:length])), 0)


def is_size(texts: list[str]) -> bool:
    return _size(texts) is not None


def read_header(lines: Lines, most_words: int = 2) -> Header:
    """Reads `n m` on one line or two, bare or labelled. `most_words` allows more numbers."""
    taken = [lines.take(_EXPECTED) for _ in range(header_length(lines) or 1)]
    line = taken[0]
    size = _size([part.text for part in taken], most_words)
    if size is None:
        raise lines.error(line, f"expected {_EXPECTED}, found {line.quoted}")
    jobs, machines, labelled = size
    first = None if labelled else _first_named(lines.as_written(line.number - 1, taken[-1].number))
    if first == "machines":
        jobs, machines = machines, jobs
    if jobs == 0 or machines == 0:
        raise lines.error(line, f"expected at least one job and one machine, found {line.quoted}")
    if complaint := size_complaint(jobs, machines):
        raise lines.error(line, complaint)
    return Header(line, jobs, machines, labelled or first is not None)


def refuse_leftovers(lines: Lines, header: Header) -> None:
    """Only another instance or the end of the file may follow an instance."""
    while lines.take_if(RULE):
        pass
    line = lines.peek()
    if line is None or lines.take_if("EOF|END"):
        return
    alike = len(line.words) == len(header.line.words) and all(map(is_count, line.words))
    titled = not line.is_numeric and any(
        header_length(lines, ahead) for ahead in range(MOST_TITLE_LINES)
    )
    if not ((alike or titled) and lines.peek(1) is not None):
        hint = ". Answers and logs after the data are not read: delete all from here on."
        if (widths := lines.widths(2)) == [header.jobs]:
            hint = ". If these are due dates, start their line with 'due:'."
        elif widths == [header.jobs] * 2:
            hint = (
                ". If these are setups, put a line 'SSD' above them, and give a square for each"
                " machine."
            )
        elif widths[:1] == [header.machines]:
            hint = ". If this is one more job, correct the size."
        raise lines.error(
            line,
            f"expected the end of the file after the {header.jobs}x{header.machines} instance of"
            f" line {header.line.number}, found {line.quoted}{hint}",
        )


def _first_named(text: str) -> str | None:
    """Returns which of a size's numbers a caption such as `# machines, jobs` names first."""
    text = text[:300].lower()
    if len(re.findall(r"[0-9]+", text)) != 2 or re.search(r"row|column|line|per|each", text):
        return None
    kinds = list(dict.fromkeys("jobs" if word[1] else "machines" for word in _WORD.finditer(text)))
    return kinds[0] if len(kinds) == 2 else None


def _size(texts: list[str], most_words: int = 2) -> tuple[int, int, bool] | None:
    if len(text := " ".join(texts)) > 200:
        return None
    words = re.split(r"\s*[x\u00d7]\s*|\s+", text)
    if 2 <= len(words) <= most_words and all(map(is_count, words)):
        return int(words[0]), int(words[1]), False
    found = {}
    if not _LABELLED.sub("", text):
        found = {bool(of_jobs): int(count) for of_jobs, count in _LABELLED.findall(text)}
    elif not _COUNTED.sub("", text):
        found = {bool(of_jobs): int(count) for count, of_jobs in _COUNTED.findall(text)}
    return (found[True], found[False], True) if len(found) == 2 else None
