"""From a config's method entry to its algorithms: one for each budget, start and set of values."""

import logging
import math
from itertools import product
from pathlib import Path
from typing import Any

from flowshop_cli.experiment.config import Config, MethodEntry
from flowshop_cli.experiment.design import Algorithm, limits_of
from flowshop_cli.experiment.document import at_key, typed_value
from flowshop_cli.experiment.implementations import Implementation
from flowshop_cli.experiment.implementations.built_in import BuiltIn, revision_code
from flowshop_cli.experiment.implementations.command import Command
from flowshop_cli.experiment.implementations.function import PythonFunction
from flowshop_cli.experiment.implementations.function_object import pickled_function
from flowshop_cli.experiment.implementations.sources import file_digest
from flowshop_cli.formats.files import exists, files_under
from flowshop_cli.formats.notation import is_number
from flowshop_cli.methods.parameters import labelled
from flowshop_cli.methods.registry import DEFAULT_BUDGET, Method, method_named
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.errors import InputError

_MOST_COMBINATIONS = 1000

Params = dict[str, Any]
ParameterValues = dict[str, list[Any]]  # the values to try for each parameter


def algorithms_of(entry: MethodEntry, config: Config, folder: Path) -> list[Algorithm]:
    """Returns the algorithms of an entry whose files are named from `folder`."""
    with at_key("depends_on"):
        dependencies = _digest_of_files(entry.depends_on, folder)
    implementation = _implementation(entry, folder)
    values = _parameter_values(entry, implementation)
    budgets = _budgets(entry, config, implementation)
    with at_key("start"):
        starts = _starts(entry, implementation)

    algorithms = []
    for budget, start, params in product(budgets, starts, _combinations(values)):
        varied = {name: value for name, value in params.items() if len(values[name]) > 1}
        if len(starts) > 1:
            varied["start"] = start
        if len(budgets) > 1:
            varied |= limits_of(budget)
        label, stem = _label_and_stem(entry, implementation.title, params, start, varied)
        # A default that is spelled out gives the same run, so it must not change the run's key.
        defaults = _spelled_out_defaults(implementation, params)
        start_code = revision_code(start, Budget()) if start else ""
        algorithm = Algorithm(
            label=label,
            method=implementation.name,
            params={name: value for name, value in params.items() if name not in defaults},
            budget=budget,
            code=implementation.code_under(budget) + dependencies + start_code,
            replicates=config.replicates if _needs_replicates(entry, implementation) else 1,
            start=start,
            defaults=defaults,
            latex=entry.latex,
            stem=stem,
            implementation=implementation,
            timeout=entry.timeout or config.timeout,
        )
        algorithms.append(algorithm)
    return algorithms


def _digest_of_files(names: list[str], folder: Path) -> str:
    """Returns a digest of these files, and of all files in these folders."""
    digests = {}
    for name in sorted(names):
        path = folder / name
        files = files_under(path) if exists(path) else []
        for file in files or [path]:
            digests[file.resolve()] = file_digest(file)
    return "".join(digest.hex()[:16] for digest in digests.values())


def _implementation(entry: MethodEntry, folder: Path) -> Implementation:
    match entry.method, entry.python, entry.command:
        case str(name), None, None:
            with at_key("method"):
                return BuiltIn.named(name)
        case None, str(spec), None:
            with at_key("python"):
                return PythonFunction.find(spec, folder)
        case None, function, None if callable(function):
            with at_key("python"):
                return pickled_function(function, folder)
        case None, None, list(words):
            with at_key("command"):
                return Command.find(words, folder)
    raise InputError("give exactly one of the keys method, python, command and published")


def _parameter_values(entry: MethodEntry, implementation: Implementation) -> ParameterValues:
    if isinstance(implementation, BuiltIn):
        return _checked_values(implementation.method, entry.params)
    if isinstance(implementation, Command):
        with at_key("command"):
            return _words_for(implementation, entry.params)
    return {name: _as_list(typed_value(given)) for name, given in entry.params.items()}


def _checked_values(method: Method, params: Params) -> ParameterValues:
    checked = {}
    for name, given in params.items():
        with at_key("params", name):
            parameter = method.parameter(name)
            values = _as_list(given)
            # A number for each machine is one value, though it is a list.
            if parameter.about.per_machine and all(is_number(str(value)) for value in values):
                values = [given]
            checked[name] = list(map(parameter.convert, values))
    return checked


