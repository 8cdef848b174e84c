import numpy as np

from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Integers
from flowshop_cli.model.shop import Line, Shop
from flowshop_cli.model.shops import classic


class Bypass(Shop):
    name = "bypass"
    summary = "A time of 0 means that the job does not visit that machine, and so may overtake."
    skips = True

    def completion(self, line: Line) -> Integers:
        """The classic recurrence, among each machine's visitors."""
        busy, visits = (line.times + line.setups).cumsum(axis=0), self.visits(line.times)
        started, ready, completion = busy - line.times, line.release, np.empty_like(busy)
        for machine in range(busy.shape[1]):
            waited = np.maximum.accumulate(
                np.maximum(ready - started[:, machine], 0) * visits[:, machine]
            )
            ready = np.where(visits[:, machine], busy[:, machine] + waited, ready)
            completion[:, machine] = ready
        return completion

    def longest_path(self, instance: Instance) -> int:
        return classic.SHOP.longest_path(instance)


SHOP = Bypass()
