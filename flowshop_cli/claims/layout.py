"""Which columns of a table hold what."""

from collections.abc import Collection
from typing import NamedTuple

from flowshop_cli.claims import titles
from flowshop_cli.claims.blocks import Block
from flowshop_cli.claims.numbers import number_in
from flowshop_cli.model.wording import quote


class Series(NamedTuple):
    """A column of values."""

    column: int
    method: str  # empty in a long table
    sequences: int | None


class Layout(NamedTuple):
    series: list[Series]
    columns: dict[str, int]  # of the roles that hold for a whole row
    left_out: list[str]


def layout_of(block: Block, named: Collection[str] = ()) -> Layout:
    """`named` are methods for sure, whatever their titles look like."""
    header, body = block.header, block.body
    columns = {
        role: found[0]
        for role in ("method", "replicate", "objective", "shop", "status")
        if (found := titles.column_of(role, header))
    }
    values = [at for at in titles.column_of("value", header) if not titles.is_no_method(header[at])]
    if "objective" in columns and body.numeric[:, columns["objective"]].any():
        values = values or [columns["objective"]]
        del columns["objective"]
    others = [at for at in range(len(header)) if at != block.names and at not in columns.values()]
    methods = [at for at in others if header[at] in named or _is_method(block, at)]
    if "method" in columns or _names_no_method(header, values, methods):
        return Layout([_only_series(block, values)], columns, [])
    series = [
        Series(at, header[at] if header[at] in named else titles.method_in(header[at]), None)
        for at in methods
    ]
    series = [one._replace(sequences=_sequences_of(one, series, header)) for one in series]
    used = {at for one in series for at in (one.column, one.sequences)}
    # What our own table of instances has beside the values needs no word.
    if header[1:3] == ["Size", "Best"]:
        used |= {1, 2, *(at for at, title in enumerate(header) if title.endswith("gap %"))}
    return Layout(series, columns, [header[at] for at in others if header[at] and at not in used])


def _names_no_method(header: list[str], values: list[int], methods: list[int]) -> bool:
    """Beside other numbers, `Makespan` may also be what the methods are compared with."""
    if len(values) != 1 or titles.method_in(title := header[values[0]]) != title:
        return False
    has_sequence = [titles.sequence_of(one) for one in header].count("") == 1
    return title.lower() == "value" or methods == values or has_sequence


def _only_series(block: Block, values: list[int]) -> Series:
    header = block.header
    values = values or [
        at for at, title in enumerate(header) if titles.is_best(title) or titles.is_statistic(title)
    ]
    if len(values) != 1:
        found = " and ".join(quote(header[at]) for at in values)
        raise block.body.error(
            f"{found} may each hold the values. Call one of them 'value'."
            if values
            else "expected a column 'value' beside those of the instance and the method"
        )
    return Series(values[0], "", next(iter(titles.column_of("sequence", header)), None))


def _is_method(block: Block, column: int) -> bool:
    title, body = block.header[column], block.body
    if not title or titles.has_role(title) or titles.sequence_of(title) is not None:
        return False
    # Beside a mean, `Best` is the best run. Alone, it is the best known.
    is_best_run = titles.is_best(title) and any(map(titles.is_statistic, block.header))
    if titles.is_no_method(title) and not is_best_run:
        return False
    return any(number_in(body, row, column) for row in range(body.height))


def _sequences_of(one: Series, series: list[Series], header: list[str]) -> int | None:
    owners = [titles.sequence_of(title) for title in header]
    for at, owner in enumerate(owners):
        if owner and owner.casefold() == one.method.casefold():
            return at
    # One `Sequence` beside several methods may be of any of them.
    bare = [at for at, owner in enumerate(owners) if owner == ""]
    return bare[series.index(one)] if len(bare) == len(series) else None
