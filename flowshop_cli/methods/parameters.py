"""A method's typed parameters, read from its signature."""

import inspect
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Annotated, Any, get_args, get_origin, get_type_hints

from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance


@dataclass(frozen=True)
class About:
    """Annotates a parameter with its help and, for a number, its range.

    With `per_machine`, the parameter takes either one of its words or a number for each machine.
    """

    help: str
    least: float = 0
    most: float = 10**9
    per_machine: bool = False


@dataclass(frozen=True)
class Parameter:
    """One keyword-only argument of a method, with its type, its default and its help."""

    name: str
    kind: Any  # int, float, a Literal of words, or such a Literal | list[float]
    default: Any
    about: About

    @property
    def words(self) -> tuple[str, ...]:
        """The words that it accepts, which are none for a number."""
        kind = get_args(self.kind)[0] if self.about.per_machine else self.kind
        return get_args(kind)

    @property
    def accepts(self) -> str:
        """The values that it accepts, as they read in help and in errors."""
        if self.words:
            choices = list(self.words)
            if self.about.per_machine:
                choices.append("a number per machine")
            return f"{', '.join(choices[:-1])} or {choices[-1]}"
        number = "a whole number" if self.kind is int else "a number"
        upper = f" to {self.about.most:g}" if self.about.most != About.most else ""
        return f"{number} from {self.about.least:g}{upper}"

    def convert(self, value: Any) -> Any:
        """Converts a value from the command line, a config or Python to the parameter's type."""
        word = str(value).strip().lower()
        if word in self.words:
            return word
        with suppress(ValueError, TypeError, OverflowError):
            if self.about.per_machine:
                items = (
                    re.split(r"[\s,]+", word.strip("[]() ")) if isinstance(value, str) else value
                )
                return [self._number(item, float) for item in items]
            if not self.words:
                return self._number(value, self.kind)
        raise InputError(f"{self.name} must be {self.accepts}, not '{as_text(value)}'")

    def check(self, value: Any, instance: Instance) -> None:
        """Refuses a list of numbers that does not fit the instance's machines."""
        if isinstance(value, list) and len(value) != instance.machines:
            raise InputError(
                f"{self.name} needs a number for each of {instance.name}'s {instance.machines}"
                f" machines, and has {len(value)}"
            )

    def _number(self, value: object, kind: type) -> float:
        accepted = Integral if kind is int else Real
        if isinstance(value, bool) or not isinstance(value, str | accepted):
            raise ValueError
        number: float = kind(value)
        if not self.about.least <= number <= self.about.most:
            raise ValueError
        return number


def as_text(value: object) -> str:
    """Returns a parameter's value as a user would type it."""
    if isinstance(value, list):
        return ",".join(map(as_text, value))
    return str(value).removesuffix(".0")


def labelled(title: str, params: Mapping[str, object]) -> str:
    """Returns a method's name with the parameters given, as in `ig (destroy=2)`."""
    given = ", ".join(f"{name}={as_text(value)}" for name, value in params.items())
    return f"{title} ({given})" if given else title


def parameters_of(function: Callable[..., Any]) -> dict[str, Parameter]:
    """Reads the keyword-only arguments, each `Annotated[type, About(...)]` with a default."""
    hints = get_type_hints(function, include_extras=True)
    parameters = {}
    for name, argument in inspect.signature(function).parameters.items():
        if argument.kind is argument.KEYWORD_ONLY:
            if get_origin(hints.get(name)) is not Annotated:
                raise TypeError(f"annotate the parameter {name} as Annotated[type, About(...)]")
            kind, about = get_args(hints[name])
            parameters[name] = Parameter(name, kind, argument.default, about)
    return parameters
