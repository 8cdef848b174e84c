"""What a user can say about a file that does not explain itself."""

import codecs
import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from pathlib import Path
from typing import Any, Literal, TypedDict, get_args

from flowshop_cli.formats.dates import DateOrder, dates_in
from flowshop_cli.model.budget import check_whole
from flowshop_cli.model.calendar import ALWAYS, SECONDS_IN, Calendar, Shifts, shifts_of
from flowshop_cli.model.errors import InputError, unknown
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import MAX_DECIMALS
from flowshop_cli.wording import quote

Rows = Literal["jobs", "machines"]
Mark = Literal["point", "comma"]
Role = Literal[
    "times", "names", "due", "release", "weight", "earliness-weight", "quantity", "setup", "family",
    "ready", "stage", "ignore",
]  # fmt: skip
Diagonal = Literal["first", "unused"]

_CORNER = r"\$?([A-Z]{1,3})?\$?([1-9][0-9]{0,6})?"
_LAST = 10**9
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
    range: str | None
    setups_from: str | os.PathLike[str] | Sequence[str] | None
    diagonal: str | None
    start_date: str | date | None
    time_unit: str | None
    working_hours: str | None
    date_order: str | None


@dataclass(frozen=True)
class ReadOptions:
    """The `Settings` once they are checked, in the form that the readers use."""

    pick: str | None = None
    rows: Rows | None = None
    treat: Mapping[str, Role] = field(default_factory=dict)  # by title, `row3` or `column2`
    allow_blanks: bool = False
    decimal: Mark | None = None
    round: int | None = None
    encoding: str | None = None
    known: Callable[[Instance], bool] = lambda _: False  # tells a benchmark by its numbers
    range: tuple[slice, slice] | None = None  # the numbers of its rows and columns
    setups_from: tuple[str, ...] = ()
    diagonal: Diagonal | None = None
    start_date: str | None = None
    time_unit: str | None = None
    shifts: Shifts | None = None
    date_order: DateOrder | None = None
    base: Path = Path()  # where the files are that options name
    is_stored: bool = False  # in the data folder, where nobody can be asked

    @classmethod
    def of(
        cls, settings: Settings, known: Callable[[Instance], bool], base: Path = Path()
    ) -> "ReadOptions":
        for name in settings.keys() - Settings.__annotations__.keys():
            raise unknown("reading option", name, Settings.__annotations__)
        pick = settings.get("pick")
        treat = settings.get("treat") or {}
        if (places := settings.get("round")) is not None:
            check_whole("the decimals to round to", places, least=0, most=MAX_DECIMALS)
        sources = settings.get("setups_from") or ()
        if isinstance(sources, str | os.PathLike):
            sources = [os.fspath(sources)]
        hours = settings.get("working_hours")
        if (hours or settings.get("time_unit")) and not settings.get("start_date"):
            raise InputError("working hours and a time unit need --start-date too")
        return cls(
            pick=None if pick is None else str(pick),
            rows=_choice("value for rows", settings.get("rows"), Rows),
            treat={place_key(str(key)): _role(role) for key, role in treat.items()},
            allow_blanks=settings.get("allow_blanks", False),
            decimal=_choice("decimal mark", settings.get("decimal"), Mark),
            round=places,
            encoding=_encoding(settings.get("encoding")),
            known=known,
            range=_range(settings.get("range")),
            setups_from=tuple(map(str, sources)),
            diagonal=_choice("use of the diagonal", settings.get("diagonal"), Diagonal),
            start_date=_start(settings.get("start_date")),
            time_unit=_unit(settings.get("time_unit")),
            shifts=shifts_of(hours) if hours else None,
            date_order=_choice("order of a date", settings.get("date_order"), DateOrder),
            base=base,
        )

    def answered(self, answer: dict[str, Any]) -> "ReadOptions":
        """Returns these options with the answer to a question added."""
        roles = {place_key(key): role for key, role in answer.get("treat", {}).items()}
        more = [name for name in answer.get("setups_from", ()) if name not in self.setups_from]
        joined: dict[str, Any] = {
            "treat": {**self.treat, **roles},
            "setups_from": (*self.setups_from, *more),
        }
        return replace(self, **answer | joined)

    def calendar(self, unit: str) -> Calendar | None:
        if self.start_date is None:
            return None
        return Calendar(datetime.fromisoformat(self.start_date), unit, self.shifts or ALWAYS)


def column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters[:4][::-1]))


def _range(text: str | None) -> tuple[slice, slice] | None:
    """Parses cells such as B2:K9. Either side may be open, as in B:K, 2:9 and B2:K."""
    if text is None:
        return None
    if match := re.fullmatch(f"{_CORNER}:{_CORNER}", str(text).upper().replace(" ", "")):
        left, top, right, bottom = match.groups()
        rows = slice(int(top or 1), int(bottom or _LAST) + 1)
        columns = slice(column_number(left or "A"), (column_number(right or "") or _LAST) + 1)
        if rows.start < rows.stop and columns.start < columns.stop:
            return rows, columns
    raise InputError(
        f"the range must lead from its top left cell to its last, as B2:K9, not {quote(str(text))}"
    )


def _start(given: str | date | None) -> str | None:
    moments = {meaning.moment for meaning in dates_in(str(given)).values()}
    if given is not None and len(moments) != 1:
        raise InputError(
            f"write the start date like 2027-03-01 or '2027-03-01 08:00', not {quote(str(given))}"
        )
    return str(moments.pop()) if moments else None


def _unit(word: str | None) -> str | None:
    """Any start of a unit's name will do, such as min or h."""
    units = [unit for unit in SECONDS_IN if word and unit.startswith(str(word).lower())]
    if word is not None and not units:
        raise unknown("time unit", str(word), SECONDS_IN)
    return units[0] if units else None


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
