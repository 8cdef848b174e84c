"""A config's method entries as algorithms, with lists of values expanded to a grid."""

import logging
import math
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from flowshop_cli.experiment.config import Config, MethodEntry
from flowshop_cli.experiment.design import Algorithm
from flowshop_cli.experiment.document import Quoted, at_key
from flowshop_cli.experiment.implementations import Solver
from flowshop_cli.experiment.implementations.built_in import BuiltIn, code_of
from flowshop_cli.experiment.implementations.command import Command
from flowshop_cli.experiment.implementations.function import Function
from flowshop_cli.experiment.implementations.live import function_of, title_of
from flowshop_cli.experiment.implementations.sources import file_digest
from flowshop_cli.formats.files import exists, files_under
from flowshop_cli.formats.notation import is_number
from flowshop_cli.methods.parameters import Parameter, labelled
from flowshop_cli.methods.registry import DEFAULT_BUDGET, Method, method_named
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.errors import InputError

_MOST_COMBINATIONS = 1000


class Runnable(NamedTuple):
    """An algorithm and what it takes to run it."""

    algorithm: Algorithm
    solver: Solver
    timeout: float | None  # if the config sets one
    built_in: Method | None


class _Kind(NamedTuple):
    solver: Solver
    title: str
    budget: Budget
    choices: dict[str, list[Any]]  # each parameter's values
    built_in: Method | None = None


def runnables_of(entry: MethodEntry, config: Config, folder: Path) -> Iterator[Runnable]:
    with at_key("depends_on"):
        declared = "".join(one.hex()[:16] for one in _digests(entry.depends_on, folder).values())
    kinds = [
        _kind(entry, own, shared, folder)
        for own in entry.budgets() or [Budget()]
        for shared in [Budget()] * bool(own) or config.budgets() or [Budget()]
    ]
    kinds = list({kind.budget: kind for kind in kinds}.values())
    if entry.deterministic and not entry.budgets():
        # Equal columns would count twice in the ranks and tests.
        kinds = [max(kinds, key=lambda kind: max(one or 0 for one in vars(kind.budget).values()))]
    with at_key("start"):
        starts: list[str | None] = [*{_start(name, kinds[0]): 0 for name in entry.start or []}]
    for kind, start in product(kinds, starts or [None]):
        code = kind.solver.code + declared + (code_of(start, Budget()) if start else "")
        repeated = kind.built_in is None or kind.built_in.search or kind.built_in.seeded
        replicates = config.replicates if repeated and not entry.deterministic else 1
        budget = {name: one for name, one in vars(kind.budget).items() if one is not None}
        for params in _grid(kind.choices):
            varied = {name: one for name, one in params.items() if len(kind.choices[name]) > 1}
            varied |= ({"start": start} if len(starts) > 1 else {}) | (budget if kinds[1:] else {})
            given = params | ({"start": start} if start else {}) | varied
            label = labelled(entry.label, varied) if entry.label else labelled(kind.title, given)
            # A default that is spelled out gives the same run.
            known = kind.built_in.parameters if kind.built_in else {}
            defaults = {name: params[name] for name in known if _is_default(known[name], params)}
            params = {name: one for name, one in params.items() if name not in defaults}
            algorithm = Algorithm(
                label, kind.solver.name, params, kind.budget, code, replicates, start, defaults
            )
            algorithm = replace(
                algorithm, latex=entry.latex, stem=entry.label or (kind.title if varied else label)
            )
            yield Runnable(algorithm, kind.solver, entry.timeout or config.timeout, kind.built_in)


def _is_default(parameter: Parameter, params: dict[str, Any]) -> bool:
    return parameter.name in params and params[parameter.name] == parameter.default


def _start(name: str, kind: _Kind) -> str:
    if isinstance(kind.solver, Command) or (kind.built_in and not kind.built_in.takes_start):
        raise InputError(f"{kind.title} builds its order from nothing, so it takes no start")
    if (rule := method_named(name)).search:
        raise InputError(f"the start must be a rule such as neh, and {rule.name} is a search")
    return rule.name


