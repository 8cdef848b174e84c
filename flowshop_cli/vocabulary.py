"""Matches titles and labels against the frozen word lists of `vocabulary.toml`."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

IN_BRACKETS = re.compile(r"[(\[\uff08\uff3b]([^()\[\]\uff08\uff09\uff3b\uff3d]*)[)\]\uff09\uff3d]")
LONGEST_TITLE = 100  # characters that are looked at

_OTHER_LIST = re.compile(r"\{([a-z_]+)\}")
_WORD_BOUNDARY = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=\D)(?=\d)|(?<=\d)(?=\D)")
_TRAILING_UNIT = re.compile(r"(?<=.) (?:in )?(?:mins?|minutes|h|hrs?|hours|secs?|seconds)$")


def matches(title: str, word_list: str) -> bool:
    """Returns whether the whole title is an entry of the list."""
    return bool(_compiled(word_list, anywhere=False).fullmatch(normalised(title)))


def mentions(title: str, word_list: str) -> bool:
    """Returns whether some of the title's words are an entry of the list."""
    return bool(_compiled(word_list, anywhere=True).search(normalised(title)))


@cache
def pattern(word_list: str) -> str:
    """Returns a regular expression for any entry of the list, to build a larger one from."""
    entries = "|".join(word_lists()[word_list])
    expanded = _OTHER_LIST.sub(lambda other: pattern(other[1]), entries)
    return f"(?:{expanded})"


@lru_cache(maxsize=4096)
def normalised(title: str) -> str:
    """Drops letter case, accents, punctuation and units: `Due_Date (h)` becomes `due date`."""
    title = title[:LONGEST_TITLE]
    bare = IN_BRACKETS.sub(" ", title).strip() or title
    decomposed = unicodedata.normalize("NFKD", _WORD_BOUNDARY.sub(" ", bare))
    unaccented = "".join(char for char in decomposed if not unicodedata.combining(char))
    words = re.findall(r"[^\W_]+", unaccented.casefold())
    return _TRAILING_UNIT.sub("", " ".join(words))


@cache
def word_lists() -> dict[str, list[str]]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


@cache
def _compiled(word_list: str, anywhere: bool) -> re.Pattern[str]:
    if anywhere:
        return re.compile(rf"(?<!\S){pattern(word_list)}(?!\S)")
    return re.compile(pattern(word_list))
