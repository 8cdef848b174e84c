"""What a referee should see of an audit."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import get_args

from flowshop_cli.catalog.index import FAMILIES
from flowshop_cli.claims.judge import FAULTS, Judged, Verdict
from flowshop_cli.model.wording import plural, quote, some
from flowshop_cli.report.table import Column, Table, cells

_NOTABLE = *FAULTS, "record"
_LARGEST_GAP = 100
# No method ends this many times away from the best known.
_FAR = 3


def attention_table(judged: list[Judged]) -> Table | None:
    """The gravest first. A column of gaps gets one caution in place of a row for each."""
    gaps = _methods_that(_looks_like_a_gap, judged)
    notable = [one for one in judged if one.verdict in _NOTABLE]
    notable = [one for one in notable if not (one.claim.method in gaps and _looks_like_a_gap(one))]
    notable.sort(key=lambda one: _NOTABLE.index(one.verdict))
    is_shown = {
        "Instance": True,
        "Problem": len({one.case.problem for one in judged}) > 1,
        "Method": any(one.claim.method for one in notable),
        "Run": len({one.claim.replicate for one in judged}) > 1,
        "Claimed": True,
        "Verdict": True,
        "Reason": True,
    }
    columns = [
        Column(title, title in ("Run", "Claimed"), attached=title in ("Verdict", "Reason"))
        for title, shown in is_shown.items()
        if shown
    ]
    rows = [cells(*(_fields(one)[column.title] for column in columns)) for one in notable]
    return Table("", columns, rows, key_columns=len(columns) - 3) if rows else None


def counts(judged: list[Judged]) -> str:
    counted = Counter(one.verdict for one in judged)
    parts = [f"{counted[verdict]} {verdict}" for verdict in get_args(Verdict) if counted[verdict]]
    problems = some([*dict.fromkeys(one.case.problem for one in judged)], 3)
    return f"{plural(len(judged), 'value')} of {problems}: {', '.join(parts)}."


def cautions(judged: list[Judged]) -> Iterator[str]:
    if gaps := _methods_that(_looks_like_a_gap, judged):
        yield (
            f"The numbers{_under(gaps)} look like gaps in %, or like values in thousands. Give the"
            " values themselves."
        )
    if large := _methods_that(_looks_too_large, judged):
        yield (
            f"The numbers{_under(large)} are over {_FAR} times the best known. If they are not"
            " makespans, say so with --objective."
        )
    missing: dict[str, dict[str, None]] = {}
    for one in judged:
        if one.case.entry and not one.case.installed:
            download = FAMILIES[one.case.entry.family].download or ""
            missing.setdefault(download, {})[one.case.name] = None
    for download, names in missing.items():
        yield (
            f"Not installed: {some(list(names), 4)}. Their values met only the published bounds: no"
            f" sequence was scored and no method run. Run `flowshop instances download {download}`."
        )
    others = Counter(one.unchecked for one in judged if one.unchecked and one.case.installed)
    for reason, count in others.items():
        yield f"{plural(count, 'value')} {reason}."


def _fields(one: Judged) -> dict[str, object]:
    return {
        "Instance": one.claim.instance,
        "Problem": one.case.problem,
        "Method": one.claim.method,
        "Run": one.claim.replicate,
        "Claimed": one.claim.value,
        "Verdict": one.verdict,
        "Reason": one.reason,
    }


def _methods_that(test: Callable[[Judged], bool], judged: list[Judged]) -> list[str]:
    """Of which most values pass the test. A single value may be a misprint."""
    totals = Counter(one.claim.method for one in judged)
    passing = Counter(one.claim.method for one in judged if test(one))
    return [method for method, count in passing.items() if 2 * count > max(totals[method], 2)]


def _looks_like_a_gap(one: Judged) -> bool:
    known, bound, value = one.case.known, one.case.bound, one.claim.value or 0
    reference = known.upper if known else bound.value if bound else 0
    return value <= _LARGEST_GAP and _FAR * value < reference


def _looks_too_large(one: Judged) -> bool:
    known, is_makespan = one.case.known, one.case.problem.objective == "makespan"
    return is_makespan and known is not None and (one.claim.value or 0) > _FAR * known.upper


def _under(methods: list[str]) -> str:
    return f" of {some(list(map(quote, methods)))}" if any(methods) else ""
