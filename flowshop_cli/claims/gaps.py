"""The verdict on a gap in %, of one instance or as the mean over several.

A paper's gaps are to the best-known values of its day, which it seldom prints. So a gap is at fault
only if no reference that was ever published explains it.
"""

from statistics import fmean
from typing import Literal, NamedTuple

from flowshop_cli.claims.baseline import Baseline
from flowshop_cli.claims.cases import Case, Cases
from flowshop_cli.claims.cells import Rounded
from flowshop_cli.claims.verdicts import Judgement, joined
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.numbers import Number

NEEDS_OLDER_REFERENCE = "below 0, which needs a reference above the optimum"

_TODAY = "today's best-known values"
# Where a best-known value has ever fallen, a table that we lack may be this much above ours.
_UNSEEN_HISTORY = 1.01
_ALWAYS_SOLVED = 15  # jobs, for which the optimum is the only published reference
# Published means of one rule lie this far apart, in points and as a share, by their tie rules.
_SPREAD_OF_MEANS = 0.6, 0.05


class Gap(NamedTuple):
    """A printed gap, and what its table says of its reference."""

    printed: Rounded
    reference: Number | None = None  # from a column of best-known values
    may_be_to_best_found: bool = False
    is_extreme: bool = False  # the best or the worst of a size, which may be of any one instance


def judge_gap(gap: Gap, baseline: Baseline | None, members: list[Case], cases: Cases) -> Judgement:
    references = _references(gap, members)
    if not references:
        caution = "not checked: we have no best-known value to take a gap to"
        return Judgement("plausible", caution, caution=caution)
    highest = _highest_references(gap, members)
    if highest and gap.printed.is_below(least := _least_gap(gap, members, highest)):
        what = "optimum" if _are_solved(members) else "best known"
        reason = f"it needs a reference above the {what}; no published one gives under {least:.2f}"
        return Judgement("impossible", reason)
    caution = ""
    baseline = None if gap.is_extreme else baseline
    if baseline and not all(case.is_installed for case in members):
        caution = f"not installed: not checked against {baseline.method}"
    elif baseline:
        try:
            return _against_baseline(gap, baseline, members, cases)
        except InputError:
            caution = f"not recomputed: our {baseline.method} does not take this problem"
    if not gap.printed.is_below(_mean_gap(_best_known(members), _first(references))):
        return Judgement("plausible", joined("not below the best known", caution), caution=caution)
    if _are_solved(members):
        return Judgement("plausible", NEEDS_OLDER_REFERENCE, caution=NEEDS_OLDER_REFERENCE)
    reason = "unconfirmed: below the best known, unless its reference is older"
    return Judgement("record", joined(reason, caution), caution=caution)


def _are_solved(members: list[Case]) -> bool:
    return all(case.known and case.known.optimal for case in members)


def _against_baseline(gap: Gap, baseline: Baseline, members: list[Case], cases: Cases) -> Judgement:
    references = _references(gap, members)
    printed = gap.printed
    tried = []
    for tie_rule, variant in baseline.variants():
        values = [cases.baseline_value(case, variant) for case in members]
        tried.append(values)
        ours = round(_mean_gap(tried[0], _first(references)), max(printed.decimals, 2))
        for name, reference in (references | _older_tables(members, "lower")).items():
            if printed.equals(_mean_gap(values, reference)):
                reason = f"{tie_rule or 'our ' + baseline.method} gives it, against {name}"
                return Judgement("tie-order" if tie_rule else "match", reason, ours, "", True)
    reason = f"our {baseline.method} gives {ours:.2f}"
    slack = _SPREAD_OF_MEANS[0] + _SPREAD_OF_MEANS[1] * ours if len(members) > 1 else 0
    most = max(_mean_gap(values, upper) for values in tried for upper in references.values())
    is_far = printed.is_above(most + slack)
    highest = _highest_references(gap, members)
    if highest and not gap.may_be_to_best_found:
        is_far |= printed.is_below(min(_mean_gap(values, highest) for values in tried) - slack)
    if is_far:
        return Judgement("differs", f"{reason}, which is far from it", ours, "", False)
    if abs(printed.value - ours) <= slack:
        return Judgement("plausible", f"{reason}, which is near it", ours, "", True)
    caution = "not reproduced, though an older reference may explain that"
    return Judgement("plausible", joined(reason, caution), ours, caution)


def _least_gap(gap: Gap, members: list[Case], references: list[Number]) -> float:
    bounds = [case.bound.value if case.bound else 0 for case in members]
    gaps = [_mean_gap([bound], [high]) for bound, high in zip(bounds, references, strict=True)]
    return min(gaps) if gap.is_extreme else fmean(gaps)


def _mean_gap(values: list[Number], references: list[Number]) -> float:
    pairs = zip(values, references, strict=True)
    return fmean(100 * (value - reference) / reference for value, reference in pairs)


def _best_known(members: list[Case]) -> list[Number]:
    return [case.known.upper if case.known else 0 for case in members]


def _first(references: dict[str, list[Number]]) -> list[Number]:
    return next(iter(references.values()))


def _references(gap: Gap, members: list[Case]) -> dict[str, list[Number]]:
    """Returns each table of references that has all the members, the likeliest first."""
    references: dict[str, list[Number]] = {}
    if gap.reference and len(members) == 1:
        references["the table's best-known value"] = [gap.reference]
    references[_TODAY] = _best_known(members)
    references |= _older_tables(members, "upper")
    return {name: values for name, values in references.items() if all(values)}


def _older_tables(members: list[Case], kind: Literal["lower", "upper"]) -> dict[str, list[Number]]:
    tables = [case.older_bounds(kind) for case in members]
    shared = [name for name in tables[0] if all(name in table for table in tables)]
    return {name: [table[name] for table in tables] for name in shared}


def _highest_references(gap: Gap, members: list[Case]) -> list[Number] | None:
    """Returns None if we do not know how high the references of the past were."""
    highest: list[Number] = []
    for case in members:
        older = case.older_bounds("upper")
        if case.known is None or not (older or gap.reference or case.jobs <= _ALWAYS_SOLVED):
            return None
        value: Number = max([case.known.upper, *older.values()])
        if value > case.known.upper:
            value *= _UNSEEN_HISTORY
        highest.append(max(value, gap.reference or 0) if len(members) == 1 else value)
    return highest if all(highest) else None
