"""What the titles and row labels of a table of results mean."""

import re

from flowshop_cli.formats.labels import is_unit
from flowshop_cli.vocabulary import normalised

_VALUE = (
    r"(?:objective |obj )?(?:function )?values?|make ?span|c ?max|results?|costs?|obj|fitness"
    r"|(?:total )?(?:flow ?time|completion time|(?:weighted )?tardiness)|tft|tct"
)
_SEQUENCE = r"(?:job |best )?(?:sequences?|seq|permutations?|order)"
# Where several columns fit, the earlier pattern wins.
_ROLES = {
    "instance": (
        r"(?:(?:problem|test|benchmark|taillard) )?(?:instances?|inst)(?: (?:name|id|no))?",
        r"(?:(?:test|benchmark) )?(?:problems?|prob|case)(?: (?:name|id|no))?",
        r"benchmarks?|data ?set|file(?: ?name)?|instanz|instancia",
    ),
    "method": (r"method", r"(?:methods?|algorithms?|algo?|heuristics?|solver|approach)(?: name)?"),
    "value": (r"value", _VALUE),
    "sequence": (_SEQUENCE, r"solution|schedule"),
    "replicate": (r"replicate", r"rep|replication|run|trial"),
    "objective": (r"objective|criterion",),
    "shop": (r"shop",),
    "status": (r"status",),
}
_STATISTIC = r"average|avg|ave|aver|mean|median|worst|max|maximum"
_MEASURE = (
    r"(?:.* )?(?:times?|cpu|secs?|seconds|ms|runtime|gaps?|a?rpd|a?prd|a?rpi|rdi|dev|deviation|err"
    r"|error|sd|std|stdev|diff|difference|improvement|percent)(?: .*)?|[abw]?re|pe"
)
_FACT = (
    r"[nm]|n ?[x ]? ?m|nr|no|id|name|set|group|class|opt|optim(?:al|um|a)(?: \w+)?|c|best|min"
    r"|best (?:solution|value|makespan|so far)|ref|reference|source|rank|unnamed \d+|index|(?:.* )?"
    r"(?:size|jobs|machines|seed|lb|ub|bks?|bkv|bound|lower|upper|known|iterations|nodes)(?: .*)?"
)
_SUMMARY = (
    rf"(?:(?:overall|grand|total|group) )?(?:{_STATISTIC}|totals?|sum|overall|all|min|minimum|best"
    r"|a?rpd|gap|sd|std|wins|count|rank|(?:no|number) of)(?: .*)?"
)


def column_of(role: str, header: list[str]) -> list[int]:
    """The columns whose titles fit the role best."""
    for pattern in _ROLES[role]:
        if found := [at for at, title in enumerate(header) if _is(pattern, title)]:
            return found
    return []


def has_role(title: str) -> bool:
    return any(column_of(role, [title]) for role in _ROLES if role != "value")


def opens_table(title: str) -> bool:
    return bool(column_of("instance", [title]) or column_of("method", [title]))


def is_statistic(title: str) -> bool:
    return _is(_STATISTIC, title)


def is_best(title: str) -> bool:
    return _is("best|min", title)


def is_measure(title: str) -> bool:
    """A time or a gap."""
    has_unit = re.search(r"%|[(\[](?:m?s|secs?|min)\.?[)\]]|\s(?:sec|second)s?$", title)
    return bool(has_unit) or (_is(_MEASURE, title) and not _is(_VALUE, title))


def is_no_method(title: str) -> bool:
    """Also by its brackets, as in `NEH (gap)` and `Cmax (best known)`."""
    remarks = re.findall(r"[(\[]([^()\[\]=\d]+)[)\]]", title[:200])
    if _is(_VALUE, title) and all(map(is_unit, remarks)):
        return "%" in title
    if _is_compound_name(title):
        return False
    facts = [title, *(one for one in remarks if not is_best(one))]
    return title == "#" or any(is_measure(one) or _is(_FACT, one) for one in facts)


def problem_in(heading: str) -> dict[str, str]:
    """The objective and the shop, from the title of one of our own tables."""
    pattern = r"Per instance: (?:value of )?(?P<objective>\S+)(?: in the (?P<shop>\S+) shop)?, ?and"
    match = re.search(pattern, heading[:400])
    return match.groupdict("") if match else {}


def _is_compound_name(title: str) -> bool:
    """`NEH-SD` and `LB-NEH`, but not `best-known`. A method left out would pass any check."""
    parts = title.split("-")
    is_gap = any(_is(r"gaps?|a?rpd|a?prd|a?rpi|rdi", one) for one in parts)
    if len(parts) == 1 or is_gap or not re.fullmatch(r"[\w-]+", title):
        return False
    return not all(
        _is(f"{_MEASURE}|{_FACT}|{_STATISTIC}|{_VALUE}|run|wall|of", one) for one in parts
    )


def method_in(title: str) -> str:
    """`NEH` for `NEH makespan`, `NEH (Cmax)` and `Cmax (NEH)`."""
    value = r"(?:make ?span|c_?max|value)"
    pattern = rf"(.+?)[ _]+(?:{value}|\({value}\))|{value} ?\((.+)\)|{value}[ _]+(?:of )?(.+)"
    match = re.fullmatch(pattern, title[:200], re.IGNORECASE)
    method = next(filter(None, match.groups())) if match else title
    return title if is_unit(method.strip("()[]")) else method


def sequence_of(title: str) -> str | None:
    """The method in `NEH sequence`, nothing for a bare `Sequence`, and else None."""
    pattern = rf"(?:(.*?)[ _(]+)??{_SEQUENCE}\.?\)?|{_SEQUENCE}[ _(]+(?:of )?(.+?)\)?"
    match = re.fullmatch(pattern, title[:200], re.IGNORECASE)
    return (match[1] or match[2] or "") if match else None


def is_summary(label: str) -> bool:
    """`Average` and `Mean 20x5`, but not a file or an instance such as `total.csv` or `max_3`."""
    is_name = re.fullmatch(r"\S*(?:[_/\d]|\.\w)\S*", label.strip())
    return _is(_SUMMARY, label) and not is_name


def is_note(text: str) -> bool:
    pattern = r"\s*(?:[*†‡#]|(?:notes?|source|table|bold)\b|(?:[^\W\d]+[:,.]? ){3})"
    return bool(re.match(pattern, text, re.IGNORECASE))


def _is(pattern: str, title: str) -> bool:
    return bool(re.fullmatch(pattern, normalised(title)))
