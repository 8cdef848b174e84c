"""Every method under its name. Help, config checks and `flowshop methods` derive from here."""

import importlib
import inspect
import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, TypeVar

from flowshop_cli.clock import off_the_clock
from flowshop_cli.kernels.compilers import WarmUp
from flowshop_cli.methods import rules, searches
from flowshop_cli.methods.parameters import Parameter, parameters_of
from flowshop_cli.methods.running.run import Run
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.errors import InputError, unknown
from flowshop_cli.model.objective import require_due_dates
from flowshop_cli.model.problem import Problem, ProblemClass
from flowshop_cli.model.sequence import SequenceLike
from flowshop_cli.model.traits import Trait
from flowshop_cli.wording import plural

Function = TypeVar("Function", bound=Callable[..., SequenceLike])

DEFAULT_BUDGET = Budget(time_limit=5)
ANY_PROBLEM = ProblemClass()


@dataclass(frozen=True)
class Method:
    """A way to find a sequence, with all that help, checks and stores need to know about it.

    Attributes:
        name: What `--method` calls it.
        function: `function(instance, run, **params)` returns a sequence. Its docstring is the
            method's help, and its keyword-only arguments are the method's parameters.
        citation: Its authors and year.
        search: Whether it uses the seed and runs until its budget ends, unlike a constructive
            heuristic.
        budget: The budget of a search that is given none.
        seeded: Whether it draws random numbers although it is no search.
        made_for: The problem for which its authors made it, whatever else it takes.
        takes_start: Whether it can start from a given sequence.
        all_cores: Whether it uses every core when the number of threads is not given.
        takes: The problems that it accepts.
        needs: The traits that a shop must have for it.
        warm_ups: The work that compiles all its kernels, if a few iterations would miss some.
        revision: Raise it after correcting a result. That repeats all of users' stored runs.
        speed_revision: Raise it after a marked change of speed. That repeats the stored runs that
            have a time budget.
    """

    name: str
    function: Callable[..., SequenceLike]
    citation: str
    search: bool = False
    budget: Budget = DEFAULT_BUDGET
    seeded: bool = False
    made_for: str = "makespan"
    takes_start: bool = False
    all_cores: bool = False
    takes: ProblemClass = ANY_PROBLEM
    needs: Trait = Trait.NONE
    warm_ups: Callable[[Run], list[WarmUp]] | None = None
    revision: int = 1
    speed_revision: int = 1

    @property
    def description(self) -> str:
        return inspect.getdoc(self.function) or ""

    @property
    def summary(self) -> str:
        return self.description.partition("\n")[0]

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        return parameters_of(self.function)

    def parameter(self, name: str) -> Parameter:
        if not self.parameters:
            raise InputError(f"{self.name} has no parameters, but was given '{name}'")
        if name not in self.parameters:
            raise unknown(f"{self.name} parameter", name, self.parameters)
        return self.parameters[name]

    def checked_params(self, params: Mapping[str, object]) -> dict[str, Any]:
        return {name: self.parameter(name).convert(value) for name, value in params.items()}

    def check(
        self,
        problem: Problem,
        params: Mapping[str, Any],
        with_start: bool = False,
    ) -> None:
        """Refuses, before any work, what this method cannot do."""
        instance = problem.instance
        objective = problem.objective
        if self.takes.need_due_dates:
            require_due_dates(instance, self.name)
        if not self.takes.include(instance, objective):
            has = ", ".join([plural(instance.machines, "machine"), *instance.extras])
            raise InputError(
                f"{self.name} is for {self.takes}, so it cannot take {objective} in the"
                f" {instance.shop} shop on {instance.name} ({has}). ig and auto can."
            )
        if not problem.has(self.needs):
            lacking = self.needs & ~problem.shop.traits
            raise InputError(
                f"{self.name} needs {lacking.in_words}, which the {instance.shop} shop does not"
                " declare"
            )
        for name in params.keys() & self.parameters.keys():
            self.parameters[name].check(params[name], instance)
        if with_start and not self.takes_start:
            raise InputError(f"{self.name} builds its order from nothing, so it takes no start")


_methods: dict[str, Method] = {}


def register(name: str, citation: str, **fields: Any) -> Callable[[Function], Function]:
    """Returns a decorator that registers a function. `fields` are the other fields of `Method`."""

    def add(function: Function) -> Function:
        _methods[name] = Method(name, function, citation, **fields)
        return function

    return add


def all_methods() -> dict[str, Method]:
    """Returns the constructive heuristics and then the searches, each in alphabetical order."""
    _import_built_in()
    return dict(sorted(_methods.items(), key=lambda item: (item[1].search, item[0])))


def method_named(name: str) -> Method:
    """Returns the method of that name, and imports no more of the others than it must."""
    wanted = str(name).strip().lower().replace("_", "-")
    if wanted not in _methods:
        _import_built_in(wanted.partition("-")[0])  # most are in a file of their name
    if wanted not in _methods and wanted not in all_methods():
        raise unknown("method", str(name), all_methods())
    return _methods[wanted]


@cache
def _import_built_in(only: str = "") -> None:
    """Imports the methods' modules, or the one called `only`. That registers their methods."""
    for package in rules, searches:
        for module in pkgutil.iter_modules(package.__path__):
            if only in ("", module.name):
                with off_the_clock():
                    importlib.import_module(f"{package.__name__}.{module.name}")
