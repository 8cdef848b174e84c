"""What the title of a column, or the label of a row, says about its numbers."""

import re
import unicodedata

from flowshop_cli.formats.options import Role, Rows
from flowshop_cli.model.calendar import SECONDS_IN
from flowshop_cli.vocabulary import (
    IN_BRACKETS,
    LONGEST_TITLE,
    matches,
    mentions,
    normalised,
    pattern,
)

# The argument of `Instance` for each role that has a number per job.
PER_JOB: dict[Role | None, str] = {
    "due": "due",
    "release": "release",
    "weight": "weights",
    "earliness-weight": "earliness_weights",
}
# The field's notation. A lone letter may also name a machine, so it only suggests a role.
SYMBOLS: dict[str, Role] = {"d": "due", "r": "release", "w": "weight"}

_SUGGESTED_ROLES: dict[str, Role] = {
    "quantity": "quantity",
    "setup": "setup",
    "ready": "ready",
    "perhaps_due": "due",
    "family": "family",
}
_UNITS = {unit: pattern(unit) for unit in SECONDS_IN} | {
    "h:mm": "hh?:mm(?::ss)?",
    "mm:ss": "mm?:ss",
}
_ROMAN = "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"
_PLACE = rf"(?P<place>\d+|[a-z]|{'|'.join(_ROMAN)})(?: .*)?"
_SERIES: dict[Rows, str] = {
    "jobs": f"{pattern('before_job_number')} {_PLACE}",
    "machines": f"{pattern('before_machine_number')} {_PLACE}",
}


def role_of(title: str) -> Role | None:
    """Returns the role that a title such as `Due date` settles. `Weight (kg)` settles none."""
    if any(mentions(remark, "mass") for remark in IN_BRACKETS.findall(title[:LONGEST_TITLE])):
        return None
    return next((role for role in PER_JOB if role and matches(title, role)), None)


def suggested_role(title: str) -> Role | None:
    """Returns the role to propose first when we ask about a title such as `Qty`."""
    for word_list, role in _SUGGESTED_ROLES.items():
        if mentions(title, word_list):
            return role
    return SYMBOLS.get(title.lower())


def heads_names(title: str) -> bool:
    """Returns whether it may stand over names or ids, as `Job`, `Order no.` and `#` do."""
    return title.strip() == "#" or matches(title, "over_names")


def is_total(title: str) -> bool:
    return matches(title, "total") and not title.startswith("=")


def kind_under(corner: str) -> Rows | None:
    """Returns what the rows are under a title such as `Job`. `Job/Machine` means jobs."""
    if matches(corner, "over_jobs"):
        return "jobs"
    return "machines" if matches(corner, "over_machines") else None


def kind_of(title: str) -> Rows | None:
    """Returns what a counting title such as `J3`, `p_machine2` or `Machine II` names."""
    for kind, series in _SERIES.items():
        if re.fullmatch(series, normalised(title)):
            return kind
    return None


def place_in_series(title: str) -> int:
    """Returns 3 for `J3`, `Machine C` and `Stage III`, and -1 for `Saw` or an unclear `Task 3`."""
    kind = kind_of(title)
    match = re.fullmatch(_SERIES[kind], normalised(title)) if kind else None
    if match is None or re.match(pattern("job_or_step"), match[0]):
        return -1
    place = match["place"]
    if place.isdecimal():
        return int(place)
    if place in _ROMAN:
        return _ROMAN.index(place) + 1
    return ord(place) - ord("a") + 1


def contains_name(text: str, name: str) -> bool:
    """Returns whether the words of a name, such as `Saw`, occur in a text, such as `Setup saw`."""
    return f" {normalised(name)} " in f" {normalised(text)} "


def without_setup(title: str) -> str:
    """Returns what else a title of setups says: `m 1` for `Setup time M1`."""
    rest = re.sub(rf"\b(?:{pattern('setup')}|{pattern('beside_setup')})\b", "", normalised(title))
    return " ".join(rest.split())


def is_rate(title: str) -> bool:
    rate = rf"{pattern('output')} ?(?:/|per) ?(?:h|min|s|d)"
    return bool(re.search(rate, title[:LONGEST_TITLE].lower()))


def label_key(text: str) -> str:
    """Returns a text that is the same for two spellings of one job or machine."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def unit_of(text: str) -> str | None:
    """Returns the unit of time in a title such as `Cutting (min)`, or in a cell such as `min`."""
    lowered = text[:LONGEST_TITLE].casefold()
    candidates = IN_BRACKETS.findall(lowered)
    last_word = re.split(r"[\s_]", lowered)[-1]
    if len(last_word) > 1 or last_word == lowered:  # the D of `Machine D` is no unit
        candidates.append(last_word)
    for unit, spellings in _UNITS.items():
        if any(re.fullmatch(rf"(?:in )?{spellings}\.?", word.strip()) for word in candidates):
            return unit
    return None


def is_unit(cell: str) -> bool:
    return matches(cell, "unit")
