"""Chains of iterated greedy, one to a thread."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from flowshop_cli.kernels.choose import shop_for
from flowshop_cli.kernels.greedy import Settings, iterate, new_chain
from flowshop_cli.kernels.shop import NO_LIMIT
from flowshop_cli.methods.drivers.construct import TIE_RULES, construct, steps_per_slice
from flowshop_cli.methods.insertion import starting_order
from flowshop_cli.methods.run import Run
from flowshop_cli.model.schedule import evaluate
from flowshop_cli.model.seeds import derive_seed


class Walker:
    """One chain, and a shop that widens when the chain's cost outgrows it."""

    def __init__(self, run: Run, order: list[int], settings: Settings, thread: int) -> None:
        cost = evaluate(run.instance, order).cost(run.objective)
        self.chain = new_chain(np.array(order, np.int64), cost, derive_seed(run.seed, thread))
        self._run, self._settings = run, settings
        self._shop = shop_for(run.instance, run.objective, cost)
        total = run.budget.iterations
        self._share = NO_LIMIT if total is None else len(range(thread, total, run.threads))
        self.advance(0)  # compiles here, not in several threads at once

    @property
    def best_cost(self) -> int:
        return int(self.chain.state["best_cost"][0])

    @property
    def iterations(self) -> int:
        return int(self.chain.state["iterations"][0])

    @property
    def done(self) -> bool:
        return self.iterations >= self._share

    def advance(self, steps: int) -> None:
        cost = int(self.chain.state["cost"][0])
        if cost > self._shop.ceiling:
            self._shop = shop_for(self._run.instance, self._run.objective, cost)
        iterate(self._shop, self.chain, self._settings, steps, self._share, self._run.bound)


def iterated_greedy(
    run: Run, destroy: int, temperature: float, batched: bool, rule: str
) -> list[int]:
    order = run.start or construct(run, starting_order(run), rule)
    if run.out_of_time():
        return order
    settings = Settings(min(destroy, len(order)), temperature, batched, TIE_RULES[rule])
    walkers = [Walker(run, order, settings, thread) for thread in range(run.threads)]
    steps, least = steps_per_slice(run), walkers[0].best_cost
    with ThreadPoolExecutor(run.threads) as pool:
        while least > run.bound and not run.out_of_time():
            others = [pool.submit(walker.advance, steps) for walker in walkers[1:]]
            walkers[0].advance(steps)
            for other in others:
                other.result()
            run.iterations = sum(max(walker.iterations, 0) for walker in walkers)
            leader = min(walkers, key=lambda walker: walker.best_cost)
            order, least = leader.chain.best.tolist(), leader.best_cost
            run.offer(order)
            if all(walker.done for walker in walkers) and run.out_of_iterations():
                break
    return order
