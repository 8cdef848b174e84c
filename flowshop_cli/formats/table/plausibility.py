"""Signs that numbers which read well are not what they were taken for."""

from collections.abc import Iterator
from itertools import combinations, islice

from flowshop_cli.formats.labels import (
    is_rate,
    is_unit,
    kind_of,
    place_in_series,
    unit_of,
)
from flowshop_cli.formats.options import Role
from flowshop_cli.formats.questions import Doubt
from flowshop_cli.formats.table import patterns
from flowshop_cli.formats.table.fields import Field, ask
from flowshop_cli.formats.table.grid import Grid
from flowshop_cli.formats.table.patterns import Floats
from flowshop_cli.formats.table.totals import PARALLEL
from flowshop_cli.formats.table.treatment import guessed
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.wording import some
from flowshop_cli.vocabulary import mentions, normalised

ROUTING = (
    "each row is an order of the machines, so these may be the routes of a job shop, not times."
)

_FAR_BEYOND, _MOST_DOUBTS, _SAMPLE = 20, 6, 100


def refuse_outsized(body: Grid, times: Floats, machines: list[Field]) -> None:
    """Due dates under a title that is not known as such."""
    for index in (0, len(machines) - 1) if min(times.shape) > 2 else ():
        field = machines[index]
        unsure = len(field.title) > 1 and not (
            _is_sure(field) or mentions(field.title, "operation")
        )
        if unsure and (2 * times[:, index] >= times.sum(axis=1)).mean() > 0.7:
            raise ask(body, field, "is larger than all other times together", "due")


def one_unit(body: Grid, fields: list[Field], row_of_units: list[str] | None) -> str | None:
    """That the titles state, if they do."""
    seen: dict[str, Field] = {}
    for field in fields:
        unit = unit_of(row_of_units[field.column] if row_of_units else "")
        if unit := unit or (unit_of(field.title) if len(field.title) > 1 else None):
            seen.setdefault(unit, field)
    if len(seen) > 1:
        both = " and ".join(f"{field.shown} is in {unit}" for unit, field in list(seen.items())[:2])
        raise body.error(f"{both}. Convert all times to one unit.")
    return next(iter(seen), None)


def doubts_about_labels(instance: Instance) -> Iterator[str]:
    titles = instance.machine_names or ()
    places = [place_in_series(title) for title in titles]
    if all(map(kind_of, titles)) and min(places, default=0) >= 0 and places != sorted(places):
        yield f"jobs pass the machines in the file's order: {some(titles)}."
    ids, numbers = instance.job_names or (), tuple(map(str, range(1, instance.jobs + 1)))
    if set(ids) == set(numbers) and ids != numbers:
        yield (
            "its ids are not in order. Numbers in a sequence count the jobs in file order, unless"
            " you give it --by-id."
        )
    earliest = 0 if instance.due is None or instance.calendar else instance.due.min()
    if earliest > _FAR_BEYOND * instance.horizon > 0:
        yield "its due dates lie far beyond any order's end. They must be times from the start."


def doubts_about_texts(body: Grid, fields: list[Field], machines: list[Field]) -> Iterator[str]:
    """Columns that are not used, but say that the numbers are not alike."""
    titles = {normalised(one.title) for one in machines[:_SAMPLE]} - {""}
    for field in (one for one in fields if not one.said):
        texts = list(dict.fromkeys(filter(None, body.column(field.column))))[:_SAMPLE]
        if (
            len(units := set(map(unit_of, texts))) > 1
            and None not in units
            and all(map(is_unit, texts))
        ):
            yield f"{field.shown} has different units, which are not applied. Convert all to one."
        routes = ([word for word in normalised(text).split() if word in titles] for text in texts)
        moves = {pair for route in routes for pair in combinations(route, 2)}
        if any(move[::-1] in moves for move in moves if move[0] != move[1]):
            yield f"{field.shown} has the machines in different orders, so this may be a job shop."


def doubts_about_numbers(
    body: Grid, times: Floats, machines: list[Field], jobs: list[tuple[str, bool]]
) -> list[Doubt]:
    """`jobs` has each one's label, and whether the user has said that it is a job."""
    if patterns.is_routing(times):
        return [Doubt(ROUTING)] * (not all(field.said for field in machines))
    doubts: dict[str, Doubt] = {}
    for row, why, likely in _odd_rows(times):
        label, said = jobs[row]
        if not (said or kind_of(label) or label.isdecimal()):
            label = label if jobs.count(jobs[row]) == 1 else ""
            line = Field(row, label, label or body.row_key(row), None)
            what = f"{line.shown} was read as a job, but {why}."
            doubts.setdefault(line.key, guessed(what, line.key, "ignore", "times", likely=likely))
    for column, why, roles in _odd_columns(times, machines):
        if not _is_sure(field := machines[column]):
            what, likely = f"{field.shown} was read as a machine, but {why}.", "of other" in why
            doubts.setdefault(field.key, guessed(what, field.key, *roles, "times", likely=likely))
    return list(islice(doubts.values(), _MOST_DOUBTS))


def _is_sure(field: Field) -> bool:
    return field.said or field.title.isdigit() or kind_of(field.title) == "machines"


def _odd_rows(times: Floats) -> Iterator[tuple[int, str, bool]]:
    for row, what in patterns.summaries(times):
        yield row, f"it is the {what} of other rows", True
    for row in patterns.small_counts(times):
        yield row, f"its numbers are small{PARALLEL}", False


def _odd_columns(
    times: Floats, machines: list[Field]
) -> Iterator[tuple[int, str, tuple[Role, ...]]]:
    known = [mentions(field.title, "operation") for field in machines]
    for column, field in enumerate(machines):
        if is_rate(field.title):
            yield column, "may be a rate, which has to be converted to a time", ("ignore",)
        if mentions(field.title, "delay"):
            why = (
                "may be a delay. A machine takes one job at a time, and flowshop has no delays"
                " that jobs share"
            )
            yield column, why, ("ignore",)
    for column, what in patterns.summaries(times.T):
        yield column, f"it is the {what} of other columns", ("ignore",)
    for column in patterns.rankings(times):
        yield column, "it numbers the jobs in some order", ("ignore", "names", "weight")
    for column, larger in patterns.out_of_scale(times):
        if not known[column]:
            roles: tuple[Role, ...] = ("due", "quantity") if larger else ("weight", "quantity")
            yield (
                column,
                f"its numbers are far {'larger' if larger else 'smaller'} than the rest",
                ("ignore", *roles),
            )
    for column in patterns.round_numbers(times):
        if not known[column]:
            yield column, "its numbers are all round", ("ignore", "quantity", "due")
    counted = [kind_of(field.title) == "machines" for field in machines]
    for column in range(len(machines)) if 2 * sum(counted) > len(machines) > 2 else ():
        if not known[column]:
            yield column, "it is not named like the others", ("ignore",)
    if len(known) > 2 and all(known[:-1]) and not known[-1]:
        yield len(known) - 1, "its title is no operation like the others", ("ignore", "due")
