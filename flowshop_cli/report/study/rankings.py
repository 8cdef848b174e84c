"""The tables of ranks, wins and tests."""

from string import ascii_lowercase

from flowshop_cli.model.wording import plural
from flowshop_cli.report.study import captions
from flowshop_cli.report.study.scores import Scores
from flowshop_cli.report.study.significance import LEVEL, Ranking
from flowshop_cli.report.table import Cell, Column, Table, cells, number

GROUPS = f"The tests do not separate the methods of one group at the {LEVEL:.0%} level."


def mean_ranks(scores: Scores, ranking: Ranking) -> Table:
    groups, rows = ranking.groups, []
    for method in ranking.order:
        label = scores.labels[method]
        names = " ".join(group_name(at) for at, group in enumerate(groups) if method in group)
        measures = ranking.mean_ranks[method], scores.mean_gap(scores.instances, label)
        rows.append([Cell(label), *(number(value, 2) for value in measures), Cell(names)])
    return Table(
        f"Mean rank by {captions.objective_name(scores)}",
        [
            Column("Method", numeric=False),
            Column("Rank"),
            Column("Gap %"),
            Column("Groups", numeric=False),
        ],
        rows,
        [friedman_note(scores, ranking), GROUPS, *captions.basis(scores)],
        name="ranks",
    )


def wins_and_losses(scores: Scores, ranking: Ranking) -> Table:
    rows = [
        [
            *cells(scores.labels[pair.first], scores.labels[pair.second]),
            *cells(pair.wins, pair.ties, pair.losses),
            _p_value(pair.p),
            _p_value(pair.holm)._replace(bold=pair.differ),
            Cell("yes" if pair.differ else "no"),
        ]
        for pair in ranking.pairs
    ]
    measures = map(Column, ("Wins", "Ties", "Losses", "p", "Holm p"))
    measure = "relative deviation indices" if ranking.by_range else "mean gaps"
    method = (
        "Wins, ties and losses compare each instance's means. p is from Wilcoxon's two-sided"
        f" signed-rank test on the instances' {measure}, with Holm's correction for"
        f" {plural(len(rows), 'pair')}. Two methods differ if that is below {LEVEL}"
        + ", and Friedman's p is too" * bool(ranking.friedman)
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
        [method, *captions.basis(scores)],
        key_columns=8,
        name="pairs",
    )


def friedman_note(scores: Scores, ranking: Ranking) -> str:
    if ranking.friedman is None:
        return "Friedman's test needs three methods, so Wilcoxon's alone decides."
    (statistic, p), instances = ranking.friedman, plural(len(scores.instances), "instance")
    return (
        f"Friedman's test on {instances}: chi-square {statistic:.2f}"
        f" with {len(scores.labels) - 1} degrees of freedom, p {'= ' * (p > 0)}{_p_value(p).text}."
    )


def group_name(index: int) -> str:
    laps, letter = divmod(index, len(ascii_lowercase))
    return ascii_lowercase[letter] + str(laps or "")


def _p_value(p: float) -> Cell:
    text = f"{p:.4f}" if p >= 0.0001 else f"{p:.1e}" if p else "< 1e-300"
    return Cell(text, number=p)
