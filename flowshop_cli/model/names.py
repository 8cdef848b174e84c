"""The names that a user gives to jobs and machines."""

import re
from collections.abc import Iterable
from typing import Any

from flowshop_cli.model.errors import InputError


def checked_names(names: Iterable[object] | None, count: int, what: str) -> tuple[str, ...] | None:
    """None if they say no more than the numbers do."""
    if names is None:
        return None
    texts = tuple(map(str, names))
    if len(texts) != count:
        raise InputError(f"{count} {what}s need {count} names, not {len(texts)}")
    return None if texts == tuple(map(str, range(1, count + 1))) else texts


def refuse_other_columns(times: Any) -> None:
    """A DataFrame passes for an array, and its due dates would pass for a machine."""
    for title in getattr(times, "columns", ()):
        from flowshop_cli.vocabulary import pattern  # which most commands never need

        if re.search(rf"\b{pattern('not_times')}\b", str(title).lower().replace("_", " ")):
            raise InputError(
                f"Instance takes only times, and the column '{title}' may not be a machine."
                " load(frame) reads a DataFrame with names, dates and weights."
            )
