"""The checks of what a user gives to `Instance`: shapes, numbers and names."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from flowshop_cli.model.errors import InputError
from flowshop_cli.model.numbers import Exact, exact_array


def checked_times(times: ArrayLike) -> Exact:
    _refuse_other_columns(times)
    array = _as_array(times, "times")
    if array.ndim != 2 or array.size == 0:
        raise InputError(
            f"times need a row per job and a column per machine, but their shape is {array.shape}"
        )
    return exact_array(array, lambda at: f"the time of job {at[0] + 1} on machine {at[1] + 1}")


def checked_setups(setups: ArrayLike | None, machines: int, jobs: int) -> Exact | None:
    if setups is None:
        return None
    array = _with_shape(setups, (machines, jobs, jobs), "setups").copy()
    # No job follows itself, and files fill the diagonal as they please.
    array[:, range(jobs), range(jobs)] = 0
    return exact_array(
        array, lambda at: f"machine {at[0] + 1}'s setup from job {at[1] + 1} to {at[2] + 1}"
    )


# How an error names an entry, given what it is and the number of its row.
OF_JOB = "the {what} of job {number}"
OF_MACHINE = "machine {number}'s {what}"


def checked_numbers(
    values: ArrayLike | None,
    shape: tuple[int, ...],
    what: str,
    entry: str,
    missing: int | None = None,
) -> Exact | None:
    """Checks optional data with a row for each job or machine. `missing` may stand for none."""
    if values is None:
        return None
    array = _with_shape(values, shape, f"{what}s")
    return exact_array(array, lambda at: entry.format(what=what, number=at[0] + 1), missing)


def checked_names(names: Iterable[object] | None, count: int, what: str) -> tuple[str, ...] | None:
    """Returns the names as text, or None if they are only the numbers from 1."""
    if names is None:
        return None
    texts = tuple(map(str, names))
    if len(texts) != count:
        raise InputError(f"{count} {what}s need {count} names, not {len(texts)}")
    return None if texts == tuple(map(str, range(1, count + 1))) else texts


def _refuse_other_columns(times: Any) -> None:
    """Refuses a DataFrame whose due dates or weights would pass for a machine's times."""
    for title in getattr(times, "columns", ()):
        from flowshop_cli.vocabulary import pattern  # which most commands never need

        if re.search(rf"\b{pattern('not_times')}\b", str(title).lower().replace("_", " ")):
            raise InputError(
                f"Instance takes only times, and the column '{title}' may not be a machine."
                " load(frame) reads a DataFrame with names, dates and weights."
            )


def _with_shape(values: ArrayLike, shape: tuple[int, ...], what: str) -> NDArray[Any]:
    array = _as_array(values, what)
    if array.shape != shape:
        raise InputError(f"{what} need the shape {shape}, but theirs is {array.shape}")
    return array


def _as_array(values: ArrayLike, what: str) -> NDArray[Any]:
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"the rows of the {what} differ in length") from None
    # In a list that mixes them, NumPy would round large integers to floats.
    if array.dtype.kind in "fU" and isinstance(values, list | tuple):
        return np.array(values, object)
    return array
