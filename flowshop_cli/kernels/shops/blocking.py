"""The blocking shop."""

from typing import NamedTuple

from flowshop_cli.kernels.scorers.choose import Request, scorer_by_rule
from flowshop_cli.kernels.scorers.rule import step
from flowshop_cli.kernels.scorers.seam import Scorer, implements
from flowshop_cli.kernels.simd.lanes import Lanes
from flowshop_cli.kernels.simd.rows import Rows


class Blocking(NamedTuple):
    machines: int


RULE = Blocking


@implements(step, Blocking)
def _step(rule: Blocking, release: Lanes, free: Rows, times: Rows, leaves: Rows) -> Lanes:
    start, last = max(release, free[0]), rule.machines - 1
    for machine in range(last):
        start = leaves[machine] = max(start + times[machine], free[machine + 1])
    finish = leaves[last] = start + times[last]
    return finish


def scorer(request: Request) -> Scorer:
    return scorer_by_rule(Blocking(request.instance.machines), request)
