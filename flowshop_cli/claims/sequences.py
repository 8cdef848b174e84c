"""Sequences as papers print them."""

import re
from collections.abc import Sequence
from contextlib import suppress

from flowshop_cli.model.errors import InputError
from flowshop_cli.model.sequence import check_sequence, parse_sequence

_SEPARATOR = re.compile(r"[\s,;:|/<>(){}\[\]\u2010-\u2015\u2212→-]+|\.$")
_JOB = re.compile(r"(?:j|job)?_?([0-9]{1,18})", re.IGNORECASE)


def looks_like_sequence(text: str) -> bool:
    """Returns whether a cell holds several numbers, nearly all of which could be distinct jobs."""
    matches = [_JOB.fullmatch(word) for word in _SEPARATOR.split(text[:100_000]) if word]
    if len(matches) < 4 or not all(matches):
        return False
    jobs = {int(match[1]) for match in matches if match}
    return 5 * sum(job <= len(matches) for job in jobs) >= 4 * len(matches)


def read_sequence(text: str, jobs: int, names: Sequence[str] | None) -> list[int]:
    """Reads `3 1 2`, `J3 > J1 > J2`, `312` or `2 0 1`. An InputError says what is wrong."""
    with suppress(InputError):
        return parse_sequence(text, jobs, names)
    words = list(filter(None, _SEPARATOR.split(text)))
    if len(words) == 1 and len(words[0]) == jobs <= 10:
        words = list(words[0])
    matches = list(filter(None, map(_JOB.fullmatch, words)))
    if len(matches) < len(words):
        return parse_sequence(", ".join(words), jobs, names)
    numbers = [int(match[1]) for match in matches]
    return check_sequence(numbers, jobs, first=int(0 not in numbers))