def _digests(names: list[str], folder: Path) -> dict[Path, bytes]:
    paths = (folder / name for name in sorted(names))
    files = (one for path in paths for one in (files_under(path) if exists(path) else []) or [path])
    return {file.resolve(): file_digest(file) for file in files}


def _kind(entry: MethodEntry, own: Budget, shared: Budget, folder: Path) -> _Kind:
    match entry.method, entry.python, entry.command:
        case str(name), None, None:
            with at_key("method"):
                method = method_named(name)
            return _built_in(method, entry, own, shared)
        case None, given, None if isinstance(given, str) or callable(given):
            with at_key("python"):
                function = (function_of if callable(given) else Function.find)(given, folder)
            choices = {name: _values(typed_value(given)) for name, given in entry.params.items()}
            title = title_of(given) if callable(given) else function.title
            return _Kind(function, title, own or shared or DEFAULT_BUDGET, choices)
        case None, None, list(words):
            with at_key("command"):
                return _command(Command.find(words, folder), entry, own, shared)
    raise InputError("give exactly one of the keys method, python, command and published")


def _built_in(method: Method, entry: MethodEntry, own: Budget, shared: Budget) -> _Kind:
    choices = {}
    for name, given in entry.params.items():
        with at_key("params", name):
            parameter, values = method.parameter(name), _values(given)
            # A number for each machine is one value, though it is a list.
            whole = parameter.about.per_machine and all(is_number(str(one)) for one in values)
            choices[name] = list(map(parameter.convert, [given] if whole else values))
    # A rule always finishes, unless its own entry says otherwise.
    budget = own or ((shared or method.budget) if method.search else Budget())
    return _Kind(BuiltIn.of(method, budget), method.name, budget, choices, method)


def _command(command: Command, entry: MethodEntry, own: Budget, shared: Budget) -> _Kind:
    command.check(entry.params)
    choices = {name: _values(given) for name, given in entry.params.items()}
    if not all(isinstance(value, str) for values in choices.values() for value in values):
        raise InputError("a command's parameter takes a word or a number, or a list of them")
    budget, takes = own or shared or DEFAULT_BUDGET, command.placeholders
    if budget.iterations is None and "iterations" in takes:
        raise InputError(f"the command takes {{iterations}}, but its budget is {budget}")
    if budget.iterations is not None and takes & {"seconds", "milliseconds"}:
        if own or "iterations" in takes:
            raise InputError(f"the command takes a time, but its budget is {budget}")
        budget = DEFAULT_BUDGET
        logging.getLogger("flowshop").warning(
            f"{entry.label or command.title} takes a time, not iterations, and gets {budget}."
            " Give its entry a time_limit or time_factor to change that."
        )
    return _Kind(command, command.title, budget, choices)


def _values(given: Any) -> list[Any]:
    return given if isinstance(given, list) else [given]


def _grid(choices: dict[str, list[Any]]) -> Iterator[dict[str, Any]]:
    for name, values in choices.items():
        if not values:
            raise InputError(f"the list of values for {name} is empty")
    if (count := math.prod(map(len, choices.values()))) > _MOST_COMBINATIONS:
        raise InputError(
            f"the grid has {count:,} combinations, and the limit is {_MOST_COMBINATIONS:,}"
        )
    return (dict(zip(choices, values, strict=True)) for values in product(*choices.values()))


def typed_value(value: Any) -> Any:
    """What is written as a number, true or false becomes one, unless it is in quotes."""
    if isinstance(value, list):
        return list(map(typed_value, value))
    if isinstance(value, dict):
        return {key: typed_value(one) for key, one in value.items()}
    if not isinstance(value, str | None):
        raise InputError("a parameter takes numbers, words and lists of them")
    if value is None or isinstance(value, Quoted):
        return None if value is None else str(value)
    if is_number(value):
        return int(value) if re.fullmatch(r"[+-]?[0-9]+", value) else float(value)
    return {"true": True, "false": False}.get(value.lower(), value)
