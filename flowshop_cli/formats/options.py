"""What a user can say about a file that does not explain itself."""

import codecs
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypedDict, get_args

from flowshop_cli.model.budget import check_whole
from flowshop_cli.model.errors import InputError, unknown
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import MAX_DECIMALS

Rows = Literal["jobs", "machines"]
Mark = Literal["point", "comma"]
Role = Literal["times", "names", "due", "release", "weight", "earliness-weight", "ignore"]

_ROLE_SYNONYMS = {"machine": "times", "job": "times", "time": "times", "name": "names"}


class Settings(TypedDict, total=False):
    """The options as users give them: on the command line, in a config and in Python."""

    pick: str | int | None
    rows: str | None
    treat: Mapping[str, str] | None
    allow_blanks: bool
    decimal: str | None
    round: int | None
    encoding: str | None


@dataclass(frozen=True)
class ReadOptions:
    pick: str | None = None
    rows: Rows | None = None
    treat: Mapping[str, Role] = field(default_factory=dict)  # by title, `row3` or `column2`
    allow_blanks: bool = False
    decimal: Mark | None = None
    round: int | None = None
    encoding: str | None = None
    known: Callable[[Instance], bool] = lambda _: False  # tells a benchmark by its numbers

    @classmethod
    def of(cls, settings: Settings, known: Callable[[Instance], bool]) -> "ReadOptions":
        for name in settings.keys() - Settings.__annotations__.keys():
            raise unknown("reading option", name, Settings.__annotations__)
        pick, treat = settings.get("pick"), settings.get("treat") or {}
        if (places := settings.get("round")) is not None:
            check_whole("the decimals to round to", places, least=0, most=MAX_DECIMALS)
        return cls(
            None if pick is None else str(pick),
            _choice("value for rows", settings.get("rows"), Rows),
            {place_key(str(key)): _role(role) for key, role in treat.items()},
            settings.get("allow_blanks", False),
            _choice("decimal mark", settings.get("decimal"), Mark),
            places,
            _encoding(settings.get("encoding")),
            known,
        )


def place_key(text: str) -> str:
    """`Column 2` and `column2` are one place, and so are `Due date` and `due date`."""
    return "".join(text.casefold().split())


def _role(word: str) -> Any:
    word = str(word).strip().lower().replace("_", "-")
    return _choice("role", _ROLE_SYNONYMS.get(word, word), Role)


def _choice(what: str, word: str | None, kind: Any) -> Any:
    if word is not None and str(word).lower() not in get_args(kind):
        raise unknown(what, str(word), get_args(kind))
    return word and word.lower()


def _encoding(name: str | None) -> str | None:
    try:
        "".encode(name or "utf-8")
        return name and codecs.lookup(name).name
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding '{name}'. Write it like cp1250 or shift-jis.") from None
