"""Rows of words as a table: a matrix without a size, perhaps with labels."""

import re
from itertools import chain, pairwise

from flowshop_cli.formats.labels import heads_names, kind_of, role_of
from flowshop_cli.formats.notation import is_count, written
from flowshop_cli.formats.table.grid import Grid, Origin, counts_up
from flowshop_cli.formats.table.units import with_unit
from flowshop_cli.formats.text.lines import Line, Lines
from flowshop_cli.model.calendar import SECONDS_IN
from flowshop_cli.vocabulary import mentions, pattern

_LETTER = re.compile(r"[^\W\d_]")
# Commas between numbers, and the mark after a number of a list.
_PUNCTUATION = re.compile(r"([0-9]), |^([0-9]+)[.)]\s(?![0-9]+\.\s)")
_BEFORE_UNIT = re.compile(rf"(?<=[0-9]) (?=(?:{'|'.join(map(pattern, SECONDS_IN))})(?!\S))")
_LABEL = re.compile(r"([^:]{1,100}?)\s*(?::(?![0-5][0-9]\b)|(?<![0-9]):|(?<=[^\W\d_][0-9]):|=)\s*")


def holds_times(line: Line) -> bool:
    """Tells whether it ends as a row of numbers does, and not as a title such as `Week 42` may."""
    last = line.text[-200:].replace(",", " ").split()[-2:]
    return all(map(written, last)) or (line.is_numeric and not _LETTER.search(line.text))


def names_columns(line: Line) -> bool:
    """Recognises titles such as `M1 M2`, under which two numbers are times and not a size."""
    titles = _titles(line.text[:200])
    others = [title for title in titles if not heads_names(title)]
    if len(titles) < 2 or not others or set(titles) == {"n", "m"}:
        return False
    return "\t" in line.text or all(
        kind_of(title) or role_of(title) or mentions(title, "operation") for title in others
    )


def spaced_grid(lines: Lines, chosen: list[Line]) -> Grid:
    openers = _numbered_openers(chosen)
    rows = ((line.number, _cells(line, openers)) for line in chosen)
    origin = Origin(lines.source, "matrix", "point", spaced=True)
    return Grid.of(origin, chain(_commented_titles(lines, chosen[0]), rows))


def _numbered_openers(lines: list[Line]) -> set[str]:
    """Returns the first words whose label goes on with a number, as in `Gate 1` and `Gate 2`."""
    following: dict[str, list[str]] = {}
    for line in lines:
        if not line.is_numeric and len(words := line.text.split(maxsplit=2)) > 1:
            following.setdefault(words[0], []).append(words[1])
    return {
        opener
        for opener, seconds in following.items()
        if len(seconds) > 1 and (counts_up(seconds, (0, 1)) or heads_names(opener))
    }


def _commented_titles(lines: Lines, first: Line) -> list[tuple[int, list[str]]]:
    """A comment such as `# job M1 M2 due`, right above the numbers, is their header."""
    titles = _titles(
        lines.as_written(first.number - 1, first.number - 1).lstrip("#/% ").replace("|", " ")
    )
    telling = any(kind_of(title) or role_of(title) for title in titles)
    fits = telling and len(titles) == len(first.words) and holds_times(first)
    return [(first.number - 1, titles)] if fits else []


def _cells(line: Line, openers: set[str]) -> list[str]:
    line = line._replace(text=_PUNCTUATION.sub(r"\1\2 ", line.text))
    if not _LETTER.search(line.text) and ":" not in line.text:
        return line.words
    if len(_BEFORE_UNIT.findall(line.text)) > 1:  # `40 min 25 min` are two cells
        line = line._replace(text=_BEFORE_UNIT.sub("", line.text))
    if (label := _LABEL.match(line.text)) and (rest := line.text[label.end() :]):
        return [label[1], *rest.split()]
    words = line.words
    is_time = _has_unit if sum(map(_has_unit, words[1:])) > 1 else written
    start = next((at for at, word in enumerate(words) if is_time(word)), len(words))
    if start == len(words) or _has_numbered_titles(words):
        return _titles(line.text)
    if start == 1 and words[0] in openers and is_count(words[1]):
        start = 2
    return [" ".join(words[:start]), *words[start:]] if start else words


def _has_unit(word: str) -> bool:
    number = with_unit(word)
    return number is not None and number.unit in SECONDS_IN


def _is_kind(words: list[str]) -> bool:
    return kind_of(" ".join(words)) is not None and not any(map(str.isdigit, words[-2]))


def _has_numbered_titles(words: list[str]) -> bool:
    """Recognises a line such as `Job Machine 1 Machine 2`."""
    return sum(is_count(word) and _is_kind([before, word]) for before, word in pairwise(words)) > 1


def _titles(text: str) -> list[str]:
    """Splits a line at its wider gaps, or else into words, joining two that make one title."""
    wide = re.split(r"\s{2,}|\t", text.strip())
    if len(wide) > 1 and not any(_are_several_titles(part.split()) for part in wide):
        return wide
    titles: list[str] = []
    for word in text.split():
        if titles and _make_one_title(titles[-1], word):
            titles[-1] += f" {word}"
        else:
            titles.append(word)
    return titles


def _are_several_titles(words: list[str]) -> bool:
    return len(words) > 1 and any(map(kind_of, words))


def _make_one_title(before: str, word: str) -> bool:
    joined = f"{before} {word}"
    if word.startswith(("(", "[")) or (is_count(word) and _is_kind([before, word])):
        return True
    return not is_count(word) and role_of(joined) is not None
