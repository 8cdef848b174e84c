"""The costs of many orders, as a population needs them."""

from flowshop_cli.kernels.jit import inlined
from flowshop_cli.kernels.lanes import (
    GROUP,
    Array,
    Vector,
    add,
    item,
    load_group,
    maximum,
    multiply,
    splat,
    store,
)
from flowshop_cli.kernels.makespan import MakespanShop, SetupShop
from flowshop_cli.kernels.shop import Shop, cost_of, costs_of, implements
from flowshop_cli.kernels.shuffles import transpose
from flowshop_cli.kernels.sums import DUE, EARLY, LATE, RELEASE, SumShop, job_costs


@implements(costs_of, MakespanShop, SetupShop)
def _one_by_one(shop: Shop, orders: Array, rows: Array, costs: Array) -> None:
    for row in rows:
        costs[row] = cost_of(shop, orders[row], orders.shape[1])


@implements(costs_of, SumShop)
def _eight_at_once(shop: SumShop, orders: Array, rows: Array, costs: Array) -> None:
    """An order in each lane. The jobs' rows of numbers are turned into a vector per machine."""
    jobs, machines, work = orders.shape[1], shop.front.machines, shop.scoring
    for first in range(0, len(rows), GROUP):
        total = finish = splat(load_group(work.heads, 0), 0)
        for machine in range(machines):
            store(work.heads, machine * GROUP, total)
        for lane in range(GROUP):
            work.starts[lane] = rows[min(first + lane, len(rows) - 1)] * jobs
            work.jobs[lane] = -1
        for position in range(jobs):
            _fetch(shop, shop.front.setups, orders, position)
            finish = _pass_machines(shop)
            total = add(total, _job_costs(shop, finish))
        store(work.heads, 0, add(total, multiply(finish, splat(total, shop.rates.makespan))))
        for lane in range(min(GROUP, len(rows) - first)):
            costs[rows[first + lane]] = item(work.heads, lane)


@inlined
def _fetch(shop: SumShop, setups: Array | None, orders: Array, position: int) -> None:
    work = shop.scoring
    for lane in range(GROUP):
        job = item(orders, work.starts[lane] + position)
        work.pairs[lane] = (work.jobs[lane] + 1) * (len(work.table) + 1) + job + 1
        work.jobs[lane] = job
    transpose(work.table, work.jobs, work.numbers)
    if setups is not None:
        transpose(setups, work.pairs, work.setups)


@inlined
def _pass_machines(shop: SumShop) -> Vector:
    work, machines = shop.scoring, shop.front.machines
    finish = load_group(work.numbers, (machines + RELEASE) * GROUP)
    for machine in range(machines):
        cell = machine * GROUP
        free = add(load_group(work.heads, cell), load_group(work.setups, cell))
        finish = add(maximum(finish, free), load_group(work.numbers, cell))
        store(work.heads, cell, finish)
    return finish


@inlined
def _job_costs(shop: SumShop, finish: Vector) -> Vector:
    numbers, first = shop.scoring.numbers, shop.front.machines * GROUP
    due, release = (
        load_group(numbers, first + DUE * GROUP),
        load_group(numbers, first + RELEASE * GROUP),
    )
    late, early = (
        load_group(numbers, first + LATE * GROUP),
        load_group(numbers, first + EARLY * GROUP),
    )
    return job_costs(shop.rates, finish, due, late, early, release)
