import numpy as np

from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers, exact_sum
from flowshop_cli.model.shop import CLASSIC, Line, Shop


class Classic(Shop):
    name = CLASSIC
    summary = "There is unlimited room between machines."

    def completion(self, line: Line) -> Integers:
        # C(k) = max(C(k-1) + setup, ready(k)) + time(k), unrolled: the machine's busy time so far
        # plus the longest that it has had to wait.
        busy = (line.times + line.setups).cumsum(axis=0)
        started, ready, completion = busy - line.times, line.release, np.empty_like(busy)
        for machine in range(busy.shape[1]):
            waited = np.maximum.accumulate(np.maximum(ready - started[:, machine], 0))
            ready = completion[:, machine] = busy[:, machine] + waited
        return completion

    def longest_path(self, instance: Instance) -> int:
        """It enters each job and each machine once."""
        times = instance.times
        return exact_sum(times.max(axis=1)) + exact_sum(times.max(axis=0)) + instance.most_setups


SHOP = Classic()
