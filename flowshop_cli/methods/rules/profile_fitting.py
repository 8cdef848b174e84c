from typing import TYPE_CHECKING, Annotated, Literal

import numpy as np

from flowshop_cli.methods.parameters import About
from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps.appending import Floats, Index, append_in_turn, best_firsts, fading
from flowshop_cli.methods.steps.insertion import insert_in_turn
from flowshop_cli.methods.steps.ordering import best_candidate, rising
from flowshop_cli.model.instance import Instance

if TYPE_CHECKING:
    from flowshop_cli.kernels.searches.appending import Outlook

_PAN_AND_WANG = "Pan and Wang 2012"


def _equal_weights(machines: Floats, jobs: int, placed: int) -> Floats:
    return np.ones_like(machines)


def _own_waste(job: "Outlook", jobs: int, placed: int) -> list[Floats]:
    """Returns the weighted time for which the job leaves machines idle or blocks them."""
    return [job.waste]


def _waste_with_next(job: "Outlook", jobs: int, placed: int) -> list[Floats]:
    """Returns the job's own waste for each job that it delays, plus that of a mean job after it."""
    return [(jobs - placed - 2) * job.waste + job.next_waste]


_INDICES = {
    "pf": Index(blocking=True, weights=_equal_weights, keys=_own_waste),
    "wpf": Index(blocking=True, weights=fading, keys=_own_waste),
    "pw": Index(blocking=True, weights=fading, keys=_waste_with_next),
}
# How many of the last jobs pf-neh inserts anew, as in the paper.
_REINSERTED = {"pf": 25, "wpf": 20, "pw": 20}


@register("pf", "McCormick et al. 1989, as in Pan and Wang 2012", made_for="blocking makespan")
def pf(instance: Instance, run: Run) -> list[int]:
    """Profile fitting: after the shortest job, append the one that idles and blocks least."""
    return append_in_turn(run, _INDICES["pf"], _shortest_first(instance)[0])


@register("wpf", _PAN_AND_WANG, made_for="blocking makespan")
def wpf(instance: Instance, run: Run) -> list[int]:
    """Profile fitting in which early machines count more while few jobs are placed."""
    return append_in_turn(run, _INDICES["wpf"], _shortest_first(instance)[0])


@register("pw", _PAN_AND_WANG, made_for="blocking makespan")
def pw(instance: Instance, run: Run) -> list[int]:
    """wpf that also looks at how a mean job would fit next, and so chooses the first job too."""
    return append_in_turn(run, _INDICES["pw"])


@register("pfe", "Ronconi 2004", made_for="blocking makespan")
def pfe(instance: Instance, run: Run) -> list[int]:
    """NEH's insertions, with the jobs taken from pf's sequence."""
    return insert_in_turn(run, pf(instance, run), "first")


@register("wpfe", _PAN_AND_WANG, made_for="blocking makespan")
def wpfe(instance: Instance, run: Run) -> list[int]:
    """NEH's insertions, with the jobs taken from wpf's sequence."""
    return insert_in_turn(run, wpf(instance, run), "first")


@register("pwe", _PAN_AND_WANG, made_for="blocking makespan")
def pwe(instance: Instance, run: Run) -> list[int]:
    """NEH's insertions, with the jobs taken from pw's sequence."""
    return insert_in_turn(run, pw(instance, run), "first")


@register("pf-neh", _PAN_AND_WANG, made_for="blocking makespan")
def pf_neh(
    instance: Instance,
    run: Run,
    *,
    x: Annotated[int, About("how many jobs to try as the first", least=1)] = 5,
    base: Annotated[Literal["pf", "wpf", "pw"], About("the rule that builds each sequence")] = "pf",
) -> list[int]:
    """The best of x sequences by profile fitting, each with its last 25 jobs inserted anew.

    After wpf and pw it is the last 20. The first jobs are the shortest, or pw's own best.
    """
    index = _INDICES[base]
    kept = max(instance.jobs - _REINSERTED[base], 0)

    def from_first(job: int) -> tuple[str, list[int]]:
        fitted = append_in_turn(run, index, job)
        return f"first job {job + 1}", insert_in_turn(run, fitted, "first", kept)

    firsts = best_firsts(run, index, x) if base == "pw" else _shortest_first(instance)[:x]
    return best_candidate(run, map(from_first, firsts))


def _shortest_first(instance: Instance) -> list[int]:
    return rising(instance.times.sum(axis=1).tolist(), "first")
