"""Columns with a job's setup on a machine, whichever job comes before it."""

from typing import Any

import numpy as np

from flowshop_cli.formats.labels import contains_name, without_setup
from flowshop_cli.formats.limits import check_setups
from flowshop_cli.formats.table.fields import Field
from flowshop_cli.formats.table.grid import Grid
from flowshop_cli.formats.table.treatment import advice
from flowshop_cli.formats.table.values import Values
from flowshop_cli.wording import some


class SetupColumns:
    """A table's columns of setups, each with the machines that it serves."""

    def __init__(self, body: Grid, setups: list[Field], machines: list[Field]) -> None:
        self._body = body
        self._setups = setups
        self._machines = machines
        self._served = {setup: self._machines_of(setup) for setup in setups}
        taken = [machine for own in self._served.values() for machine in own]
        if len(set(taken)) < len(taken) or not all(self._served.values()):
            message = (
                "it is unclear whose these setups are. Name it in each title, as in 'Setup Saw'."
            )
            raise body.error(message, column=setups[-1].column)

    def arguments(self, values: Values) -> dict[str, Any]:
        """Returns the arguments that give an `Instance` these setups."""
        if not self._setups:
            return {}
        jobs, machines = self._body.height, len(self._machines)
        check_setups(jobs, machines, self._body.origin.source)
        columns = values.of(self._setups)
        first = np.zeros((machines, jobs), columns.dtype)
        for column, own in zip(columns.T, self._served.values(), strict=True):
            first[list(map(self._machines.index, own))] = column
        return {
            "first_setups": first,
            "setups": np.broadcast_to(first[:, None], (machines, jobs, jobs)),
        }

    def role(self, setup: Field) -> str:
        first, *more = self._served[setup]
        return f"setup of {'every machine' if more else first.shown}"

    def doubts(self) -> list[str]:
        if not (guesses := [setup for setup in self._setups if not setup.said]):
            return []
        shown = some([setup.shown for setup in guesses], 3)
        return [
            f"{shown}: read as setups, which may run before their job arrives. If one is a machine,"
            f" use {advice(guesses[0].key, 'times')}."
        ]

    def _machines_of(self, setup: Field) -> list[Field]:
        """Goes by the title, or else by the column's place among the machines."""
        machines = self._machines
        rest = without_setup(setup.title)
        titled = [machine for machine in machines if rest and machine.title]
        named = [
            machine
            for machine in titled
            if contains_name(machine.title, rest) or contains_name(rest, machine.title)
        ]
        if len(named) == 1:
            return named
        if len(self._setups) == len(machines):
            return [machines[self._setups.index(setup)]]
        later = [machine for machine in machines if machine.column > setup.column]
        if len(self._setups) == 1 and len(later) in (0, len(machines)):
            return machines
        return later[:1]
