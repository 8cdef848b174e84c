"""Whether the code that an own method's stored runs imported is still what it would import.

Only a run shows what it imports, so that cannot be part of its key. After an edit the method's
code gets the next number instead. Earlier runs stay, and count again if the edit is undone.
"""

import json
import logging
import os
import platform
import subprocess
from collections import defaultdict
from dataclasses import replace
from itertools import count

from flowshop_cli.experiment.algorithms import Runnable
from flowshop_cli.experiment.design import Algorithm, RunKey
from flowshop_cli.experiment.execution import python_running
from flowshop_cli.experiment.execution.environment import run_environment
from flowshop_cli.experiment.implementations.built_in import code_of
from flowshop_cli.experiment.implementations.command import Command
from flowshop_cli.experiment.implementations.function import Function
from flowshop_cli.experiment.implementations.sources import Leads
from flowshop_cli.experiment.outcome import RunOutcome, Success
from flowshop_cli.experiment.plan import Plan
from flowshop_cli.methods.running.nesting import wrong_objective
from flowshop_cli.model.errors import FlowshopError
from flowshop_cli.wording import some

Digests = dict[str, str]


class Edits:
    """`plan` is the one given, with each own method numbered for today's code."""

    def __init__(self, plan: Plan, outcomes: dict[RunKey, RunOutcome]) -> None:
        self._runs: dict[str, dict[RunKey, Success]] = defaultdict(dict)  # by settings
        for key, record in outcomes.items():
            if isinstance(record, Success):
                self._runs[key.settings_id][key] = record
        self._today: dict[str, _Today] = {}  # by the solver's name
        self.completed: dict[RunKey, RunOutcome] = {}  # runs that did not say what they imported
        self.plan = plan.with_algorithms(list(map(self._current, plan.runnables.values())))

    def _current(self, runnable: Runnable) -> Algorithm:
        algorithm, solver, *_ = runnable
        if not isinstance(solver, Function | Command):
            return algorithm
        today, changed = self._today.setdefault(solver.name, _Today(solver)), list[str]()
        for number in count():
            numbered = replace(algorithm, code=algorithm.code + f"+{number}" * bool(number))
            runs = self._runs[numbered.settings_id]
            if not (differences := today.differences(runs, algorithm)):
                break
            changed = differences
        if changed and not runs:
            _warn(f"The runs of {algorithm.label} are repeated, for {some(changed)} changed.")
        if missing := today.missing(runs):
            _warn(
                f"The stored runs of {algorithm.label} imported {some(missing)} on another"
                " machine. They are reused without a check for edits there."
            )
        self._complete(runs, algorithm.label, today)
        return numbered

    def _complete(self, runs: dict[RunKey, Success], label: str, today: "_Today") -> None:
        """Version 0.1 kept no imports or cautions. Its runs get what reading the code shows."""
        silent = {key: run for key, run in runs.items() if not run.provenance.lists_imports}
        if not silent:
            return
        imports, solver = today.named_imports(), today.solver
        careless = isinstance(solver, Function) and solver.omits_the_objective()
        for key, run in silent.items():
            cautions = [wrong_objective(key.problem)] * (careless and key.problem != "makespan")
            if imports or cautions:
                assumed = {"imports": imports, "cautions": cautions, "assumed": True}
                self.completed[key] = run._replace(provenance=run.provenance.with_facts(assumed))
        if imports:
            _warn(
                f"The stored runs of {label} do not say which version of {some(list(imports))} they"
                " had, and are reused. From now on an edit there repeats them: if it has changed"
                " since they ran, make one."
            )


def warn_of_other_code(plan: Plan, outcomes: dict[RunKey, RunOutcome]) -> None:
    """For runs that have just ended."""
    for algorithm, solver, *_ in plan.runnables.values():
        if isinstance(solver, Function | Command):
            runs = {
                key: record
                for key, record in outcomes.items()
                if key.settings_id == algorithm.settings_id and isinstance(record, Success)
            }
            if changed := _Today(solver).differences(runs, algorithm):
                _warn(
                    f"{algorithm.label} ran with another version of {some(changed)} than is here"
                    " now: it was edited meanwhile, or differs on a worker. The next bench repeats"
                    " its runs."
                )


class _Today:
    """What a solver would import now. Nothing of the user's runs to find that out."""

    def __init__(self, solver: Function | Command) -> None:
        self.solver = solver
        self._digests: dict[str, str | None] = {}
        self._named: Digests | None = None

    def differences(self, runs: dict[RunKey, Success], algorithm: Algorithm) -> list[str]:
        revised = {
            f"our method {name}"
            for name, code in _recorded(runs, "uses")
            if code != code_of(name, algorithm.budget)
        }
        imports = self._looked_up(runs)
        edited = {piece for piece, digest in imports if self._digests[piece] not in (digest, None)}
        origins = [one.facts for one in {run.provenance for run in runs.values()}]
        if any(one.get("host") == platform.node() for one in origins):
            edited.update(self.missing(runs))  # it was here, so it has moved
        if any("imports" in one for one in origins):
            # Such as a package from an index that an editable install has replaced.
            edited |= self.named_imports().keys() - {piece for piece, _ in imports}
        return sorted(revised | edited)

    def missing(self, runs: dict[RunKey, Success]) -> list[str]:
        return sorted({piece for piece, _ in self._looked_up(runs) if not self._digests[piece]})

    def named_imports(self) -> Digests:
        if self._named is None:
            self._named = self._ask([], self.solver.leads)
        return self._named

    def _looked_up(self, runs: dict[RunKey, Success]) -> set[tuple[str, str]]:
        imports = _recorded(runs, "imports")
        self._ask(list({piece for piece, _ in imports} - self._digests.keys()), Leads())
        return imports

    def _ask(self, pieces: list[str], leads: Leads) -> Digests:
        """In a process that starts as a worker does, and so searches the same folders."""
        if not pieces and not any(leads):
            return {}
        try:
            answer = subprocess.check_output(
                python_running("implementations.imports"),
                input=json.dumps([self.solver.folder, pieces, leads]).encode(),
                env=run_environment(os.environ),
            )
        except (OSError, subprocess.CalledProcessError) as error:
            raise FlowshopError(f"cannot check {self.solver.name} for edits: {error}") from None
        now, named = json.loads(answer.splitlines()[-1])
        self._digests |= now
        return dict(named)


def _recorded(runs: dict[RunKey, Success], what: str) -> set[tuple[str, str]]:
    descriptions = {run.provenance for run in runs.values()}
    return {pair for one in descriptions for pair in one.facts.get(what, {}).items()}


def _warn(text: str) -> None:
    logging.getLogger("flowshop").warning(text)
