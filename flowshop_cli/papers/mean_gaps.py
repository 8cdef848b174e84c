"""Gupta and Chauhan's (2015) Table 5 and their count of wins, against their own bounds."""

from statistics import fmean

from flowshop_cli.catalog.index import entries, read_table
from flowshop_cli.experiment.config import SHIPPED_CONFIGS
from flowshop_cli.model.numbers import Number
from flowshop_cli.papers.audit import Finding
from flowshop_cli.papers.published import DATA
from flowshop_cli.report.table import Cell, Column, Table, rounded

PAPER_WITH_MEAN_GAPS = "gupta-chauhan-2015"
_OWN_METHOD = "gupta-chauhan"
_PRINTED_WINS = 74
# The paper averages gaps that it has rounded, and prints some with one decimal.
_ROUNDING = 0.015

Makespans = dict[str, dict[str, Number]]  # by instance and method


def mean_gap_table(findings: list[Finding]) -> Table:
    printed: Makespans = {}
    ours: Makespans = {}
    for number, value, *_ in findings:
        printed.setdefault(number.instance, {})[number.method] = number.value
        ours.setdefault(number.instance, {})[number.method] = value or 0
    table5 = read_table(DATA / f"{PAPER_WITH_MEAN_GAPS}-table5.csv")
    methods, our_gaps = list(table5[0])[1:], mean_gaps(ours)
    columns, rows = [Column("Size", numeric=False)], [[Cell(row["size"])] for row in table5]
    for method in methods:
        columns += [Column(method), Column("ours ", attached=True)]
        for row, theirs in zip(rows, table5, strict=True):
            gap = our_gaps[theirs["size"], method]
            differs = abs(gap - float(theirs[method])) > _ROUNDING
            row += [Cell(theirs[method]), Cell(rounded(gap) + ("*" if differs else " "), differs)]
    overall = ", ".join(rounded(mean_gaps(printed)["All", method]) for method in methods)
    notes = [
        f"* differs. The paper's own makespans give the overall gaps {overall}.",
        f"Its method is best or tied on {_PRINTED_WINS} of 120, it says: {wins(printed)} by its"
        f" makespans, {wins(ours)} by ours.",
    ]
    title = f"{PAPER_WITH_MEAN_GAPS}, Table 5: printed and our mean gaps to its bounds, %"
    return Table(title, columns, rows, notes, has_total=True)


def mean_gaps(makespans: Makespans) -> dict[tuple[str, str], float]:
    """By size, or "All", and method."""
    gaps: dict[tuple[str, str], list[float]] = {}
    for row in read_table(SHIPPED_CONFIGS / f"{PAPER_WITH_MEAN_GAPS}-bounds.csv"):
        entry = entries()[row["instance"]]
        for method, makespan in makespans[entry.name].items():
            for group in entry.size, "All":
                gaps.setdefault((group, method), []).append(
                    100 * (makespan / int(row["upper"]) - 1)
                )
    return {key: fmean(values) for key, values in gaps.items()}


def wins(makespans: Makespans) -> int:
    return sum(row[_OWN_METHOD] == min(row.values()) for row in makespans.values())
