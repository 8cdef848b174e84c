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
    r"|articles?|models?|auftrag|auftrage|artikel|werkstuck"
    r"|orden|zadani[ea]|zlecenie|tareas?|trabajos?|pedidos?|taches?"
    r"|commandes?|tarefas?|lavor[oi]|commessa|заказ|работа|工件|作业|订单"
)
_MACHINE = (
    r"machines?|mach|mc|m c|stages?|(?:work ?)?stations?|ws|operations?|op|steps?|process(?:es|or)?"
    r"|resources?|(?:work ?)?cent(?:er|re)s?|wc|departments?|arbeits(?:gang|platz)"
    r"|makine|mesin|maschinen?|maquinas?|maszyna|macchin[ae]|станок|машина|机器|工序"
)
_ID = r"ids?|no|nr|num|number|nummer|numero|n|names?|nom|nombre|nome|nazwa|code|ref|label|index"
_DATE = r"(?: (?:dates?|times?|days?|by|at))?"
_ROLES: dict[Role, str] = {
    "due": rf"due{_DATE}|duedates?|deadlines?|d ?[ji]|(?:delivery|ship|shipping) date"
    r"|(?:ship|required|need|needed|finish|deliver) by|fallig(?:keit|keitsdatum)?|lieferdatum|frist"
    r"|(?:liefer)?termin(?: realizacji)?|(?:date d )?echeance|(?:date|fecha) limite|prazo|plazo"
    r"|(?:fecha|data) de entrega|vencimiento|scadenza|срок|交期|納期",
    "release": rf"(?:release|ready|arrival){_DATE}|release(?:date|time)s?|r ?[ji]|freigabe",
    "weight": r"(?:tardiness )?weights?|w ?[ji]|gewicht(?:ung)?|poids|peso|waga",
    "earliness-weight": r"earliness weights?",
}
_TOTAL = r"(?:grand |row |column )?(?:totals?|sum)(?: of)?(?: processing)?(?: times?| hours| minutes| load)?|summe|gesamt|suma|somme|totale|razem|σ|итого|合计"  # noqa: E501, RUF001
_STATISTIC = r"average|avg|mean|median|min|max|minimum|maximum|subtotal|count"
_NO_JOB = (
    rf"{_STATISTIC}|load|(?:(?:number|no|nr) (?:of )?|parallel )?machines|gesamt\w+"
    r"|(?:.* )?(?:sub)?totals?(?: .*)?"
    r"|(?:.* )?(?:capacity|available|availability|utili[sz]ation|setups?|changeover|efficiency)"
    r"(?: .*)?"
)
_DOUBTFUL = (
    rf"{_STATISTIC}|{_ID}|due|deadline|release|arrival|weights?|total|sum|priority|prio|importance"
    r"|quantity|qty|menge|amount|units|pieces|size|costs?|price|profit|revenue|value|penalty|margin"
    r"|setups?|set up|changeover|date|day|week|month|year|start|end|completion|rank|sequence|seq"
    r"|position|slack|lateness|tardiness|makespan|bound|upper|lower|seed|customer|client|notes?"
    r"|comments?|score|demand|shift|factory|type|family|group|category|dd|promised"
    r"|delivery|target|lead time|available|earliest|latest|pcs|urgency|length|width|duration|tot"
    r"|totaal|toplam|gesamt\w*|priori\w+|anzahl|stuckzahl|cantidad|quantit\w+|entrega|delai"
)
# What to propose first for a title that is asked about.
_LIKELY: dict[Role, str] = {
    "quantity": (
        r"quantity|qty|menge|units|pieces|pcs|(?:lot|batch) size|anzahl|stuckzahl|cantidad"
        r"|quanti\w+"
    ),
    "setup": r"setups?|set up|changeover|rusten|rustzeit|preparacion|reglage|przezbrojenie",
    "ready": r"(?:available|ready|free) (?:from|at|after)",
    "due": r"due|deadline|dd|promised|delivery|entrega|delai",
}
_DELAY = r"transport\w*|transfer|transit|travel|wait\w*|queue|delay|lag"
_STEP = r"steps?|seq|sequence|op|operation|position|pos|order"
_OPERATION = (
    r"(?:cut|saw|drill|mill|lathe|turn|grind|weld|paint|coat|assembl|pack|test|inspect|polish|sand"
    r"|press|print|bind|fold|wash|dry|mix|bak|oven|finish|stamp|bend|prep|cnc|qc|ship|sew"
    r"|cur|cool|heat|cast|forg|machin|lath|trim|glu|label|clean|plat|quality|check)[a-z]{0,6}"
)
_UNITS = {
    "seconds": r"s|secs?|seconds?|sekunden",
    "minutes": r"m|mins?|minutes?|minuten|minutos",
    "hours": r"h|hrs?|hours?|std|stunden|horas|heures",
    "days": r"d|days?|tage|dias|jours",
    "h:mm": r"hh?:mm(?::ss)?",
    "mm:ss": r"mm?:ss",
}
_ROMAN = "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"
_PLACE = rf"(\d+|[a-z]|{'|'.join(_ROMAN)})(?: .*)?"
_SERIES: dict[Rows, str] = {
    "jobs": rf"(?:j|{_JOB}) {_PLACE}",
    "machines": rf"(?:[a-z]+ ){{0,2}}(?:m|p(?= \d+ j$)|{_MACHINE}) {_PLACE}",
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
    pattern = (
        rf"{kinds}(?:[ s]?(?:{_ID})| {kinds})?|(?:{_ID})(?: (?:of |de )?{kinds})?"
        r"|unnamed 0|po|wo|of|ticket|serial|pos|lp|sr? no"
    )
    return title.strip() == "#" or _is(pattern, title)


def heads_ids(title: str) -> bool:
    """Whether it does so beyond doubt. `Label`, `Code` and `Batch` can also be machines."""
    return _is(rf"(?:(?:{_JOB}) ?)?(?:ids?|no|nr|number|nummer|name)|jobs?", title)


def kind_under(corner: str) -> Rows | None:
    """What the rows are under a title such as `Job`. In `Job/Machine`, the first word says."""
    kinds: dict[Rows, str] = {"jobs": _JOB, "machines": _MACHINE}
    return next((kind for kind, one in kinds.items() if _is(rf"(?:{one})(?: \D+)?", corner)), None)


def kind_of(title: str) -> Rows | None:
    """What a title such as `J3`, `p_machine2` or `Machine II` names."""
    return next((kind for kind, one in _SERIES.items() if _is(one, title)), None)


def place_in_series(title: str) -> int:
    """3 for `J3`, `Machine C` and `Stage III`. -1 if it has none, or may be of the other kind."""
    matches = (re.fullmatch(pattern, words(title)) for pattern in _SERIES.values())
    place = next((match[1] for match in matches if match), "")
    if not place or words(title).startswith(("task", "part")):
        return -1
    if place.isdecimal():
        return int(place)
    return _ROMAN.index(place) + 1 if place in _ROMAN else ord(place) - ord("a") + 1


def is_operation(title: str) -> bool:
    return _is(rf"(?:.* )?{_OPERATION}(?: .*)?", title)


def is_total(title: str) -> bool:
    return _is(_TOTAL, title) and not title.startswith("=")


def is_no_job(label: str) -> bool:
    return _is(_NO_JOB, label) and not kind_of(label)


def is_doubtful(title: str) -> bool:
    """Whether numbers under this title are more likely not a machine's times."""
    return _is(rf"(?:.* )?(?:{_DOUBTFUL})(?: .*)?", title)


def likely_role(title: str) -> Role | None:
    return next(
        (role for role, one in _LIKELY.items() if _is(rf"(?:.* )?(?:{one})(?: .*)?", title)), None
    )


def without_setup(title: str) -> str:
    """`m 1` for `Setup M1`."""
    return " ".join(re.sub(rf"\b(?:{_LIKELY['setup']}|times?|for|on)\b", "", words(title)).split())


def is_rate(title: str) -> bool:
    return bool(
        re.search(
            r"(?:pcs|pieces|units|parts|stk|kg|m) ?(?:/|per) ?(?:h|min|s|d)", title[:100].lower()
        )
    )


def label_key(text: str) -> str:
    """The same for two spellings of one job or machine."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def is_delay(title: str) -> bool:
    return _is(rf"(?:.* )?(?:{_DELAY})(?: .*)?", title)


def counts_steps(title: str) -> bool:
    return _is(rf"(?:{_STEP})(?: (?:{_ID}|{_STEP}))?", title)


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
