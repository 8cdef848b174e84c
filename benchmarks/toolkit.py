"""A method in plain Python on `Moves`, against the same method in our kernels."""

import runpy
from collections.abc import Iterator
from statistics import median

import flowshop_cli as fs
from benchmarks.measure import Measurement, seconds
from flowshop_cli.experiment.config import SHIPPED_CONFIGS
from flowshop_cli.methods.registry import Method, method_named
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.runner import execute
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.problem import Problem


def measure() -> Iterator[Measurement]:
    example = runpy.run_path(str(SHIPPED_CONFIGS / "examples/greedy.py"))["solve"]
    own = Method("example", lambda instance, run: example(instance, fs.Run(run)), "", search=True)
    for name in "ta081", "ta111":
        pairs = [(_run(own, name, seed), _run(method_named("ig"), name, seed)) for seed in range(7)]
        ratio = median(theirs.iterations / ours.iterations for theirs, ours in pairs)
        in_python = [result for result, _ in pairs]
        built_in = [result for _, result in pairs]
        rates = [median(result.iterations for result in runs) for runs in (in_python, built_in)]
        values = [median(result.value for result in runs) for runs in (in_python, built_in)]
        yield Measurement(
            f"The example's iterations against ig's, {name}",
            f"{ratio:.2f} times ({rates[0]:,} against {rates[1]:,} per s;"
            f" makespans {values[0]} and {values[1]})",
            "0.5 times",
            ratio >= 0.5,
        )
    moves = fs.Moves(fs.load("ta001"))
    forward = list(range(19))
    # Two orders in turn, so that no call finds its heads and tails ready.
    orders = [forward, forward[::-1]] * 5000
    each = median(seconds(lambda: [moves.insert(order, 19) for order in orders]) for _ in range(15))
    each *= 1e6 / len(orders)
    yield Measurement("A call of insert, 20x5", f"{each:.1f} us", "under 10 us", each < 10)


def _run(method: Method, name: str, seed: int) -> fs.Result:
    run = Run(Problem(fs.load(name)), budget=Budget(time_limit=1), seed=seed, one_of_many=True)
    return execute(method, {}, run, "cpu")