def _words_for(command: Command, params: Params) -> ParameterValues:
    command.check_parameters(params)
    words = {name: _as_list(given) for name, given in params.items()}
    if not all(isinstance(word, str) for values in words.values() for word in values):
        raise InputError("a command's parameter takes a word or a number, or a list of them")
    return words


def _as_list(given: Any) -> list[Any]:
    return given if isinstance(given, list) else [given]


def _combinations(values: ParameterValues) -> list[Params]:
    for name, to_try in values.items():
        if not to_try:
            raise InputError(f"the list of values for {name} is empty")
    count = math.prod(map(len, values.values()))
    if count > _MOST_COMBINATIONS:
        raise InputError(
            f"the grid has {count:,} combinations, and the limit is {_MOST_COMBINATIONS:,}"
        )
    return [dict(zip(values, chosen, strict=True)) for chosen in product(*values.values())]


def _budgets(entry: MethodEntry, config: Config, implementation: Implementation) -> list[Budget]:
    """Returns the entry's own budgets, or else the config's, or else the method's default."""
    own_budgets = entry.budgets()
    budgets = own_budgets or _inherited_budgets(config, implementation)
    if isinstance(implementation, Command):
        with at_key("command"):
            budgets = [_budget_for_command(implementation, budget, entry) for budget in budgets]
    if entry.deterministic and not own_budgets:
        # Each budget would give the same column, which would count twice in the ranks and tests.
        return [max(budgets, key=lambda budget: max(limits_of(budget).values(), default=0))]
    return list(dict.fromkeys(budgets))


def _inherited_budgets(config: Config, implementation: Implementation) -> list[Budget]:
    if not isinstance(implementation, BuiltIn):
        return config.budgets() or [DEFAULT_BUDGET]
    if implementation.method.search:
        return config.budgets() or [implementation.method.budget]
    return [Budget()]  # a constructive heuristic runs to its end


def _budget_for_command(command: Command, budget: Budget, entry: MethodEntry) -> Budget:
    """Returns a budget that the command's placeholders can pass on to it."""
    takes_iterations = "iterations" in command.placeholders
    takes_time = bool(command.placeholders & {"seconds", "milliseconds"})
    if budget.iterations is None and takes_iterations:
        raise InputError(f"the command takes {{iterations}}, but its budget is {budget}")
    if budget.iterations is None or not takes_time:
        return budget
    if entry.budgets() or takes_iterations:
        raise InputError(f"the command takes a time, but its budget is {budget}")
    logging.getLogger("flowshop").warning(
        f"{entry.label or command.title} takes a time, not iterations, and gets {DEFAULT_BUDGET}."
        " Give its entry a time_limit or time_factor to change that."
    )
    return DEFAULT_BUDGET


def _starts(entry: MethodEntry, implementation: Implementation) -> list[str | None]:
    """Returns the heuristics to start from, where None leaves the start to the method."""
    if not entry.start:
        return [None]
    if not implementation.takes_start:
        title = implementation.title
        raise InputError(f"{title} builds its order from nothing, so it takes no start")
    starts = list(map(method_named, entry.start))
    for start in starts:
        if start.search:
            raise InputError(f"the start must be a rule such as neh, and {start.name} is a search")
    return list(dict.fromkeys(start.name for start in starts))


def _label_and_stem(
    entry: MethodEntry, title: str, params: Params, start: str | None, varied: Params
) -> tuple[str, str]:
    """Returns an algorithm's label, and the start that all labels of the entry share.

    The entry's own label is followed only by what varies, and a method's title by all settings.
    """
    if entry.label:
        return labelled(entry.label, varied), entry.label
    settings = params | {"start": start} if start else params
    label = labelled(title, settings | varied)
    return label, title if varied else label


def _spelled_out_defaults(implementation: Implementation, params: Params) -> Params:
    if not isinstance(implementation, BuiltIn):
        return {}
    return {
        name: params[name]
        for name, parameter in implementation.method.parameters.items()
        if name in params and params[name] == parameter.default
    }


def _needs_replicates(entry: MethodEntry, implementation: Implementation) -> bool:
    if entry.deterministic:
        return False
    if isinstance(implementation, BuiltIn):
        return implementation.method.search or implementation.method.seeded
    return True
