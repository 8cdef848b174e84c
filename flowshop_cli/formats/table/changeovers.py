"""Setups from changeover matrices, whose row is the job before and whose column the job after."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flowshop_cli.formats import vocabulary
from flowshop_cli.formats.limits import check_setups
from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.reading import Reading, diagonal_as_first
from flowshop_cli.formats.table.fields import Field, names
from flowshop_cli.formats.table.grid import Grid
from flowshop_cli.formats.table.values import Values
from flowshop_cli.model.errors import InputError, unknown
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import exact_total
from flowshop_cli.model.wording import quote, some

_START = r"start|initial|first|none|empty|clean|idle|0"


class _Matrix(NamedTuple):
    caption: str
    between: NDArray[Any]  # by job
    first: NDArray[Any] | None


def with_changeovers(
    reading: Reading, grid_named: Callable[[str], Grid | None], options: ReadOptions
) -> Reading:
    instance, notes, doubts = reading.instance, [], []
    check_setups(instance.jobs, instance.machines, instance.name)
    chosen, table = dict[int, _Matrix](), reading.table
    for source in options.setups_from:
        machine, grid = _source(source, grid_named, instance)
        key, labels = _labels(grid, reading)
        if table and key in table.roles and table.roles[key] != "names":
            table = table._replace(roles=table.roles | {key: "family"})
        matrices = list(_matrices(grid, labels, reading, options))
        if len(set(labels or ())) in (0, instance.jobs):
            diagonals = np.array([one.between.diagonal() for one in matrices])
            used, doubt = diagonal_as_first(
                diagonals, np.array([one.between for one in matrices]), options
            )
            matrices = [
                one._replace(first=one.between.diagonal()) if used else one for one in matrices
            ]
            doubts += doubt
        assigned = _assigned(
            matrices, machine, source, instance, grid, alone=len(options.setups_from) == 1
        )
        for at in assigned.keys() & chosen.keys():
            raise grid.error(
                f"{quote(instance.machine_name(at))} has its setups already. Name each source's"
                " machine, as in --setups-from 'Saw=Sheet2'."
            )
        chosen |= assigned
        served = (
            "every machine"
            if len(assigned) == instance.machines
            else some(list(map(instance.machine_name, assigned)))
        )
        notes.append(
            f"setups of {served} from {quote(source.rpartition('/')[2])}, by {key}, from row to"
            " column"
        )
    return reading._replace(
        instance=instance.replaced(**_added(instance, chosen)),
        table=table,
        notes=(*reading.notes, *notes),
        doubts=(*reading.doubts, *dict.fromkeys(doubts)),
    )


def _source(
    source: str, grid_named: Callable[[str], Grid | None], instance: Instance
) -> tuple[int | None, Grid]:
    """Of `SHEET_OR_FILE` or `MACHINE=SHEET_OR_FILE`."""
    if grid := grid_named(source):
        return None, grid
    name, _, rest = source.partition("=")
    if not (grid := grid_named(rest) if rest else None):
        raise InputError(
            f"there is no sheet or file {quote(rest or source, 200)} to take setups from"
        )
    machines = [instance.machine_name(at).casefold() for at in range(instance.machines)]
    if name.casefold() not in machines:
        raise unknown("machine", name, map(instance.machine_name, range(instance.machines)))
    return machines.index(name.casefold()), grid


def _plain(text: str) -> str:
    return " ".join(text.casefold().split())


def _labels(grid: Grid, reading: Reading) -> tuple[str, list[str] | None]:
    """What the matrix goes by, and each job's label in it. None for bare numbers."""
    jobs, table = reading.instance.jobs, reading.table
    if grid.height % jobs == 0 and (grid.numeric | grid.blank).all() and grid.width <= jobs:
        return "the jobs' order", None
    keys = dict(table.groups if table else {})
    if not (table and table.by_family):
        keys["job number"] = [str(job) for job in range(1, jobs + 1)]
        keys["job"] = [f"j{job}" for job in range(1, jobs + 1)]
    rows = [set(map(_plain, grid.row(row))) for row in range(min(grid.height, 20))]
    lacking = {
        key: min((set(map(_plain, own)) - row for row in rows), key=len, default={""})
        for key, own in keys.items()
    }
    key = min(keys, key=lambda one: len(lacking[one]) / len(set(keys[one])))
    if lacking[key]:
        missing = some(
            [quote(one) for one in dict.fromkeys(keys[key]) if _plain(one) in lacking[key]], 4
        )
        raise grid.error(
            f"expected a matrix with every {key} above it and beside it, but its titles lack"
            f" {missing}"
        )
    return key, list(map(_plain, keys[key]))


