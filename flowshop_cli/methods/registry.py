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
from flowshop_cli.wording import plural

Function = TypeVar("Function", bound=Callable[..., SequenceLike])

DEFAULT_BUDGET = Budget(time_limit=5)
ANY_PROBLEM = ProblemClass()


@dataclass(frozen=True)
class Method:
    """`function(instance, run, **params)` returns an order, and its docstring describes it."""

    name: str
    function: Callable[..., SequenceLike]
    citation: str
    search: bool = False  # it uses the seed, and runs until its budget ends
    budget: Budget = DEFAULT_BUDGET  # for a search that is given none
    seeded: bool = False  # a rule that draws
    made_for: str = "makespan"  # by its authors, whatever else it takes
    takes_start: bool = False
    all_cores: bool = False  # when the number of threads is not given
    takes: ProblemClass = ANY_PROBLEM
    # The work that compiles all of its kernels, if a run of a few iterations would miss some.
    warm_ups: Callable[[Run], list[WarmUp]] | None = None
    # Raising one repeats users' stored runs: all of them, or those with a time budget.
    revision: int = 1  # for a corrected result
    speed_revision: int = 1  # for a marked change of speed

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
        """Refuse, before any work, what this method cannot do."""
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
        for name in params.keys() & self.parameters.keys():
            self.parameters[name].check(params[name], instance)
        if with_start and not self.takes_start:
            raise InputError(f"{self.name} builds its order from nothing, so it takes no start")


_methods: dict[str, Method] = {}


def register(name: str, citation: str, **traits: Any) -> Callable[[Function], Function]:
    """Make a function a method. `traits` are the other fields of `Method`."""

    def add(function: Function) -> Function:
        _methods[name] = Method(name, function, citation, **traits)
        return function

    return add


def all_methods() -> dict[str, Method]:
    """Rules, then searches, each by name."""
    _import_built_in()
    return dict(sorted(_methods.items(), key=lambda item: (item[1].search, item[0])))


def method_named(name: str) -> Method:
    wanted = str(name).strip().lower().replace("_", "-")
    if wanted not in _methods:
        _import_built_in(wanted.partition("-")[0])  # most are in a file of their name
    if wanted not in _methods and wanted not in all_methods():
        raise unknown("method", str(name), all_methods())
    return _methods[wanted]


@cache
def _import_built_in(only: str = "") -> None:
    for package in rules, searches:
        for module in pkgutil.iter_modules(package.__path__):
            if only in ("", module.name):
                with off_the_clock():
                    importlib.import_module(f"{package.__name__}.{module.name}")
