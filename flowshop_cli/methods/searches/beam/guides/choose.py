"""What the tuned beam needs of a guide, and which guide a problem gets."""

from typing import ClassVar, Protocol

from flowshop_cli.kernels.simd.lanes import Array
from flowshop_cli.kernels.tree.interface import Tree
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.searches.beam.guides.lags import LagGuide
from flowshop_cli.methods.searches.beam.guides.parameters import GuideParameters
from flowshop_cli.methods.searches.beam.guides.priced import PricedGuide
from flowshop_cli.methods.searches.beam.guides.two_ended import TwoEndedGuide
from flowshop_cli.model.problem import PLAIN_MAKESPAN


class Guide(Protocol):
    """A tree, and a way of ranking its nodes that has parameters."""

    start: ClassVar[dict[str, float]]  # the parameters that do not start at 0
    has_exact_costs: bool  # whether the tree's cost of a sequence is the true one
    can_prove: bool  # whether it prunes by true bounds, so that a complete pass is a proof
    least_trial_width: int  # below this, a trial says nothing about a wide pass
    trial_cutoff: int  # trials are pruned by this alone, so that a poor one still gives a cost

    @property
    def tree(self) -> Tree: ...

    def learn_from_incumbent(self) -> None:
        """Updates what the guide takes from the run's best sequence. It is called first."""

    def rows(self, parameters: GuideParameters) -> Array:
        """Returns the numbers by which the tree ranks nodes, with a row for each level."""

    def directions(self, parameters: GuideParameters) -> Array:
        """Returns the direction in which each level places its job."""


def guide_for(run: Run) -> Guide:
    """Returns the most specialised guide that suits the run's problem."""
    instance = run.instance
    if PLAIN_MAKESPAN.include(instance, run.objective):
        return TwoEndedGuide(run)
    if run.objective.is_makespan and instance.release is None:
        least_lags = run.problem.shop.least_lags(instance)
        if least_lags is not None:
            return LagGuide(run, least_lags)
    return PricedGuide(run)


def first_parameters(guide: Guide) -> dict[str, float]:
    """Returns the parameters that the guide reads for its problem, at their starting values."""
    read = GuideParameters()
    guide.rows(read)
    guide.directions(read)
    return {name: guide.start.get(name, 0.0) for name in read}
