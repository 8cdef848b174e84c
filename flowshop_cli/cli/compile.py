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
# The jobs and the factor on the times of the instances that stand in for a user's. They make the
# searches take each of their paths: a proof, times of 16 bits, and times of 32.
_STAND_INS = (12, 1), (40, 1), (40, 100)
_STAND_IN_MACHINES = 10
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
    objectives = [Objective.parse(spec) for spec in objective or [options.DEFAULT_OBJECTIVE]]
    methods = [method_named(name) for name in method or _USUAL_METHODS]
    warm_ups: list[WarmUp] = []
    for shop_name in shops:
        if instances:
            found = Loader(shop=shop_name).load_each(instances, reading)
            samples = [loaded.instance for loaded in found]
        else:
            samples = _stand_ins(shop_name)
        for chosen, instance, goal in product(methods, samples, objectives):
            warm_ups += _warm_ups(chosen, Problem(instance, goal))
    from flowshop_cli.kernels.cache import cache_folder

    if not (folder := cache_folder()):
        raise FlowshopError("the cache cannot be written: set NUMBA_CACHE_DIR to a folder that can")
    start = time.perf_counter()
    with compilers.in_use(), live_line(lambda: compilers.status() or ""):
        compilers.warm_up(warm_ups)
    say(
        f"Ready after {time.perf_counter() - start:.0f} s: {', '.join(map(str, objectives))}"
        f" in the {' and '.join(shops)} shop. The cache is {folder.parent}."
    )


def _stand_ins(shop: str) -> list[Instance]:
    instances = []
    for jobs, factor in _STAND_INS:
        times = generate(jobs, _STAND_IN_MACHINES, seed=1).times * factor
        instances.append(with_extras(Instance(times, shop=shop), 1, Extras(due_dates=True)))
    return instances


def _warm_ups(method: Method, problem: Problem) -> list[WarmUp]:
    """Returns short pieces of work that call every kernel which the method needs for a problem."""

    def short_run() -> Run:
        return Run(problem, Budget(iterations=_ITERATIONS), one_of_many=True)

    if not method.takes.include(problem.instance, problem.objective):
        return []
    if method.warm_ups:
        return method.warm_ups(short_run())
    return [lambda: execute(method, {}, short_run())]
