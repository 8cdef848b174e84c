"""Warnings that numbers which read well may not be what they were taken for."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from flowshop_cli.formats.labels import is_rate, is_unit, kind_of, place_in_series, unit_of
from flowshop_cli.formats.table import patterns
from flowshop_cli.formats.table.fields import Field, ask_if_machine
from flowshop_cli.formats.table.grid import Grid
from flowshop_cli.formats.table.patterns import Floats
from flowshop_cli.formats.table.totals import PARALLEL
from flowshop_cli.formats.table.treatment import advice, treated
from flowshop_cli.model.instance import Instance
from flowshop_cli.vocabulary import IN_BRACKETS, mentions, normalised
from flowshop_cli.wording import quote, some

ROUTING = (
    "each row is an order of the machines, so these may be the routes of a job shop, not times."
)

_FAR_BEYOND = 20
_MOST_DOUBTS = 6
_SAMPLE = 100
_LONGEST_UNIT = 3  # letters


class _Oddity(NamedTuple):
    """Why a machine's column may be something else, and which roles it may have instead."""

    column: int
    why: str
    roles: tuple[str, ...] = ("ignore",)


def doubts_about_jobs(jobs: Grid, times: Floats, labels: list[str], said: list[bool]) -> list[str]:
    """`said` tells for each row whether the user has called it a job. A grand total is asked."""
    reasons: dict[int, str] = {}
    for row, kind, is_grand_total in patterns.summaries(times):
        if is_grand_total and not (said[row] or kind_of(labels[row])):
            doubt = "these times are the sums of the others, so they may be totals and not a job"
            question = jobs.ask_role(doubt, jobs.row_key(row), ["ignore", "times"], row=row)
            question.when_stored = treated(jobs.row_key(row), "times")
            raise question
        reasons[row] = f"it is the {kind} of other rows"
    for row in patterns.small_counts(times):
        reasons.setdefault(row, f"its numbers are small{PARALLEL}")
    # A label that counts, such as J7, speaks for a job more than its numbers speak against one.
    reasons = {
        row: why
        for row, why in reasons.items()
        if not (kind_of(labels[row]) or labels[row].isdecimal())
    }
    for row, usual in patterns.odd_labels(labels):
        reasons.setdefault(row, f"it is not named like {quote(usual)} and the others")
    for row in patterns.interval_rows(times, labels):
        reasons.setdefault(row, "with its neighbour it may give a period, which is not modelled")
    doubts = []
    for row in [row for row in reasons if not said[row]][:_MOST_DOUBTS]:
        label = labels[row] if labels.count(labels[row]) == 1 else ""
        line = Field(row, label, label or jobs.row_key(row), None)
        choice = advice(line.key, "ignore", "times")
        doubts.append(
            f"{line.shown} was read as a job, but {reasons[row]}. Say which with {choice}."
        )
    return doubts


def doubts_about_machines(jobs: Grid, times: Floats, machines: list[Field]) -> list[str]:
    """A column that is the total of all before it is asked about instead."""
    if patterns.is_routing(times):
        return [] if all(machine.said for machine in machines) else [ROUTING]
    oddities = [
        oddity
        for oddity in (*_odd_titles(machines), *_odd_numbers(jobs, times, machines))
        if not _is_sure(machines[oddity.column])
    ]
    for column, earlier in patterns.twin_columns(times, [machine.title for machine in machines]):
        why = (
            f"it has the times of {machines[earlier].shown}. They may be parallel machines of one"
            " stage, and flowshop solves for one at each"
        )
        if not machines[column].said:
            oddities.append(_Oddity(column, why))
    doubts: dict[int, str] = {}
    for column, why, roles in oddities:
        machine = machines[column]
        choice = advice(machine.key, *roles, "times")
        doubt = f"{machine.shown} was read as a machine, but {why}. Say which with {choice}."
        doubts.setdefault(column, doubt)
    return list(doubts.values())[:_MOST_DOUBTS]


def doubts_about_instance(instance: Instance) -> Iterator[str]:
    titles = instance.machine_names or ()
    places = [place_in_series(title) for title in titles]
    if min(places, default=0) >= 0 and places != sorted(places):
        yield f"jobs pass the machines in the file's order: {some(titles)}."
    ids = instance.job_names or ()
    if set(ids) == set(map(str, range(1, instance.jobs + 1))):
        yield (
            "its ids are not in order. Numbers in a sequence count the jobs in file order, unless"
            " you give it --by-id."
        )
    earliest = 0 if instance.due is None or instance.calendar else instance.due.min()
    if earliest > _FAR_BEYOND * instance.horizon > 0:
        yield "its due dates lie far beyond any order's end. They must be times from the start."


