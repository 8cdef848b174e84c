"""`flowshop compile`."""

import time
from itertools import product
from typing import Annotated

from typer import Argument, Option

from flowshop_cli.catalog.extras import Extras, with_extras
from flowshop_cli.catalog.generator import generate
from flowshop_cli.catalog.load import Loader
from flowshop_cli.cli import options
from flowshop_cli.cli.output import live_line, say
from flowshop_cli.formats.options import Settings
from flowshop_cli.kernels.compilers import WarmUp, compilers
from flowshop_cli.methods.registry import Method, method_named
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.runner import execute
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.errors import FlowshopError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import Problem
from flowshop_cli.model.shop import CLASSIC, shop_named

_USUAL_METHODS = "auto", "neh", "ig", "beam", "bnb"
# Jobs and the unit of time: few enough to prove, and times that need 16 bits and 32.
_STAND_INS = (12, 1), (40, 1), (40, 100)
_ITERATIONS = 3


@options.reads_files
def compile(
    reading: Settings,
    instances: Annotated[
        list[str] | None,
        Argument(metavar="[INSTANCE]...", help="For data like theirs, such as setup times."),
    ] = None,
    shop: Annotated[
        list[str] | None, Option(metavar="KIND", help="classic by default. Repeat it for more.")
    ] = None,
    objective: Annotated[
        list[str] | None, Option(metavar="SPEC", help="makespan by default. Repeat it for more.")
    ] = None,
    method: Annotated[
        list[str] | None,
        Option("--method", "-m", metavar="NAME", help=f"{', '.join(_USUAL_METHODS)} by default."),
    ] = None,
) -> None:
    """Compile the searches now, for an image or a cluster, so that no later run waits.

    Example: flowshop compile --shop blocking --objective makespan --objective tardiness
    """
    shops = list(dict.fromkeys(shop_named(name).name for name in shop or [CLASSIC]))
    goals = [Objective.parse(spec) for spec in objective or ["makespan"]]
    methods = [method_named(name) for name in method or _USUAL_METHODS]
    rehearsals: list[WarmUp] = []
    for kind in shops:
        given = Loader(shop=kind).load_each(instances, reading) if instances else []
        found = [loaded.instance for loaded in given] or _stand_ins(kind)
        for chosen, instance, goal in product(methods, found, goals):
            goal.check(instance)
            if chosen.takes.include(instance, goal):
                rehearsals += _rehearsals(chosen, instance, goal)
    from flowshop_cli.kernels.cache import cache_folder

    if not (folder := cache_folder()):
        raise FlowshopError("the cache cannot be written: set NUMBA_CACHE_DIR to a folder that can")
    start = time.perf_counter()
    with compilers.in_use(), live_line(lambda: compilers.status() or ""):
        compilers.warm_up(rehearsals)
    say(
        f"Ready after {time.perf_counter() - start:.0f} s: {', '.join(map(str, goals))}"
        f" in the {' and '.join(shops)} shop. The cache is {folder.parent}."
    )


def _stand_ins(shop: str) -> list[Instance]:
    plain = (Instance(generate(jobs, 10, 1).times * unit, shop=shop) for jobs, unit in _STAND_INS)
    return [with_extras(instance, 1, Extras(due_dates=True)) for instance in plain]


def _rehearsals(method: Method, instance: Instance, objective: Objective) -> list[WarmUp]:
    def run() -> Run:
        return Run(Problem(instance, objective), Budget(iterations=_ITERATIONS), one_of_many=True)

    if method.name != "auto":
        return [lambda: execute(method, {}, run())]
    from flowshop_cli.methods.searches.auto.members import rehearsals
    from flowshop_cli.methods.searches.beam import DEFAULT_MEMORY

    return rehearsals(run(), DEFAULT_MEMORY)
