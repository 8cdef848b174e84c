"""What a referee should see of an audit."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any, get_args

from flowshop_cli.catalog.index import FAMILIES
from flowshop_cli.claims.audit import Audit
from flowshop_cli.claims.columns import ColumnRole, ResultColumn
from flowshop_cli.claims.findings import Finding
from flowshop_cli.claims.method_names import baseline_named
from flowshop_cli.claims.tables import ResultTable
from flowshop_cli.claims.verdicts import FAULTS, Verdict
from flowshop_cli.report.table import NO_NUMBER, Cell, Column, Facts, Table, cells, number
from flowshop_cli.wording import plural, quote, some

_NOTABLE = *FAULTS, "record"
_FAR = 3  # no method ends this many times above the best known
_MOST_NAMED = 20
_HEADINGS = {
    "Instances": (
        ColumnRole.INSTANCE,
        ColumnRole.SIZE,
        ColumnRole.JOBS,
        ColumnRole.MACHINES,
        ColumnRole.SEED,
        ColumnRole.COUNT,
    ),
    "Methods": (ColumnRole.METHOD,),
    "Runs": (ColumnRole.REPLICATE, ColumnRole.STATISTIC, ColumnRole.STATUS),
    "Problem": (ColumnRole.OBJECTIVE, ColumnRole.SHOP),
    "Values": (ColumnRole.VALUE,),
    "Gaps in %": (ColumnRole.GAP,),
    "Sequences": (ColumnRole.SEQUENCE,),
    "Best known": (ColumnRole.BEST_KNOWN,),
    "Left out": (ColumnRole.IGNORE,),
}


def account(audit: Audit, source: str) -> Facts:
    """Says what each column was taken for, and names all that was left out."""
    facts = []
    for heading, roles in _HEADINGS.items():
        described = dict.fromkeys(
            _described(column, table)
            for table in audit.tables
            for column in table.with_role(*roles)
        )
        if described:
            facts.append((heading, ", ".join(described)))
    skipped = [skip for table in audit.tables for skip in table.skipped]
    skipped.sort(key=lambda skip: not skip.is_fault)
    lines = [line.removeprefix(f"{source}, ") for line in [*map(str, skipped), *audit.unread]]
    lines = list(dict.fromkeys(lines))
    facts += [("Left out", line) for line in lines[:_MOST_NAMED]]
    if len(lines) > _MOST_NAMED:
        places = [line.partition(": ")[0] for line in lines[_MOST_NAMED:]]
        facts.append(("Left out", f"also {some(places, _MOST_NAMED)}"))
    if audit.failed_runs:
        facts.append(("Left out", plural(audit.failed_runs, "failed run")))
    return facts


def attention_table(findings: list[Finding]) -> Table | None:
    """Lists the faults and the records, the gravest first."""
    notable = [finding for finding in findings if finding.judgement.verdict in _NOTABLE]
    notable.sort(key=lambda finding: _NOTABLE.index(finding.judgement.verdict))
    if not notable:
        return None
    titles = ["Instance", "Problem", "Method", "Run", "Claimed", "Verdict", "Reason"]
    if len({finding.problem for finding in findings}) == 1:
        titles.remove("Problem")
    if not any(map(_method_of, notable)):
        titles.remove("Method")
    if len({finding.claim.replicate for finding in findings}) == 1:
        titles.remove("Run")
    columns = [
        Column(title, title in ("Run", "Claimed"), attached=title in ("Verdict", "Reason"))
        for title in titles
    ]
    rows = [cells(*(_fields(finding)[title] for title in titles)) for finding in notable]
    return Table("", columns, rows, key_columns=len(columns) - 3)


def means_table(findings: list[Finding]) -> Table | None:
    """Sets our baselines' mean gaps beside the printed ones."""
    means: dict[str, dict[str, Finding]] = defaultdict(dict)
    several = len({finding.problem for finding in findings}) > 1
    for finding in findings:
        if finding.row.is_mean and finding.judgement.value is not None:
            group = finding.claim.instance + (f", {finding.problem}" if several else "")
            means[group].setdefault(_method_of(finding), finding)
    if not means:
        return None
    methods = list(dict.fromkeys(method for row in means.values() for method in row))
    columns = [Column("Instances", numeric=False)]
    for method in methods:
        columns += [Column(method), Column("ours", attached=True)]
    rows = []
    for group, by_method in means.items():
        row = [Cell(group)]
        for found in map(by_method.get, methods):
            row.append(
                number(found.claim.value, max(found.claim.decimals, 0)) if found else NO_NUMBER
            )
            row.append(number(found.judgement.value, 2) if found else NO_NUMBER)
        rows.append(row)
    return Table("Mean gaps in %: printed, and ours to today's best-known values", columns, rows)


