"""`auto`'s proofs beyond the classic makespan, on one thread."""

import json
import os
import subprocess
from collections.abc import Iterator
from itertools import product

import flowshop_cli as fs
from benchmarks.measure import Measurement, UnavailableError, load
from benchmarks.problems import MIXED, SIX
from benchmarks.quality import SECONDS
from flowshop_cli.catalog.extras import Extras, with_extras
from flowshop_cli.model.criteria import CRITERIA
from flowshop_cli.model.shop import all_shops

# OR-Tools pins its own versions of our dependencies, so it runs in another interpreter.
_CP_SAT = """
import json, sys
from ortools.sat.python import cp_model
delays, model, solver = json.load(sys.stdin), cp_model.CpModel(), cp_model.CpSolver()
places = range(len(delays))
arcs = [(a, b, model.new_bool_var("")) for a in places for b in places if a != b]
model.add_circuit(arcs)
model.minimize(sum(delays[a][b] * used for a, b, used in arcs))
solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
assert solver.solve(model) == cp_model.OPTIMAL
print(json.dumps([solver.objective_value, solver.wall_time]))
"""


def measure() -> Iterator[Measurement]:
    yield _planners_sizes()
    results = [_solved(instance) for instance in fs.load_all("taillard", shop="no-wait")]
    proved = sum(result.optimal and result.value == _optimum(result.instance) for result in results)
    slowest = max(result.seconds for result in results)
    measured = f"{proved} proved, the slowest in {slowest:.2f} s"
    yield Measurement("No-wait optima of Taillard's 120", measured, "120", proved == 120)
    if not (python := os.environ.get("ORTOOLS_PYTHON")):
        raise UnavailableError("set ORTOOLS_PYTHON to a Python that has ortools")
    for instance in (load(name, "no-wait") for name in SIX):
        ours = _solved(instance)
        theirs = _cp_sat(python, instance)
        measured = f"{ours.seconds / theirs:.3f} times ({ours.seconds:.2f} against {theirs:.2f} s)"
        met = ours.optimal and ours.seconds <= theirs / 5
        yield Measurement(f"No-wait proof against CP-SAT, {instance.name}", measured, "0.2", met)


def _planners_sizes() -> Measurement:
    results = []
    for shop, setups, seed in product(all_shops().values(), (None, 50), (1, 2, 3)):
        extras = Extras(
            setups=setups if shop.allows_setups else None,
            due_dates=True,
            missing=20 if shop.skips_zero_times else 0,
        )
        instance = with_extras(fs.generate(12, 10, 7919 * seed), seed, extras).in_shop(shop.name)
        results += [_solved(instance, objective) for objective in (*CRITERIA, MIXED)]
    proved = sum(result.optimal for result in results)
    slowest = max(result.seconds for result in results)
    return Measurement(
        "12 jobs on 10 machines: every shop and objective, with and without setups",
        f"{proved} of {len(results)} proved, the slowest in {slowest:.2f} s",
        f"all within {SECONDS} s",
        proved == len(results),
    )


def _solved(instance: fs.Instance, objective: str = "makespan") -> fs.Result:
    return fs.solve(instance, objective=objective, time_limit=SECONDS, threads=1)


def _optimum(instance: fs.Instance) -> float:
    known = fs.best_known(instance)
    assert known is not None
    return known.upper


def _cp_sat(python: str, instance: fs.Instance) -> float:
    """Returns CP-SAT's own count of seconds, which leaves out building the model."""
    delays = instance.shop_model.tour(instance)
    assert delays is not None
    given = json.dumps(delays.tolist()).encode()
    value, seconds = json.loads(subprocess.check_output([python, "-c", _CP_SAT], input=given))
    if value != _optimum(instance):
        raise RuntimeError(f"CP-SAT found {value} for {instance.name}")
    return float(seconds)
