"""The three things that a config can run: a built-in method, a Python function and a command."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from flowshop_cli.methods.registry import Method


class Loaded(NamedTuple):
    method: Method
    provenance: Callable[[], dict[str, Any]] = dict  # after a run: what else decided it


class Solver(Protocol):
    """It is made without running any user's code, and travels to a worker by pickle.

    That may be on another system or Python, so it holds paths as text.
    """

    @property
    def name(self) -> str: ...

    @property
    def code(self) -> str:
        """A digest that changes when what would run does."""

    @property
    def process_key(self) -> object:
        """Solvers with equal keys may take turns in one process."""

    def load(self) -> Loaded:
        """In a worker. It fails rather than run code other than that of the digest."""
