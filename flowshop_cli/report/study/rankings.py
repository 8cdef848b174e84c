"""The tables of ranks, wins and tests."""

from string import ascii_lowercase

from flowshop_cli.report.study import captions, cautions
from flowshop_cli.report.study.scores import Scores
from flowshop_cli.report.study.significance import (
    LEVEL,
    MOST_FOR_EXACT,
    MOST_TOO_FEW_FOR_FRIEDMAN,
    Ranking,
)
from flowshop_cli.report.table import Cell, Column, Table, cells, number
from flowshop_cli.wording import plural

GROUPS = f"The tests do not separate the methods of one group at the {LEVEL:.0%} level."


def mean_ranks(scores: Scores, ranking: Ranking) -> Table:
    groups = ranking.groups
    rows = []
    for method in ranking.order:
        label = scores.labels[method]
        names = " ".join(group_name(index) for index, group in enumerate(groups) if method in group)
        rank = number(ranking.mean_ranks[method], 2)
        mean = number(scores.measure.mean(scores.instances, label), 2)
        rows.append([Cell(scores.title(label)), rank, mean, Cell(names)])
    return Table(
        f"Mean rank by {captions.objective_name(scores)}",
        [
            Column("Method", numeric=False),
            Column("Rank"),
            Column("Gap %" if scores.measure.is_gap else "RDI %"),
            Column("Groups", numeric=False),
        ],
        rows,
        [
            friedman_note(scores, ranking),
            GROUPS,
            *cautions.about_sample(scores),
            *captions.basis(scores),
        ],
        name="ranks",
        problem=scores.tag,
    )


def wins_and_losses(scores: Scores, ranking: Ranking) -> Table:
    rows = [
        [
            *cells(scores.titles[pair.first], scores.titles[pair.second]),
            *cells(pair.wins, pair.ties, pair.losses),
            _p_value(pair.p),
            _p_value(pair.holm)._replace(bold=pair.differ),
            Cell("yes" if pair.differ else "no"),
        ]
        for pair in ranking.pairs
    ]
    measures = map(Column, ("Wins", "Ties", "Losses", "p", "Holm p"))
    return Table(
        f"Wins, ties and losses by {captions.objective_name(scores)}",
        [
            Column("Method", numeric=False),
            Column("Against", numeric=False),
            *measures,
            Column("Differ", numeric=False),
        ],
        rows,
        [_pairs_note(scores, ranking), *cautions.about_sample(scores), *captions.basis(scores)],
        key_columns=8,
        name="pairs",
        problem=scores.tag,
    )


def friedman_note(scores: Scores, ranking: Ranking) -> str:
    if ranking.friedman is None:
        return "Friedman's test needs three methods, so Wilcoxon's alone decides."
    statistic, p = ranking.friedman
    shown_p = f"= {_p_value(p).text}" if p > 0 else _p_value(p).text
    note = (
        f"Friedman's test on {plural(len(scores.instances), 'instance')}: chi-square"
        f" {statistic:.2f} with {len(scores.labels) - 1} degrees of freedom, p {shown_p}."
    )
    if ranking.informative <= MOST_TOO_FEW_FOR_FRIEDMAN:
        note += (
            f" With {plural(ranking.informative, 'instance')} on which the methods differ, the"
            " sample is too small for the chi-square approximation: take that p as a rough guide."
        )
    return note


def _pairs_note(scores: Scores, ranking: Ranking) -> str:
    measure = "mean gaps" if scores.measure.is_gap else "relative deviation indices"
    note = (
        "Wins, ties and losses compare each instance's means. p is from Wilcoxon's two-sided"
        f" signed-rank test on the instances' {measure}, with Holm's correction for"
        f" {plural(len(ranking.pairs), 'pair')}. Two methods differ if that is below {LEVEL}"
    )
    if ranking.friedman:
        note += ", and Friedman's p is too"
    note += ". Ties are dropped, and p is exact"
    if not all(pair.exact for pair in ranking.pairs):
        note += f" for up to {MOST_FOR_EXACT} wins and losses, and normally approximated for more"
    return note + "."


def group_name(index: int) -> str:
    """Returns a to z, and then a1 to z1 and so on."""
    laps, letter = divmod(index, len(ascii_lowercase))
    return ascii_lowercase[letter] + str(laps or "")


def _p_value(p: float) -> Cell:
    if p == 0:  # too small for a float
        return Cell("< 1e-300", number=p)
    return Cell(f"{p:.4f}" if p >= 0.0001 else f"{p:.1e}", number=p)
