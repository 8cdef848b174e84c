"""The names that `flowshop_cli` offers."""

from flowshop_cli.catalog.best_known import BestKnown, best_known
from flowshop_cli.catalog.generator import generate
from flowshop_cli.catalog.load import load, load_all
from flowshop_cli.methods.running.moves import Moves
from flowshop_cli.methods.running.own_run import OwnRun as Run
from flowshop_cli.methods.running.runner import solve
from flowshop_cli.model.errors import FlowshopError, InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.result import Interrupted, Result
from flowshop_cli.model.schedule import Schedule, evaluate
from flowshop_cli.study import Study, bench, open_study

__all__ = [
    "BestKnown",
    "FlowshopError",
    "InputError",
    "Instance",
    "Interrupted",
    "Moves",
    "Result",
    "Run",
    "Schedule",
    "Study",
    "bench",
    "best_known",
    "evaluate",
    "generate",
    "load",
    "load_all",
    "open_study",
    "solve",
]
