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
from collections.abc import Iterable
from dataclasses import replace

from flowshop_cli.experiment.design import Algorithm, RunKey
from flowshop_cli.experiment.execution import python_running
from flowshop_cli.experiment.execution.environment import run_environment
from flowshop_cli.experiment.implementations.built_in import revision_code
from flowshop_cli.experiment.implementations.command import Command
from flowshop_cli.experiment.implementations.function import PythonFunction
from flowshop_cli.experiment.implementations.sources import ImportHints
from flowshop_cli.experiment.outcome import Provenance, RunOutcome, Success
from flowshop_cli.methods.running.nesting import wrong_objective
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.errors import FlowshopError
from flowshop_cli.wording import some

Digests = dict[str, str]  # by dependency, such as `module helpers`
StoredRuns = dict[RunKey, Success]


class EditCheck:
    """Decides which stored runs of own methods still count.

    Attributes:
        amended: Stored runs that did not say what they imported, with what is assumed of them.
    """

    def __init__(self, outcomes: dict[RunKey, RunOutcome]) -> None:
        self._runs = _successes_by_settings(outcomes)
        self._code_by_name: dict[str, _CurrentCode] = {}
        self.amended: dict[RunKey, RunOutcome] = {}

    def numbered(self, algorithm: Algorithm) -> Algorithm:
        """Returns the algorithm under the first number of its code that no edit has outdated."""
        implementation = algorithm.implementation
        if not isinstance(implementation, PythonFunction | Command):
            return algorithm
        code = self._code_by_name.setdefault(implementation.name, _CurrentCode(implementation))
        numbered = algorithm
        number = 0
        changed: list[str] = []
        while changes := code.changes_since(self._runs[numbered.settings_id], algorithm.budget):
            changed = changes
            number += 1
            numbered = replace(algorithm, code=f"{algorithm.code}+{number}")

        runs = self._runs[numbered.settings_id]
        if changed and not runs:
            _warn(f"The runs of {algorithm.label} are repeated, for {some(changed)} changed.")
        if missing := code.missing_imports(runs):
            _warn(
                f"The stored runs of {algorithm.label} imported {some(missing)} on another"
                " machine. They are reused without a check for edits there."
            )
        self._amend(runs, algorithm.label, code)
        return numbered

    def _amend(self, runs: StoredRuns, label: str, code: "_CurrentCode") -> None:
        """Gives the runs of version 0.1, which kept no imports or cautions, what the code shows."""
        silent = {key: run for key, run in runs.items() if not run.provenance.lists_imports}
        if not silent:
            return
        imports = code.named_imports()
        own = code.implementation
        solves_for_makespan = isinstance(own, PythonFunction) and own.omits_the_objective()
        for key, run in silent.items():
            cautions = []
            if solves_for_makespan and key.problem != "makespan":
                cautions.append(wrong_objective(key.problem))
            if imports or cautions:
                assumed = {"imports": imports, "cautions": cautions, "assumed": True}
                self.amended[key] = run._replace(provenance=run.provenance.with_facts(assumed))
        if imports:
            _warn(
                f"The stored runs of {label} do not say which version of {some(list(imports))} they"
                " had, and are reused. From now on an edit there repeats them: if it has changed"
                " since they ran, make one."
            )


def warn_of_other_code(algorithms: list[Algorithm], just_ended: dict[RunKey, RunOutcome]) -> None:
    """Warns of own methods whose new runs imported other code than is here now."""
    runs = _successes_by_settings(just_ended)
    for algorithm in algorithms:
        if not isinstance(algorithm.implementation, PythonFunction | Command):
            continue
        code = _CurrentCode(algorithm.implementation)
        if changed := code.changes_since(runs[algorithm.settings_id], algorithm.budget):
            _warn(
                f"{algorithm.label} ran with another version of {some(changed)} than is here"
                " now: it was edited meanwhile, or differs on a worker. The next bench repeats"
                " its runs."
            )


class _CurrentCode:
    """What an own method would import now. Nothing of the user's runs to find that out."""

    def __init__(self, implementation: PythonFunction | Command) -> None:
        self.implementation = implementation
        self._digests: dict[str, str | None] = {}  # None for a dependency that is not here
        self._named_imports: Digests | None = None

    def changes_since(self, runs: StoredRuns, budget: Budget) -> list[str]:
        """Returns the names of all that was different when these runs were made."""
        provenances = {run.provenance for run in runs.values()}
        imported = self._look_up_imports(provenances)
        changed = _revised_methods(provenances, budget)
        for dependency, digest in imported:
            if self._digests[dependency] not in (digest, None):
                changed.add(dependency)
        if any(provenance.facts.get("host") == platform.node() for provenance in provenances):
            changed.update(self.missing_imports(runs))  # it was here, so it has moved
        if any(provenance.lists_imports for provenance in provenances):
            # Code can become the user's, as when an editable install replaces a package.
            changed |= self.named_imports().keys() - {dependency for dependency, _ in imported}
        return sorted(changed)

    def missing_imports(self, runs: StoredRuns) -> list[str]:
        """Returns what these runs imported that is not on this computer."""
        imported = self._look_up_imports({run.provenance for run in runs.values()})
        return sorted({dependency for dependency, _ in imported if not self._digests[dependency]})

    def named_imports(self) -> Digests:
        """Returns the dependencies that reading the method's import statements leads to."""
        if self._named_imports is None:
            _, self._named_imports = self._ask([], self.implementation.hints)
        return self._named_imports

    def _look_up_imports(self, provenances: Iterable[Provenance]) -> set[tuple[str, str]]:
        """Returns each recorded dependency with its digest then, and finds its digest now."""
        imported = {pair for provenance in provenances for pair in provenance.imports.items()}
        new = {dependency for dependency, _ in imported} - self._digests.keys()
        digests, _ = self._ask(list(new), ImportHints())
        self._digests |= digests
        return imported

    def _ask(
        self, dependencies: list[str], hints: ImportHints
    ) -> tuple[dict[str, str | None], Digests]:
        """Returns the digests of these dependencies, and of those that the hints lead to.

        It asks a process that starts as a worker does, and so searches the same folders.
        """
        if not dependencies and not any(hints):
            return {}, {}
        try:
            answer = subprocess.check_output(
                python_running("implementations.imports"),
                input=json.dumps([self.implementation.folder, dependencies, hints]).encode(),
                env=run_environment(os.environ),
            )
        except (OSError, subprocess.CalledProcessError) as error:
            name = self.implementation.name
            raise FlowshopError(f"cannot check {name} for edits: {error}") from None
        asked_for, reached = json.loads(answer.splitlines()[-1])
        return asked_for, reached


def _revised_methods(provenances: Iterable[Provenance], budget: Budget) -> set[str]:
    """Returns the built-in methods that the runs called, and that have a new revision since."""
    return {
        f"our method {name}"
        for provenance in provenances
        for name, code in provenance.uses.items()
        if code != revision_code(name, budget)
    }


def _successes_by_settings(outcomes: dict[RunKey, RunOutcome]) -> dict[str, StoredRuns]:
    runs: dict[str, StoredRuns] = defaultdict(dict)
    for key, outcome in outcomes.items():
        if isinstance(outcome, Success):
            runs[key.settings_id][key] = outcome
    return runs


def _warn(text: str) -> None:
    logging.getLogger("flowshop").warning(text)
