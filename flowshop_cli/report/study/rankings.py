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
    groups, rows = ranking.groups, []
    for method in ranking.order:
        label = scores.labels[method]
        names = " ".join(group_name(at) for at, group in enumerate(groups) if method in group)
        measures = ranking.mean_ranks[method], scores.measure.mean(scores.instances, label)
        rows.append([Cell(scores.title(label)), *(number(one, 2) for one in measures), Cell(names)])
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
    measure = "mean gaps" if scores.measure.is_gap else "relative deviation indices"
    approximate = not all(pair.exact for pair in ranking.pairs)
    method = (
        "Wins, ties and losses compare each instance's means. p is from Wilcoxon's two-sided"
        f" signed-rank test on the instances' {measure}, with Holm's correction for"
        f" {plural(len(rows), 'pair')}. Two methods differ if that is below {LEVEL}"
        + ", and Friedman's p is too" * bool(ranking.friedman)
        + ". Ties are dropped, and p is exact"
        + f" for up to {MOST_FOR_EXACT} wins and losses, and normally approximated for more"
        * approximate
        + "."
    )
    return Table(
        f"Wins, ties and losses by {captions.objective_name(scores)}",
        [
            Column("Method", numeric=False),
            Column("Against", numeric=False),
            *measures,
            Column("Differ", numeric=False),
        ],
        rows,
        [method, *cautions.about_sample(scores), *captions.basis(scores)],
        key_columns=8,
        name="pairs",
        problem=scores.tag,
    )


def friedman_note(scores: Scores, ranking: Ranking) -> str:
    if ranking.friedman is None:
        return "Friedman's test needs three methods, so Wilcoxon's alone decides."
    (statistic, p), instances = ranking.friedman, plural(len(scores.instances), "instance")
    too_few = (
        f" With {plural(ranking.informative, 'instance')} on which the methods differ, the sample"
        " is too small for the chi-square approximation: take that p as a rough guide."
    )
    return (
        f"Friedman's test on {instances}: chi-square {statistic:.2f}"
        f" with {len(scores.labels) - 1} degrees of freedom, p {'= ' * (p > 0)}{_p_value(p).text}."
        + too_few
        * (ranking.informative <= MOST_TOO_FEW_FOR_FRIEDMAN)
    )


def group_name(index: int) -> str:
    laps, letter = divmod(index, len(ascii_lowercase))
    return ascii_lowercase[letter] + str(laps or "")


def _p_value(p: float) -> Cell:
    text = f"{p:.4f}" if p >= 0.0001 else f"{p:.1e}" if p else "< 1e-300"
    return Cell(text, number=p)
