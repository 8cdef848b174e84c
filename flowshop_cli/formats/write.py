"""Instances as text."""

from collections.abc import Iterable, Iterator

import numpy as np

from flowshop_cli.formats.text.sections import NONE
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers, as_decimal

WRITTEN_LAYOUTS = ("orlib", "taillard", "matrix")


def to_text(instance: Instance, layout: str = "orlib") -> str:
    """Writes a layout that `read.py` reads back. Only `matrix` leaves a square ambiguous."""
    size = f"{instance.jobs} {instance.machines}"
    times = _in_user_units(instance.times, instance.scale)
    if layout == "taillard":
        captions = ["number of jobs, number of machines :", size, "processing times :"]
        lines = captions + _aligned(zip(*times, strict=True))
    elif layout == "matrix":
        lines = [size, *_aligned(times)]
    else:
        paired = ([word for pair in enumerate(row) for word in map(str, pair)] for row in times)
        lines = [size, *_aligned(paired)]
    return "\n".join([*lines, *_setups(instance), *_openings(instance), *_dates(instance)]) + "\n"


def _setups(instance: Instance) -> Iterator[str]:
    if instance.setups is not None:
        yield "SSD"
        for machine, matrix in enumerate(instance.setups):
            yield f"M{machine}"
            yield from _aligned(_in_user_units(matrix, instance.scale))


def _openings(instance: Instance) -> Iterator[str]:
    for caption, numbers in ("First setups", instance.first_setups), ("Available", instance.ready):
        if numbers is not None:
            yield caption
            yield from _aligned(_in_user_units(np.atleast_2d(numbers), instance.scale))


def _dates(instance: Instance) -> Iterator[str]:
    given = instance.release, instance.due, instance.earliness_weights, instance.weights
    if any(column is not None for column in given):
        scales = (instance.scale,) * 2 + (instance.weight_scale,) * 2
        columns = (
            [str(NONE)] * instance.jobs
            if column is None
            else _in_user_units(np.where(column == NONE, NONE * scale, column)[None], scale)[0]
            for column, scale in zip(given, scales, strict=True)
        )
        yield "Reldue"
        yield from _aligned(zip(*columns, strict=True))


def _in_user_units(values: Integers, scale: int) -> list[list[str]]:
    if scale == 1:
        return [list(map(str, row)) for row in values.tolist()]
    return [[f"{as_decimal(value, scale):f}" for value in row] for row in values.tolist()]


def _aligned(rows: Iterable[Iterable[str]]) -> list[str]:
    table = [list(row) for row in rows]
    width = max(len(word) for row in table for word in row)
    return [" ".join(word.rjust(width) for word in row) for row in table]
