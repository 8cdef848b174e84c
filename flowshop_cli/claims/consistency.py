"""Rows that contradict themselves."""

from collections import defaultdict
from contextlib import suppress
from itertools import combinations

from flowshop_cli.claims import titles
from flowshop_cli.claims.columns import ColumnRole, ResultColumn
from flowshop_cli.claims.findings import Finding
from flowshop_cli.claims.method_names import baseline_named
from flowshop_cli.claims.tables import ResultTable
from flowshop_cli.claims.titles import Statistic
from flowshop_cli.claims.verdicts import joined
from flowshop_cli.wording import some


def with_statistics_checked(findings: list[Finding]) -> list[Finding]:
    """Compares the best, mean and worst that a table gives for one method on one instance."""
    findings = list(findings)
    groups: dict[tuple[object, ...], list[int]] = defaultdict(list)
    for index, finding in enumerate(findings):
        column = finding.column
        if finding.row.statistic:
            claim = finding.claim
            groups[claim.instance, claim.method, column, finding.problem].append(index)
        elif column.statistic or not column.method:
            groups[finding.row.position, column.group, column.role, finding.problem].append(index)
    for indices in groups.values():
        if len({findings[index].claim.value for index in indices}) == 1:
            continue
        for index in indices:
            findings[index] = _not_held_against_baseline(findings[index])
        ranked = {findings[index].statistic: index for index in indices}
        for lower, upper in combinations([kind for kind in Statistic if kind in ranked], 2):
            low = findings[ranked[lower]].printed
            high = findings[ranked[upper]].printed
            # Each may be rounded to its own number of decimals.
            if low.is_above(high.value) and high.is_below(low.value):
                blamed = ranked[upper if upper == Statistic.MEAN else lower]
                reason = f"the {lower} {low.value} exceeds the {upper} {high.value}"
                findings[blamed] = _inconsistent(findings[blamed], reason)
    return findings


def notes_on_order(table: ResultTable) -> list[str]:
    """Three columns that are mostly in order may be best, mean and worst under unknown titles."""
    columns = table.with_role(ColumnRole.VALUE)
    if len(columns) != 3 or any(
        column.statistic or baseline_named(column.method) for column in columns
    ):
        return []
    in_order = {}
    for row in table.rows:
        with suppress(ValueError):
            numbers = [table.number(row, column) for column in columns]
            values = [number.value for number in numbers if number]
            in_order[row] = values == sorted(values)
    odd = [row.instance for row in in_order if not in_order[row]]
    if not odd or 4 * len(odd) > len(in_order):
        return []
    shown = ", ".join(column.shown for column in columns)
    return [f"If {shown} are the best, mean and worst run, they are out of order for {some(odd)}."]


def with_gaps_checked(findings: list[Finding], table: ResultTable) -> list[Finding]:
    """Checks a gap against the value and the best-known value beside it.

    Papers define gaps in several ways, so a column is held to ours only if most of it agrees.
    """
    findings = list(findings)
    for gaps in table.with_role(ColumnRole.IGNORE):
        if gaps.is_said or not titles.is_gap(gaps.title):
            continue
        errors = [
            _gap_errors(findings, table, values, gaps)
            for values in table.with_role(ColumnRole.VALUE)
        ]
        closest = max(errors, key=lambda found: list(found.values()).count(""), default={})
        wrong = {index: reason for index, reason in closest.items() if reason}
        if 4 * len(wrong) <= len(closest):
            for index, reason in wrong.items():
                findings[index] = _inconsistent(findings[index], reason)
    return findings


def _gap_errors(
    findings: list[Finding], table: ResultTable, values: ResultColumn, gaps: ResultColumn
) -> dict[int, str]:
    """Returns for each finding of `values` what is wrong with its gap, or an empty text."""
    errors = {}
    for index, finding in enumerate(findings):
        reference = table.best_known(finding.row) if finding.column is values else None
        with suppress(ValueError):
            if reference and (printed := table.number(finding.row, gaps)):
                value = finding.printed
                gap = 100 * (value.value - reference) / reference
                # The gap may be cut off and not rounded, and be that of the unrounded value.
                slack = 10.0**-printed.decimals + 50 * 10.0**-value.decimals / reference
                is_wrong = abs(printed.value - gap) > slack
                reason = f"it is {gap:.2f}% above {reference}, and its gap says {printed.value}"
                errors[index] = reason if is_wrong else ""
    return errors


def _not_held_against_baseline(finding: Finding) -> Finding:
    """A method with several values in one row is not our deterministic one."""
    if finding.judgement.verdict != "differs" or finding.row.is_mean:
        return finding
    return finding.excused("not held against our method, for its row has several values")


def _inconsistent(finding: Finding, reason: str) -> Finding:
    judgement = finding.judgement
    if finding.is_fault:
        return finding.revised(judgement._replace(reason=joined(judgement.reason, reason)))
    return finding.revised(judgement._replace(verdict="inconsistent", reason=reason))
