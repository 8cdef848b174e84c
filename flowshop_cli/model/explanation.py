"""A step of a method's reasoning, for `--explain`."""

from typing import NamedTuple

from flowshop_cli.model.numbers import Number


class Explanation(NamedTuple):
    """A small table of a method's working.

    Times are in the user's units, and jobs are numbered from 1.
    """

    title: str
    columns: list[str]
    rows: list[list[Number | str]]
    decimals: int | None = None  # how many to show, or None for exact numbers
