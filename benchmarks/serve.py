"""A process that does the work which `versions.py` asks for, a line of JSON at a time.

It runs on the `flowshop_cli` of any commit, so it uses only the public API.
"""

import json
import os
import sys
from functools import cache
from typing import Any

import flowshop_cli as fs


def solve(name: str, method: str, **options: Any) -> dict[str, Any]:
    result = fs.solve(fs.load(name), method, threads=1, **options)
    return {"sequence": result.sequence, "value": result.value}


def descend(jobs: int, machines: int, repeats: int) -> list[int]:
    """Reinserts jobs, from NEH's sequence to a local optimum."""
    moves, start = _moves_and_start(jobs, machines)
    descents = [moves.descend(start) for _ in range(repeats)]
    return descents[-1][0]


def location() -> str:
    return fs.__file__


@cache
def _moves_and_start(jobs: int, machines: int) -> tuple["fs.Moves", list[int]]:
    instance = fs.generate(jobs, machines, seed=jobs * 7919)
    return fs.Moves(instance), fs.solve(instance, "neh").sequence


if __name__ == "__main__":
    if hasattr(os, "sched_setaffinity"):
        # Both versions get the same core, because cores differ in their neighbours' load.
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    for line in sys.stdin:
        function, arguments = json.loads(line)
        print(json.dumps(globals()[function](**arguments)), flush=True)
