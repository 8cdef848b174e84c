"""Gupta and Chauhan's (2015) Table 5 and their count of wins, against their own bounds."""

from collections import defaultdict
from statistics import fmean

from flowshop_cli.catalog.index import entries, read_table
from flowshop_cli.experiment.config import SHIPPED_CONFIGS
from flowshop_cli.model.numbers import Number
from flowshop_cli.papers.five.published import PrintedMakespan
from flowshop_cli.papers.printed import DATA, Recomputed
from flowshop_cli.report.table import Cell, Column, Table, rounded

PAPER_WITH_MEAN_GAPS = "gupta-chauhan-2015"
_PROPOSED_METHOD = "gupta-chauhan"
_PRINTED_WINS = 74
# The paper averages gaps that it has rounded, and prints some with one decimal.
_ROUNDING = 0.015

MakespanGrid = dict[str, dict[str, Number]]  # by instance, then by method


def mean_gap_table(results: list[Recomputed[PrintedMakespan]]) -> Table:
    theirs: MakespanGrid = defaultdict(dict)
    ours: MakespanGrid = defaultdict(dict)
    for result in results:
        printed = result.printed
        theirs[printed.instance][printed.method] = printed.value
        ours[printed.instance][printed.method] = result.value or 0
    table5 = read_table(DATA / f"{PAPER_WITH_MEAN_GAPS}-table5.csv")
    methods = [title for title in table5[0] if title != "size"]
    columns = [Column("Size", numeric=False)]
    for method in methods:
        columns += [Column(method), Column("ours ", attached=True)]
    our_gaps = mean_gaps(ours)
    rows = []
    for printed_row in table5:
        size = printed_row["size"]
        row = [Cell(size)]
        for method in methods:
            row += _theirs_and_ours(printed_row[method], our_gaps[size, method])
        rows.append(row)
    their_gaps = mean_gaps(theirs)
    overall = ", ".join(rounded(their_gaps["All", method]) for method in methods)
    notes = [
        f"* differs. The paper's own makespans give the overall gaps {overall}.",
        f"Its method is best or tied on {_PRINTED_WINS} of 120, it says: {wins(theirs)} by its"
        f" makespans, {wins(ours)} by ours.",
    ]
    title = f"{PAPER_WITH_MEAN_GAPS}, Table 5: printed and our mean gaps to its bounds, %"
    return Table(title, columns, rows, notes, has_total=True)


def mean_gaps(makespans: MakespanGrid) -> dict[tuple[str, str], float]:
    """Returns the mean gaps to the paper's bounds, by size (or "All") and method."""
    gaps = defaultdict(list)
    for row in read_table(SHIPPED_CONFIGS / f"{PAPER_WITH_MEAN_GAPS}-bounds.csv"):
        entry = entries()[row["instance"]]
        for method, makespan in makespans[entry.name].items():
            gap = 100 * (makespan / int(row["upper"]) - 1)
            gaps[entry.size, method].append(gap)
            gaps["All", method].append(gap)
    return {key: fmean(values) for key, values in gaps.items()}


def wins(makespans: MakespanGrid) -> int:
    """Counts the instances on which the paper's method is best or tied."""
    return sum(row[_PROPOSED_METHOD] == min(row.values()) for row in makespans.values())


def _theirs_and_ours(printed_gap: str, our_gap: float) -> list[Cell]:
    differs = abs(our_gap - float(printed_gap)) > _ROUNDING
    mark = "*" if differs else " "
    return [Cell(printed_gap), Cell(rounded(our_gap) + mark, bold=differs)]
