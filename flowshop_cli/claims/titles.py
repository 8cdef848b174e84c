"""What the titles and row labels of a table of results mean."""

import re
from enum import IntEnum

from flowshop_cli.formats.labels import is_unit
from flowshop_cli.vocabulary import matches, mentions, normalised, pattern

# The word lists for each role. Where several columns fit, the earlier list wins.
_WORD_LISTS = {
    "instance": ("instance", "problem", "data_set"),
    "method": ("method", "algorithm"),
    "value": ("value", "result"),
    "sequence": ("sequence", "solution"),
    "replicate": ("replicate", "run"),
    "objective": ("objective",),
    "shop": ("shop",),
    "status": ("status",),
}
_OBJECTIVES = "makespan", "flowtime", "weighted-tardiness", "tardiness"
_LONGEST = 200


class Statistic(IntEnum):
    """What a column says of a method's runs, in the order that the values must have."""

    BEST = 1
    MEAN = 2
    WORST = 3

    def __str__(self) -> str:
        return self.name.lower()


def columns_titled(role: str, header: list[str]) -> list[int]:
    """Returns the columns whose titles fit the role best."""
    for word_list in _WORD_LISTS[role]:
        if found := [index for index, title in enumerate(header) if matches(title, word_list)]:
            return found
    return []


def has_role(title: str) -> bool:
    return any(columns_titled(role, [title]) for role in _WORD_LISTS if role != "value")


def opens_table(title: str) -> bool:
    return bool(columns_titled("instance", [title]) or columns_titled("method", [title]))


def statistic_named(text: str) -> Statistic | None:
    return next((statistic for statistic in Statistic if matches(text, str(statistic))), None)


def statistic_in(title: str) -> tuple[str, Statistic] | None:
    """Splits `HWOA Avg` and `Best (HWOA)` into the rest of the title and the statistic."""
    words = re.findall(r"[^\s_()\[\]]+", method_in(title))
    for statistic in Statistic:
        if words and matches(words[-1], str(statistic)):
            return " ".join(words[:-1]), statistic
        if words and matches(words[0], str(statistic)) and words[0].isalpha():
            return " ".join(words[1:]), statistic
    return None


def is_gap(title: str) -> bool:
    words = _spelled_out(title)
    is_relative = "%" in title or mentions(words, "gap") or _ends_in_relative_error(words)
    return is_relative and not mentions(words, "other_measure")


def without_gap(title: str) -> str:
    """Returns `NEH` for `NEH RPD` and `NEH (%)`."""
    words = re.findall(r"[^\s_()\[\]%]+", title)
    return " ".join(word for word in words if not matches(word, "gap"))


def is_best_known(title: str) -> bool:
    words = _spelled_out(title)
    if mentions(words, "lower_bound") or is_measure(title):
        return False
    return matches(title, "best_known") or mentions(words, "upper_bound")


def is_measure(title: str) -> bool:
    """Returns whether it stands over times, gaps, spreads or the like."""
    if re.search(r"%|[(\[](?:m?s|secs?|min)\.?[)\]]|\s(?:sec|second)s?$", title):
        return True
    is_named = mentions(title, "gap") or mentions(title, "other_measure")
    return (is_named or matches(title, "relative_error")) and not matches(title, "result")


def is_about_times(caption: str) -> bool:
    """Recognises a caption such as `Running time (ms)`, which names no objective and no gap."""
    names_results = mentions(caption, "result") or mentions(caption, "gap")
    return mentions(caption, "other_measure") and not names_results


def is_no_method(title: str) -> bool:
    """It also goes by brackets, as in `NEH (gap)` and `Cmax (best known)`."""
    remarks = re.findall(r"[(\[]([^()\[\]=\d]+)[)\]]", title[:_LONGEST])
    if matches(title, "result") and all(map(is_unit, remarks)):
        return "%" in title
    if _is_compound_name(title):
        return False
    facts = [title, *(remark for remark in remarks if not matches(remark, "best"))]
    return title == "#" or any(is_measure(fact) or matches(fact, "fact") for fact in facts)


def objective_in(title: str) -> str:
    """Returns the objective that a title such as `Cmax` or `NEH flowtime` names, or nothing."""
    return next((name for name in _OBJECTIVES if mentions(title, name)), "")


def only_objective_in(caption: str) -> str:
    """Returns the objective that a caption names, unless it names several."""
    named = [name for name in _OBJECTIVES if mentions(caption, name)]
    if "weighted-tardiness" in named:
        named.remove("tardiness")
    return named[0] if len(named) == 1 else ""


def method_in(title: str) -> str:
    """Returns `NEH` for `NEH makespan`, `NEH (Cmax)` and `Cmax (NEH)`."""
    value = rf"(?:c_max|value|{'|'.join(map(pattern, _OBJECTIVES))})"
    forms = (
        rf"(?P<method>.+?)[ _]+(?:{value}|\({value}\))",
        rf"{value} ?\((?P<method>.+)\)",
        rf"{value}[ _]+(?:of )?(?P<method>.+)",
    )
    if re.fullmatch(value, title, re.IGNORECASE):
        return title
    for form in forms:
        if match := re.fullmatch(form, title[:_LONGEST], re.IGNORECASE):
            return title if is_unit(match["method"].strip("()[]")) else match["method"]
    return title


def owner_of_sequences(title: str) -> str | None:
    """Returns the method in `NEH sequence`, nothing for a bare `Sequence`, and else None."""
    sequence = pattern("sequence")
    forms = (
        rf"(?:(?P<method>.*?)[ _(]+)??{sequence}\.?\)?",
        rf"{sequence}[ _(]+(?:of )?(?P<method>.+?)\)?",
    )
    for form in forms:
        if match := re.fullmatch(form, title[:_LONGEST], re.IGNORECASE):
            return match["method"] or ""
    return None


def is_summary(label: str) -> bool:
    """Accepts `Average` and `Mean 20x5`, but no file or instance such as `total.csv` or `max_3`."""
    is_name = re.fullmatch(r"\S*(?:[_/\d]|\.\w)\S*", label.strip())
    return matches(label, "summary") and not is_name


def is_note(text: str) -> bool:
    start = rf"\s*(?:[*†‡#]|{pattern('note')}\b|(?:[^\W\d]+[:,.]? ){{3}})"
    return bool(re.match(start, text, re.IGNORECASE))


def _spelled_out(title: str) -> str:
    """Drops the brackets, so that the words in them count too."""
    return re.sub(r"[()\[\]]", " ", title)


def _ends_in_relative_error(words: str) -> bool:
    return any(matches(word, "relative_error") for word in normalised(words).split()[-1:])


def _is_compound_name(title: str) -> bool:
    """Accepts `NEH-SD` and `LB-NEH`, but not `best-known`. A method left out passes any check."""
    parts = title.split("-")
    is_measured = any(re.fullmatch(r"gaps?|a?rp[di]|a?prd|rdi", part.lower()) for part in parts)
    if len(parts) == 1 or is_measured or not re.fullmatch(r"[\w-]+", title):
        return False
    known = "fact", "mean", "worst", "result", "run"
    return not all(
        is_measure(part) or part in ("wall", "of") or any(matches(part, name) for name in known)
        for part in parts
    )
