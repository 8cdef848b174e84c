"""Any text as LaTeX that pdfLaTeX can set."""

import re
import unicodedata

from flowshop_cli.report.render.fitting import TextWidth
from flowshop_cli.report.table import printable

_SPECIALS = {char: "\\" + char for char in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    # After a row's end, these would be taken for its options.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
}
_LIGATURE = re.compile(r"([-,'])(?=\1)")
_GREEK = re.compile(
    r"GREEK SMALL LETTER (?!OMICRON|FINAL)(?P<small>\w+)|GREEK CAPITAL LETTER (?P<capital>\w+)"
)
_GREEK_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega".split()  # noqa: SIM905
_KNOWN_LETTERS = "ßæÆøØłŁđĐðÐþÞœŒı·°±×µ€£§–—‘’“”…"  # noqa: RUF001
_KNOWN_ACCENTS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328"
_END_OF_LATIN = "\u0180"
_FIRST_GREEK = "\u0391"
_LAST_GREEK = "\u03c9"


def escaped(text: str) -> str:
    """Returns text as LaTeX. A character that pdfLaTeX would stop at is shown by its code."""
    characters = unicodedata.normalize("NFC", printable(text))
    return _LIGATURE.sub(r"\1{}", "".join(map(_character, characters)))


def breakable(text: str, width: int, text_width: TextWidth) -> str:
    """Returns escaped text in which a word that is too wide may break anywhere."""
    return " ".join(
        r"\hspace{0pt}".join(map(escaped, word)) if text_width(word) > width else escaped(word)
        for word in text.split(" ")
    )


def is_spelled_out(char: str) -> bool:
    """Returns whether a character is shown by its code, as in [U+4E2D]."""
    return _known_character(char) is None


def _character(char: str) -> str:
    return _known_character(char) or f"{{[}}U+{ord(char):04X}{{]}}"


def _known_character(char: str) -> str | None:
    if char.isascii():
        return _SPECIALS.get(char, char)
    if char in _KNOWN_LETTERS or _is_accented_latin(char):
        return char
    return _greek_letter(char)


def _is_accented_latin(char: str) -> bool:
    accent = unicodedata.normalize("NFD", char)[1:2]
    return char < _END_OF_LATIN and accent != "" and accent in _KNOWN_ACCENTS


def _greek_letter(char: str) -> str | None:
    """Returns the command for a Greek letter. Those that look like Latin ones have none."""
    match = _GREEK.fullmatch(unicodedata.name(char, "").replace("LAMDA", "LAMBDA"))
    if not match or not _FIRST_GREEK <= char <= _LAST_GREEK:
        return None
    if match["small"]:
        return rf"\ensuremath{{\{match['small'].lower()}}}"
    name = match["capital"].capitalize()
    return rf"\ensuremath{{\{name}}}" if name in _GREEK_CAPITALS else None
