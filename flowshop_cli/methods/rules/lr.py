from functools import partial
from typing import TYPE_CHECKING, Annotated

from flowshop_cli.methods.parameters import About
from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps.appending import Floats, Index, append_in_turn, best_firsts, fading
from flowshop_cli.methods.steps.ordering import best_candidate
from flowshop_cli.model.instance import Instance

if TYPE_CHECKING:
    from flowshop_cli.kernels.searches.appending import Outlook

Starts = Annotated[int, About("how many of the best jobs to try as the first; 0 is n/m")]


def _lr_keys(job: "Outlook", jobs: int, placed: int) -> list[Floats]:
    """Returns the paper's index, and the weighted idle time that breaks its ties."""
    return [(jobs - placed - 2) * job.waste + job.end + job.next_end, job.waste]


def _ff_keys(job: "Outlook", jobs: int, placed: int) -> list[Floats]:
    return [(jobs - placed - 2) / 4 * job.waste + job.end, job.waste]


_LR = Index(blocking=False, weights=fading, keys=_lr_keys)
_FF = Index(blocking=False, weights=partial(fading, shift=1), keys=_ff_keys)


@register("lr", "Liu and Reeves 2001", made_for="flowtime")
def lr(instance: Instance, run: Run, *, x: Starts = 0) -> list[int]:
    """Append the job that idles the machines least and ends soonest, with a mean job after it.

    It starts from each of the x best first jobs, and keeps the best sequence.
    """
    return _best_start(run, _LR, x)


@register("ff", "Fernandez-Viagas and Framinan 2015", made_for="flowtime")
def ff(instance: Instance, run: Run, *, x: Starts = 0) -> list[int]:
    """lr without the mean job, and with other weights."""
    return _best_start(run, _FF, x)


def _best_start(run: Run, index: Index, count: int) -> list[int]:
    """Builds a sequence from each of the `count` best first jobs, and returns the best."""
    count = count or max(run.instance.jobs // run.instance.machines, 1)
    candidates = (
        (f"first job {job + 1}", append_in_turn(run, index, job))
        for job in best_firsts(run, index, count)
    )
    return best_candidate(run, candidates)
