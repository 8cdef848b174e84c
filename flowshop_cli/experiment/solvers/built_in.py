"""A method of this package."""

from functools import cache
from pathlib import Path
from typing import NamedTuple, Self

from flowshop_cli.experiment.solvers.sources import digest, with_imports
from flowshop_cli.methods import runner
from flowshop_cli.methods.registry import Method, method_named
from flowshop_cli.model.errors import FlowshopError

PACKAGE = Path(__file__).parents[2]


class BuiltIn(NamedTuple):
    name: str
    code: str

    @classmethod
    def of(cls, method: Method) -> Self:
        return cls(method.name, _code_of(method.name))

    @property
    def process_key(self) -> None:
        return None

    def load(self) -> Method:
        if _code_of(self.name) != self.code:
            raise FlowshopError(
                f"the worker has another version of {self.name}: install the same flowshop there"
            )
        return method_named(self.name)


@cache
def _code_of(name: str) -> str:
    """Only what the method can reach counts, so an upgrade repeats only the methods it touches."""
    modules = method_named(name).function.__module__, runner.__name__
    files = [module.replace(".", "/") + ".py" for module in modules]
    layers = tuple(f"{PACKAGE.name}/{layer}/" for layer in ("methods", "kernels", "model"))
    return digest(with_imports(PACKAGE.parent, files, within=layers))