def doubts_about_texts(jobs: Grid, unused: list[Field], machines: list[Field]) -> Iterator[str]:
    """Warns of columns that are not used, but say that the numbers are not alike."""
    titles = {normalised(machine.title) for machine in machines[:_SAMPLE]} - {""}
    for field in (field for field in unused if not field.said):
        texts = list(dict.fromkeys(filter(None, jobs.column(field.column))))[:_SAMPLE]
        units = set(map(unit_of, texts))
        if len(units) > 1 and None not in units and all(map(is_unit, texts)):
            yield f"{field.shown} has different units, which are not applied. Convert all to one."
        routes = ([word for word in normalised(text).split() if word in titles] for text in texts)
        moves = {pair for route in routes for pair in combinations(route, 2)}
        if any(move[::-1] in moves for move in moves if move[0] != move[1]):
            yield f"{field.shown} has the machines in different orders, so this may be a job shop."


def doubts_about_units(machines: list[Field]) -> Iterator[str]:
    """Warns if every title ends in a short remark, as unknown units do, and the remarks differ."""
    remarks = [IN_BRACKETS.findall(machine.title[-20:])[-1:] for machine in machines[:_SAMPLE]]
    units = {remark.strip() for found in remarks for remark in found}
    longest = _LONGEST_UNIT if len(remarks) == 2 else 3 * _LONGEST_UNIT  # if one of them repeats
    are_like_units = all(unit.isalpha() and len(unit) <= longest for unit in units)
    if all(remarks) and are_like_units and len(units) == 2 and None in map(unit_of, units):
        first, second = map(quote, sorted(units))
        yield f"its titles may give the units {first} and {second}. Convert all times to one unit."


def doubts_about_precedence(
    jobs: Grid, fields: list[Field], times: Floats, job_names: list[str] | None
) -> Iterator[str]:
    """Looks at the unused columns, and at a machine that alone has times of 0."""
    machines = [field for field in fields if field.role == "times"]
    with_zeros = [field for field, own in zip(machines, times.T, strict=True) if not own.all()]
    candidates = [field for field in fields if field.role == "ignore"]
    if len(with_zeros) == 1 < len(machines) and not _is_sure(with_zeros[0]):
        candidates += with_zeros
    for field in candidates:
        if mentions(field.title, "no_machine"):
            continue
        if patterns.names_other_jobs(jobs.column(field.column), job_names):
            way_out = f" If it is no machine, use {advice(field.key, 'ignore')}."
            yield f"{field.shown} {patterns.PRECEDENCE}.{way_out if field in machines else ''}"


def _is_sure(machine: Field) -> bool:
    return machine.said or machine.title.isdigit() or kind_of(machine.title) == "machines"


def _odd_titles(machines: list[Field]) -> Iterator[_Oddity]:
    untitled = sum(not machine.title for machine in machines)
    for column, machine in enumerate(machines):
        if is_rate(machine.title):
            yield _Oddity(column, "may be a rate, which has to be converted to a time")
        if mentions(machine.title, "delay"):
            why = "may be a delay. A machine takes one job at a time, and flowshop has no delays"
            yield _Oddity(column, f"{why} that jobs share")
        if machine.title and 2 * untitled >= len(machines):
            yield _Oddity(column, "it has a title, unlike the others", ("ignore", "due", "weight"))


def _odd_numbers(jobs: Grid, times: Floats, machines: list[Field]) -> Iterator[_Oddity]:
    for column, kind, is_grand_total in patterns.summaries(times.T):
        machine = machines[column]
        if is_grand_total and not _is_sure(machine):
            question = ask_if_machine(jobs, machine, "is the sum of the times before it", False)
            question.when_stored = treated(machine.key, "times")
            raise question
        yield _Oddity(column, f"it is the {kind} of other columns")
    for column in patterns.rankings(times):
        yield _Oddity(column, "it numbers the jobs in some order", ("ignore", "names", "weight"))
    for column, is_larger in patterns.out_of_scale(times):
        if is_larger:
            why = "its numbers are far larger than the rest"
            yield _Oddity(column, why, ("ignore", "due", "quantity"))
        else:
            why = "its numbers are far smaller than the rest"
            yield _Oddity(column, why, ("ignore", "weight", "quantity"))
    for column in patterns.round_numbers(times):
        yield _Oddity(column, "its numbers are all round", ("ignore", "quantity", "due"))
