"""Signs that numbers which read well are not what they were taken for."""

from collections.abc import Iterator
from typing import Any

from numpy.typing import NDArray

from flowshop_cli.formats import vocabulary
from flowshop_cli.formats.table.fields import Field, ask
from flowshop_cli.formats.table.grid import Grid
from flowshop_cli.formats.table.treatment import advice
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.wording import some

_FAR_BEYOND = 20


def refuse_outsized(body: Grid, times: NDArray[Any], machines: list[Field]) -> None:
    """Due dates under a title that is not known as such."""
    for index, field in enumerate(machines):
        known = vocabulary.kind_of(field.title) or vocabulary.is_operation(field.title)
        unsure = len(field.title) > 1 and not (known or field.said or field.title.isdigit())
        if unsure and index in (0, len(machines) - 1) and _dwarfs_the_rest(times, index):
            raise ask(body, field, "is larger than all other times together")


def _dwarfs_the_rest(times: NDArray[Any], machine: int) -> bool:
    numbers = times.astype(float)
    larger = 2 * numbers[:, machine] >= numbers.sum(axis=1)
    return min(numbers.shape) > 2 and bool(larger.mean() > 0.7)


def refuse_mixed_units(body: Grid, fields: list[Field], row_of_units: list[str] | None) -> None:
    seen: dict[str, Field] = {}
    for field in fields:
        unit = vocabulary.unit_of(row_of_units[field.column] if row_of_units else "")
        if unit := unit or (vocabulary.unit_of(field.title) if len(field.title) > 1 else None):
            seen.setdefault(unit, field)
    if len(seen) > 1:
        both = " and ".join(f"{field.shown} is in {unit}" for unit, field in list(seen.items())[:2])
        raise body.error(f"{both}. Convert all times to one unit.")


def doubts(instance: Instance, machines: list[Field]) -> Iterator[str]:
    titles = instance.machine_names or ()
    places = [vocabulary.place_in_series(title) for title in titles]
    if (
        all(map(vocabulary.kind_of, titles))
        and min(places, default=0) >= 0
        and places != sorted(places)
    ):
        yield f"jobs pass the machines in the file's order: {some(titles)}."
    if set(instance.job_names or ()) == set(map(str, range(1, instance.jobs + 1))):
        yield "its ids are not in order. Numbers in a sequence count the jobs in file order."
    if instance.due is not None and instance.due.min() > _FAR_BEYOND * instance.horizon > 0:
        yield "its due dates lie far beyond any order's end. They must be times from the start."
    *others, last = machines
    known = sum(vocabulary.is_operation(one.title) for one in others)
    stranger = known == len(others) > 1 and not vocabulary.is_operation(last.title)
    if (stranger or (not last.title and _dwarfs_the_rest(instance.times, -1))) and not last.said:
        options = advice(last.key, "ignore", "due")
        yield f"{last.shown} was read as a machine. If it is none, use {options}."
