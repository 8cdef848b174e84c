"""What the titles of rows and columns mean. English first, and common words of other languages."""

import re
import unicodedata
from functools import lru_cache

from flowshop_cli.formats.options import Role, Rows

# The argument of `Instance` for each role that has a number per job.
PER_JOB: dict[Role | None, str] = {
    "due": "due",
    "release": "release",
    "weight": "weights",
    "earliness-weight": "earliness_weights",
}

_JOB = (
    r"jobs?|tasks?|(?:work |production )?orders?|items?|products?|parts?|lots?|batch(?:es)?|sku"
    r"|articles?|auftrag|auftrage|artikel|zadani[ea]|zlecenie|tareas?|trabajos?|pedidos?|taches?"
    r"|commandes?|tarefas?|lavor[oi]|commessa|заказ|работа|工件|作业|订单"
)
_MACHINE = (
    r"machines?|mach|mc|m c|stages?|(?:work ?)?stations?|ws|operations?|op|steps?|process(?:es|or)?"
    r"|resources?|maschinen?|maquinas?|maszyna|macchin[ae]|станок|машина|机器|工序"
)
_ID = r"ids?|no|nr|num|number|nummer|numero|n|names?|nom|nombre|nome|nazwa|code|ref|label|index"
_DATE = r"(?: (?:dates?|times?|days?|by|at))?"
_ROLES: dict[Role, str] = {
    "due": rf"due{_DATE}|duedates?|deadlines?|dd|d ?[ji]|delivery date|fallig(?:keit)?"
    r"|(?:liefer)?termin|(?:date d )?echeance|fecha (?:de entrega|limite)|prazo|scadenza",
    "release": rf"(?:release|ready|arrival){_DATE}|release(?:date|time)s?|r ?[ji]|freigabe",
    "weight": r"(?:tardiness )?weights?|w ?[ji]|gewicht(?:ung)?|poids|peso|waga",
    "earliness-weight": r"earliness weights?",
}
_TOTAL = r"(?:grand |row |column )?(?:totals?|sum)(?: of)?(?: processing)?(?: times?| hours| minutes| load)?|summe|gesamt|suma|somme|totale|razem|σ|итого|合计"  # noqa: E501, RUF001
_STATISTIC = r"average|avg|mean|median|min|max|minimum|maximum|subtotal|count"
_DOUBTFUL = (
    rf"{_STATISTIC}|{_ID}|due|deadline|release|arrival|weights?|total|sum|priority|prio|importance"
    r"|quantity|qty|menge|amount|units|pieces|size|costs?|price|profit|revenue|value|penalty|margin"
    r"|setups?|set up|changeover|date|day|week|month|year|start|end|completion|rank|sequence|seq"
    r"|position|slack|lateness|tardiness|makespan|bound|upper|lower|seed|customer|client|notes?"
    r"|comments?|score|demand|shift|factory|type|family|group|category"
)
_OPERATION = (
    r"(?:cut|saw|drill|mill|lathe|turn|grind|weld|paint|coat|assembl|pack|test|inspect|polish|sand"
    r"|press|print|bind|fold|wash|dry|mix|bak|oven|finish|stamp|bend|prep|cnc|qc|ship|sew)[a-z]{0,6}"
)
_UNITS = {
    "seconds": r"s|secs?|seconds?|sekunden",
    "minutes": r"m|mins?|minutes?|minuten|minutos",
    "hours": r"h|hrs?|hours?|std|stunden|horas|heures",
    "days": r"d|days?|tage|dias|jours",
}
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


@lru_cache(maxsize=4096)
def words(title: str) -> str:
    """Lower case, without accents, punctuation and units: `Due_Date (h)` is `due date`."""
    bare = _BRACKETS.sub(" ", title[:100]).strip() or title[:100]
    split = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=\D)(?=\d)|(?<=\d)(?=\D)", " ", bare)
    plain = "".join(c for c in unicodedata.normalize("NFKD", split) if not unicodedata.combining(c))
    text = " ".join(re.findall(r"[^\W_]+", plain.casefold()))
    return re.sub(r"(?<=.) (?:in )?(?:mins?|minutes|h|hrs?|hours|secs?|seconds)$", "", text)


def _is(pattern: str, title: str) -> bool:
    return bool(re.fullmatch(pattern, words(title)))


def role_of(title: str) -> Role | None:
    if re.search(r"\b(?:kg|g|lbs?|t)\b", " ".join(_BRACKETS.findall(title[:100].lower()))):
        return None  # a mass is not a weight of tardiness
    return next((role for role, pattern in _ROLES.items() if _is(pattern, title)), None)


def heads_names(title: str) -> bool:
    """Whether it stands over names or ids, as in `Job`, `Order no.` and `Machine/Job`."""
    kinds = rf"(?:{_JOB}|{_MACHINE}|j|i)"
    pattern = rf"{kinds}(?: ?(?:{_ID})| {kinds})?|(?:{_ID})(?: (?:of |de )?{kinds})?|unnamed 0"
    return title.strip() == "#" or _is(pattern, title)


def kind_under(corner: str) -> Rows | None:
    """What the rows are under a title such as `Job`. In `Job/Machine`, the first word says."""
    kinds: dict[Rows, str] = {"jobs": _JOB, "machines": _MACHINE}
    return next((kind for kind, one in kinds.items() if _is(rf"(?:{one})(?: \D+)?", corner)), None)


def kind_of(title: str) -> Rows | None:
    """What a title such as `J3` or `p_machine2` names."""
    if _is(rf"(?:j|{_JOB}) (?:\d+|[a-z])(?: .*)?", title):
        return "jobs"
    numbered = rf"(?:[a-z]+ )?(?:m|{_MACHINE}) (?:\d+|[a-z])(?: .*)?"
    return "machines" if _is(numbered, title) else None


def is_operation(title: str) -> bool:
    return _is(rf"(?:.* )?{_OPERATION}(?: .*)?", title)


def is_total(title: str) -> bool:
    return _is(_TOTAL, title) and not title.startswith("=")


def is_statistic(title: str) -> bool:
    return _is(_STATISTIC, title)


def is_doubtful(title: str) -> bool:
    """Whether numbers under this title are more likely not a machine's times."""
    return _is(rf"(?:.* )?(?:{_DOUBTFUL})(?: .*)?", title)


def unit_of(text: str) -> str | None:
    """Of a title such as `Cutting (min)`, or of a cell such as `min`."""
    lowered = text[:100].casefold()
    last_word = re.split(r"[\s_]", lowered)[-1]
    spelled = [
        *_BRACKETS.findall(lowered),
        *[last_word] * (len(last_word) > 1 or last_word == lowered),
    ]
    for unit, pattern in _UNITS.items():
        if any(re.fullmatch(rf"(?:in )?(?:{pattern})\.?", one.strip()) for one in spelled):
            return unit
    return None


def is_unit(cell: str) -> bool:
    return _is(rf"(?:in )?(?:{'|'.join(_UNITS.values())}|units?|hh? mm(?: ss)?)", cell)
