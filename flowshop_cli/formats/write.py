"""Instances as text."""

from collections.abc import Iterable

from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers, as_decimal

WRITTEN_LAYOUTS = ("orlib", "taillard", "matrix")


def to_text(instance: Instance, layout: str = "orlib") -> str:
    """The instance in a layout that `read` reads. Only `matrix` leaves a square ambiguous."""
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
    return "\n".join(lines) + "\n"


def _in_user_units(values: Integers, scale: int) -> list[list[str]]:
    if scale == 1:
        return [list(map(str, row)) for row in values.tolist()]
    return [[f"{as_decimal(value, scale):f}" for value in row] for row in values.tolist()]


def _aligned(rows: Iterable[Iterable[str]]) -> list[str]:
    table = [list(row) for row in rows]
    width = max(len(word) for row in table for word in row)
    return [" ".join(word.rjust(width) for word in row) for row in table]