def _matrices(
    grid: Grid, labels: list[str] | None, reading: Reading, options: ReadOptions
) -> Iterator[_Matrix]:
    """They stand one below the other."""
    jobs, unit = reading.instance.jobs, reading.table and reading.table.unit
    if labels is None:
        if grid.width < jobs:
            raise grid.error(f"expected {jobs} setups in each row, found {grid.width}", 0)
        for top in range(0, grid.height, jobs):
            yield _Matrix("", _numbers(grid.part(slice(top, top + jobs)), unit, options), None)
        return
    distinct = list(dict.fromkeys(labels))
    of_job = np.array([distinct.index(label) for label in labels])
    texts = [list(map(_plain, grid.row(row))) for row in range(grid.height)]
    headers = [row for row, own in enumerate(texts) if _is_header(own, distinct, grid, row)]
    if not headers:
        raise grid.error("expected a matrix with the same labels above it and beside it")
    for header, stop in zip(headers, [*headers[1:], grid.height], strict=True):
        side = int(grid.filled[header:stop].any(axis=0).argmax())
        # Aligned text has no cell over the labels.
        shift = int(
            texts[header][side] in distinct and texts[header].count(texts[header][side]) == 1
        )
        columns = [texts[header].index(label, side + 1 - shift) + shift for label in distinct]
        beside = [own[side] for own in texts[header + 1 : stop]]
        for label in distinct:
            if beside.count(label) != 1 or max(columns) >= grid.width:
                raise grid.error(
                    f"expected one full row for {quote(label)} under these titles", header
                )
        starts = [
            at
            for at, one in enumerate(beside)
            if one not in texts[header] and re.fullmatch(_START, vocabulary.words(one))
        ]
        rows = np.array([*map(beside.index, distinct), *starts[:1]]) + header + 1
        numbers = _numbers(grid.part(rows, np.array(columns)), unit, options)
        corner = "" if shift else grid.text(header, side)
        between = numbers[: len(distinct)]
        between = between.T if vocabulary.words(corner) == "to from" else between
        above = header - 1 if header and not grid.numeric[header - 1].sum() > 1 else header
        caption = " ".join([corner, *(grid.row(above) if above < header else ())])
        yield _Matrix(
            caption, between[np.ix_(of_job, of_job)], numbers[-1, of_job] if starts else None
        )


def _is_header(texts: list[str], labels: list[str], grid: Grid, row: int) -> bool:
    """A row of setups can hold the jobs' numbers, but then it begins with one too."""
    first = int(grid.filled[row].argmax())
    leads = (
        grid.numeric[row, first]
        and grid.filled[row].sum() > len(labels)
        and not (row and grid.filled[row - 1 :, :first].any())
        and row > 0
    )
    lone = len(labels) == 1 and grid.numeric[row].any() and not grid.numeric[row, first]
    return set(labels) <= set(texts) and not leads and not lone


def _numbers(grid: Grid, unit: str | None, options: ReadOptions) -> NDArray[Any]:
    """The diagonal may be blank."""
    blank = grid.blank & ~np.eye(grid.height, grid.width, dtype=bool)
    if blank.any() and not options.allow_blanks:
        message = "this setup is blank. Fill it in or, if it takes no time, use --allow-blanks."
        raise grid.question(message, {"allow_blanks": True}, *map(int, np.argwhere(blank)[0]))
    fields = [Field(at, "", grid.column_key(at), "setup", said=True) for at in range(grid.width)]
    return Values(grid, fields, replace(options, allow_blanks=True), unit, must_follow=True).of(
        fields
    )


def _assigned(
    matrices: list[_Matrix],
    machine: int | None,
    source: str,
    instance: Instance,
    grid: Grid,
    alone: bool,
) -> dict[int, _Matrix]:
    """By the user's word, by captions or the source's name, in turn, or one for all."""

    def named_in(text: str) -> int | None:
        titles = map(instance.machine_name, range(instance.machines))
        found = [
            at for at, title in enumerate(titles) if vocabulary.words(title) and names(text, title)
        ]
        return max(found, key=lambda at: len(instance.machine_name(at)), default=None)

    if machine is not None and len(matrices) == 1:
        return {machine: matrices[0]}
    captioned = [named_in(one.caption) for one in matrices]
    if len(matrices) == 1 and captioned == [None]:
        captioned = [None if alone else named_in(source.rpartition("/")[2])]
    if machine is None and None not in captioned and len(set(captioned)) == len(captioned):
        return {at: one for at, one in zip(captioned, matrices, strict=True) if at is not None}
    if machine is None and len(matrices) in (1, instance.machines):
        return {at: matrices[at % len(matrices)] for at in range(instance.machines)}
    raise grid.error(
        f"it is unclear whose these {len(matrices)} matrices are. Write its machine above each."
    )


def _added(instance: Instance, chosen: dict[int, _Matrix]) -> dict[str, Any]:
    """On top of any setups that the table itself has."""
    nothing = np.zeros((instance.jobs, instance.jobs), np.int64)
    matrices = [chosen.get(at, _Matrix("", nothing, None)) for at in range(instance.machines)]
    new = {
        "setups": np.stack([one.between for one in matrices]),
        "first_setups": np.stack(
            [nothing[0] if one.first is None else one.first for one in matrices]
        ),
    }
    old = {name: getattr(instance, name) for name in new}
    return {
        name: new[name] if steps is None else exact_total(new[name], instance.in_user_units(steps))
        for name, steps in old.items()
    }
