"""Giving an instance's machines the setups of changeover matrices."""

from collections.abc import Callable
from typing import Any

import numpy as np

from flowshop_cli.formats.labels import contains_name
from flowshop_cli.formats.limits import check_setups
from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.reading import Reading, diagonal_doubts
from flowshop_cli.formats.table.grid import Grid
from flowshop_cli.formats.table.matrices import Matrix, as_matrix, labels_in, matrices_in
from flowshop_cli.formats.table.units import with_usual_units
from flowshop_cli.model.errors import InputError, unknown
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import exact_total
from flowshop_cli.vocabulary import normalised
from flowshop_cli.wording import quote, some


def with_changeovers(
    reading: Reading, grid_named: Callable[[str], Grid | None], options: ReadOptions
) -> Reading:
    instance = reading.instance
    check_setups(instance.jobs, instance.machines, instance.name)
    chosen: dict[int, Matrix] = {}
    for source in options.setups_from:
        machine, grid = _source(source, grid_named, instance)
        grid = as_matrix(with_usual_units(grid)[0])
        key, labels = labels_in(grid, reading)
        matrices = list(matrices_in(grid, labels, reading, options))
        if reading.roles.get(key, "names") != "names":
            reading = reading.adding({key: "family"})
        elif len(set(labels or ())) in (0, instance.jobs):
            matrices = [_with_diagonal(matrix, options) for matrix in matrices]
        name = source.rpartition("/")[2]
        is_only_source = len(options.setups_from) == 1
        assigned = _assigned(matrices, machine, "" if is_only_source else name, instance, grid)
        for repeated in assigned.keys() & chosen.keys():
            raise grid.error(
                f"{quote(instance.machine_name(repeated))} has its setups already. Name each"
                " source's machine, as in --setups-from 'Saw=Sheet2'."
            )
        chosen |= assigned
        served = some(list(map(instance.machine_name, assigned)))
        served = "every machine" if len(assigned) == instance.machines else served
        note = f"setups of {served} from {quote(name)}, by {key}{_example(assigned, instance)}"
        doubts = [doubt for matrix in matrices for doubt in matrix.doubts]
        reading = reading.adding(notes=[note], doubts=doubts)
    return reading.with_data(**_added(instance, chosen))


def _example(assigned: dict[int, Matrix], instance: Instance) -> str:
    """Describes the longest setup, which shows in which direction the matrix was read."""
    machine, matrix = next(iter(assigned.items()))
    between = matrix.between * ~np.eye(instance.jobs, dtype=bool)
    before, after = divmod(int(between.argmax()), instance.jobs)
    jobs = f"from {instance.job_name(before)} to {instance.job_name(after)}"
    return f", as {float(between[before, after]):g} on {instance.machine_name(machine)} {jobs}"


def _with_diagonal(matrix: Matrix, options: ReadOptions) -> Matrix:
    first = matrix.between.diagonal() if options.diagonal == "first" else matrix.first
    doubts = diagonal_doubts(matrix.between[None], options)
    return matrix._replace(first=first, doubts=(*matrix.doubts, *doubts))


def _source(
    source: str, grid_named: Callable[[str], Grid | None], instance: Instance
) -> tuple[int | None, Grid]:
    """Returns the machine and the grid of `SHEET_OR_FILE` or `MACHINE=SHEET_OR_FILE`."""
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


def _assigned(
    matrices: list[Matrix],
    machine: int | None,
    source: str,
    instance: Instance,
    grid: Grid,
) -> dict[int, Matrix]:
    """Assigns matrices to machines: as the user says, by captions, in turn, or one to all."""

    def named_in(text: str) -> int | None:
        titles = map(instance.machine_name, range(instance.machines))
        found = [
            at
            for at, title in enumerate(titles)
            if normalised(title) and contains_name(text, title)
        ]
        return max(found, key=lambda at: len(instance.machine_name(at)), default=None)

    if machine is not None and len(matrices) == 1:
        return {machine: matrices[0]}
    captioned = [named_in(matrix.caption) for matrix in matrices]
    if len(matrices) == 1 and captioned == [None]:
        captioned = [named_in(source)]
    if machine is None and None not in captioned and len(set(captioned)) == len(captioned):
        return {
            at: matrix for at, matrix in zip(captioned, matrices, strict=True) if at is not None
        }
    if machine is None and len(matrices) in (1, instance.machines):
        if len(captions := {matrix.caption for matrix in matrices}) > 1:
            doubt = (
                f"its matrices {some(sorted(map(quote, captions)), 3)} went to the machines in"
                " turn. Write each one's machine above it."
            )
            matrices[0] = matrices[0]._replace(doubts=(*matrices[0].doubts, doubt))
        return {at: matrices[at % len(matrices)] for at in range(instance.machines)}
    raise grid.error(
        f"it is unclear whose these {len(matrices)} matrices are. Write its machine above each."
    )


def _added(instance: Instance, chosen: dict[int, Matrix]) -> dict[str, Any]:
    """Adds the matrices to any setups that the table itself has."""
    nothing = np.zeros((instance.jobs, instance.jobs), np.int64)
    matrices = [chosen.get(at, Matrix("", nothing, None)) for at in range(instance.machines)]
    new = {
        "setups": np.stack([matrix.between for matrix in matrices]),
        "first_setups": np.stack(
            [nothing[0] if matrix.first is None else matrix.first for matrix in matrices]
        ),
    }
    old = {name: getattr(instance, name) for name in new}
    return {
        name: new[name] if steps is None else exact_total(new[name], instance.in_user_units(steps))
        for name, steps in old.items()
    }
