"""What each column holds, once the rows are jobs. This goes by titles; `patterns.py` by numbers."""

import re
from collections import Counter
from typing import NamedTuple

from flowshop_cli.formats.labels import (
    PER_JOB,
    SYMBOLS,
    contains_name,
    heads_names,
    is_total,
    kind_of,
    role_of,
    suggested_role,
    without_setup,
)
from flowshop_cli.formats.options import Role
from flowshop_cli.formats.questions import Question
from flowshop_cli.formats.table.framing import InputTable
from flowshop_cli.formats.table.grid import Grid
from flowshop_cli.formats.table.patterns import PRECEDENCE, names_other_jobs
from flowshop_cli.formats.table.treatment import Treatment, treated
from flowshop_cli.vocabulary import matches, mentions, normalised
from flowshop_cli.wording import quote

_MISPLACED_ROLES = {
    "ready": "a line with a time for each machine",
    "stage": "a line in a list with a row for each operation",
}
_FURTHER_ROLES = "due", "release", "weight", "quantity", "setup", "family"


class Field(NamedTuple):
    """A column with its role."""

    column: int
    title: str  # empty if there is none
    key: str  # for `--treat`
    role: Role | None  # None for a total
    said: bool = False  # by the user

    @property
    def shown(self) -> str:
        return quote(self.title) if self.title else re.sub(r"(?=\d)", " ", self.key, count=1)


def fields_of(table: InputTable, jobs: Grid, treatment: Treatment) -> list[Field]:
    """Gives each column its role, or asks for it. `jobs` has the table's rows that are jobs."""
    titles = table.titles or [""] * jobs.width
    counts = Counter(titles)
    guesser = _Guesser(table, jobs)
    fields = []
    for column, title in enumerate(titles):
        key = title if title and counts[title] == 1 else jobs.column_key(column)
        field = Field(column, title, key, treatment.role(jobs.column_key(column), title), said=True)
        if field.role is None:
            field = Field(column, title, key, guesser.role(field))
        if field.role in _MISPLACED_ROLES:
            message = f"{field.shown} has an entry for each job, and {field.role} is for"
            raise jobs.error(f"{message} {_MISPLACED_ROLES[field.role]}", column=column)
        fields.append(field)
    _refuse_repeats(jobs, fields)
    return fields


def ask_if_machine(jobs: Grid, field: Field, why: str, is_split: bool) -> Question:
    """`is_split` says that the column is about as likely a machine as not."""
    suggested = suggested_role(field.title)
    roles: list[Role] = ["ignore", "times"]
    if suggested not in (None, "ready"):
        roles.insert(0, suggested)
    doubt = f"{field.shown} {why}, so it may not be a machine"
    asked = jobs.ask_role(doubt, field.key, roles, column=field.column)
    others = ", ".join(role for role in _FURTHER_ROLES if role not in roles)
    rivals = asked.rivals if is_split else asked.rivals[:-1]
    return Question(f"{asked} Other roles are {others}.", asked.likeliest, rivals)


