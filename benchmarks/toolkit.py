"""A method in plain Python on `Moves`, against the same method in our kernels."""

import runpy
from collections.abc import Iterator
from statistics import median

import flowshop_cli as fs
from benchmarks.measure import Figure, seconds
from flowshop_cli.experiment.config import SHIPPED_CONFIGS
from flowshop_cli.methods.registry import Method, method_named
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.runner import execute
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.problem import Problem


def measure() -> Iterator[Figure]:
    example = runpy.run_path(str(SHIPPED_CONFIGS / "examples/greedy.py"))["solve"]
    own = Method("example", lambda instance, run: example(instance, fs.Run(run)), "", search=True)
    for name in "ta081", "ta111":
        pairs = [(_run(own, name, seed), _run(method_named("ig"), name, seed)) for seed in range(7)]
        ratio = median(theirs.iterations / ours.iterations for theirs, ours in pairs)
        rates, values = (
            [median(getattr(run, what) for run in runs) for runs in zip(*pairs, strict=True)]
            for what in ("iterations", "value")
        )
        yield Figure(
            f"The example's iterations against ig's, {name}",
            f"{ratio:.2f} times ({rates[0]:,} against {rates[1]:,} per s;"
            f" makespans {values[0]} and {values[1]})",
            "0.5 times",
            ratio >= 0.5,
        )
    moves, order = fs.Moves(fs.load("ta001")), list(range(19))
    # Two orders in turn, so that no call finds its heads and tails ready.
    orders = [order, order[::-1]] * 5000
    each = median(seconds(lambda: [moves.insert(one, 19) for one in orders]) for _ in range(15))
    each *= 1e6 / len(orders)
    yield Figure("A call of insert, 20x5", f"{each:.1f} us", "under 10 us", each < 10)


def _run(method: Method, name: str, seed: int) -> fs.Result:
    run = Run(Problem(fs.load(name)), budget=Budget(time_limit=1), seed=seed, one_of_many=True)
    return execute(method, {}, run, "cpu")
