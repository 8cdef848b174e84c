"""An example of a `python` method: simulated annealing with insertion moves."""

import math

import flowshop_cli as fs


def solve(instance: fs.Instance, run: fs.Run, heat: float = 0.05) -> list[int]:
    """Returns the rows of `instance.times` in the order found. `heat` comes from `params`."""
    temperature = heat * instance.times.mean() / instance.scale
    best = order = (-instance.times.sum(axis=1)).argsort(kind="stable").tolist()
    least = value = run.value(order)
    while not run.expired():
        source, target = run.rng.integers(instance.jobs, size=2)
        moved = order.copy()
        moved.insert(target, moved.pop(source))
        change = run.value(moved) - value
        if change <= 0 or run.rng.random() < math.exp(-change / temperature):
            order, value = moved, value + change
        if value < least:
            best, least = order, value
    return best