class _Guesser:
    """Finds the role of a column that the user has given none."""

    def __init__(self, table: InputTable, jobs: Grid) -> None:
        self._table = table
        self._jobs = jobs
        titles = table.titles[1:] if table.has_names else table.titles
        self._not_setups = [title for title in titles if suggested_role(title) != "setup"]
        letters = [title for title in titles if len(title) == 1 and title.isalpha()]
        in_order = "".join(letters).lower() == "abcdefghijklmnopqrstuvwxyz"[: len(letters)]
        self._counting_letters = set(letters) if in_order else set()
        counting = sum(map(self._counts_machines, titles))
        self._most_titles_count = counting > 1 and 2 * counting >= len(titles)

    def role(self, field: Field) -> Role | None:
        if self._table.has_names and field.column == 0:
            return "names"
        if role := role_of(field.title):
            return role
        if is_total(field.title):
            return None
        if self._sets_up_a_machine(field.title):
            return "setup"
        if self._counts_machines(field.title):
            return "times"
        if not self._jobs.numeric[:, field.column].any():
            return self._role_of_text(field)
        texts = self._jobs.column(field.column)
        if matches(field.title, "over_ids") and len(set(texts)) == len(texts):
            return "names"
        self._refuse_stray_cells(field)
        if self._table.has_few_titles:
            self._ask_about_lone_title(field)
        else:
            self._ask_about_title(field)
        return "times"

    def _counts_machines(self, title: str) -> bool:
        """Recognises the titles of a series: M1, M2, M3, or 1, 2, 3, or A, B, C."""
        is_numbered = re.fullmatch(r"(?:(?:p|pt|t|s|time) )?\d+", normalised(title))
        return bool(is_numbered) or title in self._counting_letters or kind_of(title) == "machines"

    def _sets_up_a_machine(self, title: str) -> bool:
        """Recognises `Setup M1` beside `M1` or `Process M1`."""
        machine = without_setup(title) if suggested_role(title) == "setup" else ""
        return bool(machine) and any(contains_name(other, machine) for other in self._not_setups)

    def _role_of_text(self, field: Field) -> Role:
        """Text that was meant as times is taken as such, to be refused with its place."""
        if heads_names(field.title):
            return "names"
        texts = self._jobs.column(field.column)
        number_like = sum(bool(re.match(r"[0-9#=](?!.*%)", text)) for text in texts)
        may_be_times = 2 * number_like > len(texts) or mentions(field.title, "operation")
        if may_be_times and not mentions(field.title, "no_machine"):
            return "times"
        is_last = field.column == self._jobs.width - 1
        return "ignore" if field.title or self._has_full_titles or is_last else "times"

    @property
    def _has_full_titles(self) -> bool:
        return self._table.has_titles and not self._table.has_few_titles

    def _refuse_stray_cells(self, field: Field) -> None:
        filled = self._jobs.filled[:, field.column]
        is_last = field.column == self._jobs.width - 1
        if is_last and not field.title and 2 * filled.sum() <= len(filled):
            raise self._jobs.error(
                "there are more cells here than in the others. Delete what is left over or, if a"
                " comma marks decimals, separate the cells with semicolons.",
                int(filled.argmax()),
                field.column,
            )

    def _ask_about_lone_title(self, field: Field) -> None:
        if matches(field.title, "no_machine"):
            question = ask_if_machine(self._jobs, field, "is the only title", is_split=False)
            question.when_stored = treated(field.key, "times")
            raise question

    def _ask_about_title(self, field: Field) -> None:
        title = field.title
        if mentions(title, "no_machine") or heads_names(title) or title.lower() in SYMBOLS:
            # `End mill` and `Label` can be machines, and `Priority` cannot.
            is_split = heads_names(title) or not matches(title, "no_machine")
            raise ask_if_machine(self._jobs, field, "sounds like another kind of number", is_split)
        if self._table.has_titles and not title:
            why = "has no title"
        elif self._most_titles_count and not mentions(title, "operation"):
            why = "is not named like the machines beside it"
        else:
            return
        job_names = self._jobs.column(0) if self._table.has_names else None
        if names_other_jobs(self._jobs.column(field.column), job_names):
            doubt = f"{field.shown} {PRECEDENCE}"
            raise self._jobs.ask_role(doubt, field.key, ["ignore", "times"], column=field.column)
        raise ask_if_machine(self._jobs, field, why, is_split=True)


def _refuse_repeats(jobs: Grid, fields: list[Field]) -> None:
    """Refuses two columns of due dates, or two machines with one title."""
    seen: dict[tuple[Role | None, str], Field] = {}
    for field in fields:
        if field.role in (*PER_JOB, "quantity"):
            first = seen.setdefault((field.role, ""), field)
        elif field.role == "times" and field.title and not field.said:
            first = seen.setdefault((field.role, field.title), field)
        else:
            continue
        if first is not field:
            doubt = (
                f"{field.shown} repeats {first.shown}, so it may belong to another table, or be a"
                " parallel machine"
            )
            key = jobs.column_key(field.column)
            raise jobs.ask_role(doubt, key, ["ignore", "times"], column=field.column)
