"""How fast `beam` expands nodes, and how soon `bnb` proves optima."""

import os
from collections.abc import Iterator

import flowshop_cli as fs
from benchmarks import peers
from benchmarks.measure import Measurement, gap, load
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.methods.searches.beam import DEFAULT_MEMORY
from flowshop_cli.methods.searches.beam.iterative import BeamSearch
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.problem import Problem

AGAINST_PBB = ("ta011", "ta014", "ta020", "ta030", "ta041", "ta048")
# Of pbb (bb1b8b9) from NEH, in a separate run on the same kind of machine.
RECORDED_SECONDS = 47.5
WITHIN_A_MINUTE = ("carlier", *(f"taillard:{n}x{m}" for n in (20, 50, 100) for m in (5, 10)))


def measure() -> Iterator[Measurement]:
    yield _children(load("vrf800_60_1"))
    yield _against_pbb()
    load("car1")  # skips the rest, with the way to get the set, if it is missing
    for name in WITHIN_A_MINUTE:
        results = list(map(_prove, fs.load_all(name)))
        proved = sum(result.optimal for result in results)
        slowest = max(results, key=lambda result: result.seconds)
        yield Measurement(
            f"bnb on {name}",
            f"{proved} of {len(results)} proved; at most {slowest.seconds:.2f} s"
            f" ({slowest.instance.name})",
            "a minute each",
            proved == len(results),
        )


def _children(instance: fs.Instance) -> Measurement:
    run = Run(Problem(instance), budget=Budget(time_limit=5))
    search = BeamSearch(run, DEFAULT_MEMORY)
    whole = SubBudget(run)
    while not whole.over():
        search.advance(whole)
    millions = search.children / run.clock.elapsed() / 1e6
    measured = f"{millions:.0f} million per s"
    return Measurement(f"beam's children, {instance.name}", measured, "50 million", millions >= 50)


def _against_pbb() -> Measurement:
    binary = os.environ.get("PBB")
    ours = 0.0
    theirs = 0.0
    for name in AGAINST_PBB:
        result = _prove(fs.load(name))
        ours += result.seconds
        if binary:
            order, seconds = peers.pbb(binary, name)
            theirs += seconds
            if fs.evaluate(result.instance, order).makespan != result.value:
                raise RuntimeError(f"bnb and pbb disagree on {name}")
    theirs = theirs or RECORDED_SECONDS
    return Measurement(
        f"Six proofs against pbb{'' if binary else ' in a separate run'}",
        f"{theirs / ours:.1f} times ({ours:.2f} against {theirs:.1f} s)",
        "10 times",
        theirs >= 10 * ours,
    )


def _prove(instance: fs.Instance) -> fs.Result:
    result = fs.solve(instance, "bnb", time_limit="1m")
    if result.optimal and gap(instance, result.value):
        raise RuntimeError(f"bnb's optimum of {instance.name} is not the published one")
    return result
