"""An example of a `command` method, which could be in any language: random swaps for makespan.

Usage: swaps.py INSTANCE SEED SECONDS
"""

import random
import sys
import time
from pathlib import Path


def read_times(path: str) -> list[list[float]]:
    """A line `jobs machines`, then a line per job of `machine time` pairs."""
    size, *lines = Path(path).read_text().splitlines()
    return [list(map(float, line.split()[1::2])) for line in lines[: int(size.split()[0])]]


def makespan(times: list[list[float]], order: list[int]) -> float:
    front = [0.0] * len(times[0])
    for job in order:
        end = 0.0
        for machine, duration in enumerate(times[job]):
            end = front[machine] = max(end, front[machine]) + duration
    return front[-1]


def main(path: str, seed: str, seconds: str) -> None:
    times, rng = read_times(path), random.Random(int(seed))
    order = list(range(len(times)))
    least = makespan(times, order)
    # The budget is CPU time. The start of this process counts, and may take all of a short one.
    tries = 0
    while tries < len(order) or time.process_time() < float(seconds):
        tries += 1
        swapped, one, other = order.copy(), rng.choice(order), rng.choice(order)
        swapped[one], swapped[other] = swapped[other], swapped[one]
        if (value := makespan(times, swapped)) <= least:
            order, least = swapped, value
    print(*(job + 1 for job in order))


if __name__ == "__main__":
    main(*sys.argv[1:])
