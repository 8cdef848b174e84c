"""A method's typed parameters, read from its signature."""

import inspect
import math
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Annotated, Any, Literal, get_args, get_origin, get_type_hints

from flowshop_cli.model.errors import InputError


@dataclass(frozen=True)
class About:
    """Annotates a parameter with its help and, for a number, its range."""

    help: str
    least: float = 0
    most: float = 10**9


@dataclass(frozen=True)
class Parameter:
    name: str
    kind: Any  # int, float or a Literal of words
    default: Any
    about: About

    @property
    def accepts(self) -> str:
        if get_origin(self.kind) is Literal:
            return " or ".join(get_args(self.kind))
        number = "a whole number" if self.kind is int else "a number"
        upper = f" to {self.about.most:g}" if self.about.most != About.most else ""
        return f"{number} from {self.about.least:g}{upper}"

    def convert(self, value: object) -> Any:
        """A value from the command line, a config or Python, in the parameter's own type."""
        try:
            if get_origin(self.kind) is Literal:
                choices = get_args(self.kind)
                return choices[choices.index(str(value).strip().lower())]
            return self._number(value)
        except (ValueError, OverflowError):
            raise InputError(f"{self.name} must be {self.accepts}, not '{value}'") from None

    def _number(self, value: object) -> float:
        accepted = Integral if self.kind is int else Real
        if isinstance(value, bool) or not isinstance(value, str | accepted):
            raise ValueError
        number: float = self.kind(value)
        if not (math.isfinite(number) and self.about.least <= number <= self.about.most):
            raise ValueError
        return number


def parameters_of(function: Callable[..., Any]) -> dict[str, Parameter]:
    """The keyword-only arguments, each `Annotated[type, About(...)]` with a default."""
    hints = get_type_hints(function, include_extras=True)
    parameters = {}
    for name, argument in inspect.signature(function).parameters.items():
        if argument.kind is argument.KEYWORD_ONLY:
            if get_origin(hints.get(name)) is not Annotated:
                raise TypeError(f"annotate the parameter {name} as Annotated[type, About(...)]")
            kind, about = get_args(hints[name])
            parameters[name] = Parameter(name, kind, argument.default, about)
    return parameters
