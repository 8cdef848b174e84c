"""Solve and benchmark the permutation flow shop.

>>> import flowshop_cli as fs
>>> fs.solve(fs.load("ta001"), "neh").value
1286

Instances:
    `load` reads one from a file or by a benchmark's name, and `load_all` reads several.
    `generate` draws one at random, and `Instance` makes one from an array of processing times.
    `best_known` returns the published bounds for an instance, as a `BestKnown`.

Sequences:
    `solve` runs a method on an instance, and returns a `Result`.
    `evaluate` returns the `Schedule` of a given sequence.
    `Moves` inserts jobs and improves sequences at compiled speed, for a method of your own.

Experiments:
    `bench` compares methods on instances, and returns a `Study` with the tables.
    `open_study` returns the `Study` of an earlier experiment.
    `Run` is what a method of your own gets from `bench`: its budget, its seed and the moves.

Errors:
    `FlowshopError` has a message for the user, and its subclass `InputError` means bad input.
    `Interrupted` is Ctrl-C during `solve`, and holds the best result so far.

Throughout this API a job is its row in `Instance.times`, counted from 0. The command line and its
files count from 1.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from flowshop_cli.version import __version__ as __version__

if TYPE_CHECKING:
    from flowshop_cli.api import *  # noqa: F403
else:
    # Loaded on first use, so that the command can set up NumPy before importing it.
    def __getattr__(name: str) -> object:
        if name == "__all__" or not name.startswith("_"):
            api = import_module("flowshop_cli.api")
            if name in ("__all__", *api.__all__):
                return getattr(api, name)
        raise AttributeError(f"module 'flowshop_cli' has no attribute '{name}'")

    def __dir__() -> list[str]:
        return ["__version__", *__getattr__("__all__")]
