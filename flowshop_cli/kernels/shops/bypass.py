"""The shop in which a job skips the machines where it has no work."""

from typing import NamedTuple

from flowshop_cli.kernels.scorers.choose import Request, scorer_by_rule
from flowshop_cli.kernels.scorers.rule import step
from flowshop_cli.kernels.scorers.seam import Scorer, implements
from flowshop_cli.kernels.simd.lanes import Lanes, where
from flowshop_cli.kernels.simd.rows import Rows


class Bypass(NamedTuple):
    machines: int


RULE = Bypass


@implements(step, Bypass)
def _step(rule: Bypass, release: Lanes, free: Rows, times: Rows, leaves: Rows) -> Lanes:
    ready = release
    for machine in range(rule.machines):
        visits, finish = times[machine] > 0, max(ready, free[machine]) + times[machine]
        leaves[machine] = where(visits, finish, free[machine])
        ready = where(visits, finish, ready)
    return ready


def scorer(request: Request) -> Scorer:
    return scorer_by_rule(Bypass(request.instance.machines), request)
