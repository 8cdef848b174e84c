"""What each column holds, once the rows are jobs."""

import re
from collections import Counter
from typing import NamedTuple

from flowshop_cli.formats.labels import (
    PER_JOB,
    heads_names,
    is_total,
    kind_of,
    role_of,
    suggested_role,
    without_setup,
)
from flowshop_cli.formats.options import Role
from flowshop_cli.formats.questions import Question
from flowshop_cli.formats.table.grid import Grid, counts_up
from flowshop_cli.formats.table.treatment import Treatment
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.wording import quote
from flowshop_cli.vocabulary import matches, mentions, normalised


class Field(NamedTuple):
    column: int
    title: str  # empty if there is none
    key: str  # for `--treat`
    role: Role | None  # None for a total
    said: bool = False  # by the user

    @property
    def shown(self) -> str:
        return quote(self.title) if self.title else re.sub(r"(?=\d)", " ", self.key, count=1)


def fields_of(body: Grid, titles: list[str], named: bool, treatment: Treatment) -> list[Field]:
    fields, series = [], _Series(titles, named)
    counts = Counter(titles)
    for column in range(body.width):
        title = titles[column] if titles else ""
        key = title if title and counts[title] == 1 else body.column_key(column)
        field = Field(column, title, key, treatment.role(body.column_key(column), title), said=True)
        if field.role is None:
            role = "names" if named and column == 0 else _guess(body, field, series, bool(titles))
            field = Field(column, title, key, role)
        if field.role in ("ready", "stage"):
            what = (
                "with a time for each machine"
                if field.role == "ready"
                else "in a list with a row for each operation"
            )
            raise body.error(
                f"{field.shown} has an entry for each job, and {field.role} is for a line {what}",
                column=column,
            )
        fields.append(field)
    _refuse_twins(body, fields)
    return fields


def ask(body: Grid, field: Field, why: str, likeliest: Role = "ignore") -> InputError:
    likely = suggested_role(field.title)
    roles = dict.fromkeys([likeliest if likely in (None, "ready") else likely, "ignore", "times"])
    doubt = f"{field.shown} {why}, so it may not be a machine"
    question = body.which(doubt, field.key, *roles, column=field.column)
    others = [one for one in ("due", "release", "weight", "quantity", "setup") if one not in roles]
    return Question(f"{question} Other roles are {', '.join(others)}.", question.likeliest)


class _Series:
    """Titles that plainly count machines: M1, M2, M3, or 1, 2, 3, or A, B, C."""

    def __init__(self, titles: list[str], named: bool) -> None:
        others = titles[named:]
        self._machines = [one for one in others if suggested_role(one) != "setup"]
        letters = [title for title in others if len(title) == 1 and title.isalpha()]
        in_order = "".join(letters).lower() == "abcdefghijklmnopqrstuvwxyz"[: len(letters)]
        self._letters = set(letters) if in_order else set()
        self.usual = (
            2 * sum(map(self.has, others)) > len(others) - 1 and sum(map(self.has, others)) > 1
        )

    def sets_up(self, title: str) -> bool:
        """Such as `Setup M1` beside `M1` or `Process M1`."""
        machine = suggested_role(title) == "setup" and without_setup(title)
        return bool(machine) and any(names(one, str(machine)) for one in self._machines)

    def has(self, title: str) -> bool:
        counted = re.fullmatch(r"(?:(?:p|pt|t|s|time) )?\d+", normalised(title))
        return bool(counted) or title in self._letters or kind_of(title) == "machines"


def names(text: str, machine: str) -> bool:
    return f" {normalised(machine)} " in f" {normalised(text)} "


def _guess(body: Grid, field: Field, series: _Series, titled: bool) -> Role | None:
    column, title = field.column, field.title
    if role := role_of(title):
        return role
    if is_total(title):
        return None
    if series.sets_up(title):
        return "setup"
    if series.has(title):
        return "times"
    texts = body.column(column)
    if not body.numeric[:, column].any():
        if heads_names(title):
            return "names"
        # Such as `5 min`, which is refused with its place.
        looks_timed = 2 * sum(bool(re.match(r"[0-9#=](?!.*%)", text)) for text in texts) > len(
            texts
        )
        if (looks_timed or mentions(title, "operation")) and not mentions(title, "no_machine"):
            return "times"
        return "ignore" if titled or column == body.width - 1 else "times"
    if matches(title, "over_ids") and len(set(texts)) == len(texts):
        return "names"
    if not title and 2 * body.filled[:, column].sum() <= body.height and column == body.width - 1:
        raise body.error(
            "there are more cells here than in the others. Delete what is left over or, if a comma"
            " marks decimals, separate the cells with semicolons.",
            int(body.filled[:, column].argmax()),
            column,
        )
    if titled and not title:
        raise ask(body, field, "has no title")
    if mentions(title, "no_machine") or heads_names(title) or title.lower() in ("d", "r", "w"):
        raise ask(body, field, "sounds like another kind of number")
    if series.usual and not mentions(title, "operation"):
        raise ask(body, field, "is not named like the machines beside it")
    if body.height > 4 and counts_up(texts, starts=(0, 1)):
        raise ask(body, field, "counts the jobs")
    return "times"


def _refuse_twins(body: Grid, fields: list[Field]) -> None:
    seen: dict[object, Field] = {}
    for field in fields:
        guessed = field.role == "times" and not field.said
        mark = field.role if field.role in (*PER_JOB, "quantity") else guessed and field.title
        if mark and (first := seen.setdefault(mark, field)) is not field:
            doubt = f"{field.shown} repeats {first.shown}, so it may belong to another table"
            key = body.column_key(field.column)
            raise body.which(doubt, key, "ignore", "times", column=field.column)