def counts(findings: list[Finding]) -> str:
    counted = Counter(finding.judgement.verdict for finding in findings)
    parts = [f"{counted[verdict]} {verdict}" for verdict in get_args(Verdict) if counted[verdict]]
    problems = some([*dict.fromkeys(finding.problem for finding in findings)], 3)
    kinds = Counter("gap" if finding.gap else "value" for finding in findings)
    numbers = " and ".join(plural(count, kind) for kind, count in kinds.items())
    return f"{numbers} of {problems}: {', '.join(parts)}."


def cautions(audit: Audit) -> Iterator[str]:
    findings = audit.findings
    yield from dict.fromkeys(audit.notes)
    totals = Counter(finding.claim.method for finding in findings)
    large = Counter(finding.claim.method for finding in findings if _is_too_large(finding))
    # A single such value may be a misprint.
    if methods := [method for method in large if 2 * large[method] > max(totals[method], 2)]:
        whose = f" of {some(list(map(quote, methods)))}" if any(methods) else ""
        yield (
            f"The numbers{whose} are over {_FAR} times the best known. If they are not makespans,"
            " say so with --objective."
        )
    missing: dict[str, dict[str, None]] = defaultdict(dict)
    others = defaultdict(list)
    for finding in findings:
        absent = [case.entry for case in finding.members if case.entry and not case.is_installed]
        for entry in absent:
            missing[FAMILIES[entry.family].download or ""][entry.name] = None
        if finding.judgement.caution and not absent:
            label = f"{_method_of(finding)} on {finding.claim.instance}".removeprefix(" on ")
            others[finding.judgement.caution].append(f"{_printed(finding)} for {label}")
    for download, names in missing.items():
        yield (
            f"Not installed: {some(list(names), 4)}. Their values met only the published bounds: no"
            f" sequence was scored and no method run. Run `flowshop instances download {download}`."
        )
    for caution, labels in others.items():
        yield f"{some(labels, 3)}: {caution}."


def finding_json(finding: Finding) -> dict[str, Any]:
    case = None if finding.row.is_mean else finding.members[0]
    statistic = finding.statistic
    return {
        "instance": case.name if case else finding.claim.instance,
        "method": finding.claim.method,
        "shop": finding.problem.shop,
        "objective": finding.problem.objective,
        "claimed": finding.claim.value,
        "value": finding.judgement.value,
        "best_known": case.known.upper if case and case.known else None,
        "verdict": finding.judgement.verdict,
        "reason": finding.judgement.reason,
        "place": finding.claim.place,
        "kind": "gap" if finding.gap else "value",
        "statistic": str(statistic) if statistic else None,
        "column": finding.column.title,
    }


def _described(column: ResultColumn, table: ResultTable) -> str:
    remarks = [column.remark]
    if column.role in (ColumnRole.VALUE, ColumnRole.GAP):
        baseline = baseline_named(column.method)
        remarks.append(f"our {baseline.method}" if baseline else "")
        remarks.append(f"{column.statistic} of its runs" if column.statistic else "")
        remarks.append(column.objective if column.objective != "makespan" else "")
    elif column.role == ColumnRole.SEQUENCE:
        remarks += [f"of {other.shown}" for other in table.columns if other.sequences is column]
    elif column.role == ColumnRole.INSTANCE:
        remarks.append(_example_of_name(table))
    elif column.role in _HEADINGS["Instances"] and column.title.lower() != column.role:
        remarks.append(str(column.role))
    remark = ", ".join(filter(None, remarks))
    return f"{column.shown} ({remark})" if remark else column.shown


def _example_of_name(table: ResultTable) -> str:
    """A name such as tai20_5_3 could count from 0 or from 1, so say which."""
    for row in table.rows:
        if len(row.benchmarks) == 1 and row.benchmarks[0].family == "taillard":
            name = row.benchmarks[0].name
            return f"{row.instance} is {name}" if row.instance.lower() != name else ""
    return ""


def _method_of(finding: Finding) -> str:
    column = finding.column
    if column.statistic and not column.method:
        return f"{finding.claim.method} {column.title}".strip()
    if finding.row.statistic:
        return f"{finding.claim.method} {finding.row.statistic}".strip()
    return finding.claim.method


def _printed(finding: Finding) -> str:
    return f"{finding.claim.value:.{max(finding.claim.decimals, 0)}f}"


def _fields(finding: Finding) -> dict[str, object]:
    return {
        "Instance": finding.claim.instance,
        "Problem": finding.problem,
        "Method": _method_of(finding),
        "Run": finding.claim.replicate,
        "Claimed": f"{_printed(finding)}%" if finding.gap else finding.claim.value,
        "Verdict": finding.judgement.verdict,
        "Reason": finding.judgement.reason,
    }


def _is_too_large(finding: Finding) -> bool:
    if finding.gap or finding.problem.objective != "makespan":
        return False
    known = finding.members[0].known
    return known is not None and finding.printed.value > _FAR * known.upper
