"""Formats that are recognised only to be refused by name."""

import re

from flowshop_cli.model.errors import InputError

_ADVICE = "Write the times as a CSV table, or as a line 'jobs machines' and a row for each job."
_BINARY = {
    b"\x1f\x8b": "compressed. Unpack it first.",
    b"%PDF": f"a PDF. {_ADVICE}",
}
_TEXTS = {
    "AMPL or GLPK data": r"^[ \t]*(?:param\b[^;]{0,200}|set[ \t]+\w+[ \t]*):=",
    "MiniZinc data": r"^[ \t]*\w{1,80} ?= ?(?:\[\||array2d)",
    "JSON or program code": r"\A\s*(?:\{|\[\s*[\[{])|^[ \t]*\w{1,80} ?= ?\[",
    "HTML or XML": r"\A\s*<(?:\?xml|!doctype|html|table)",
}


def refuse_foreign_bytes(data: bytes, source: str) -> None:
    for signature, what in _BINARY.items():
        if data.startswith(signature):
            raise InputError(f"{source} is {what}")


def refuse_foreign_text(text: str, source: str) -> None:
    for what, pattern in _TEXTS.items():
        if match := re.search(pattern, text[:20_000], re.IGNORECASE | re.MULTILINE):
            line = text.count("\n", 0, match.start()) + 1
            raise InputError(f"{source}, line {line}: flowshop does not read {what}. {_ADVICE}")
