"""Which tree, and which guide with knobs, a problem gets."""

from typing import ClassVar, Protocol

from flowshop_cli.kernels.simd.lanes import Array
from flowshop_cli.kernels.tree.interface import Tree
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.searches.beam.evolution import GuideParameters
from flowshop_cli.methods.searches.beam.guides.lags import LagGuide
from flowshop_cli.methods.searches.beam.guides.priced import PricedGuide
from flowshop_cli.methods.searches.beam.guides.two_ended import TwoEndedGuide
from flowshop_cli.model.problem import PLAIN_MAKESPAN


class Guide(Protocol):
    start: ClassVar[dict[str, float]]  # the knobs that do not start at 0
    exact: bool  # whether the tree's costs and bounds are
    least_width: int  # of a trial that says anything about a wide pass
    loose: int  # trials are pruned by this alone, so that even a poor one gives a cost to compare

    @property
    def tree(self) -> Tree: ...

    def follow(self) -> None:
        """Learn what there is to learn from the run's best order."""

    def rows(self, knobs: GuideParameters) -> Array:
        """One for each level."""

    def sides(self, knobs: GuideParameters) -> Array:
        """For each level, the end of the order at which its job goes."""


def guide_for(run: Run) -> Guide:
    instance = run.instance
    if PLAIN_MAKESPAN.include(instance, run.objective):
        return TwoEndedGuide(run)
    if run.objective.is_makespan and instance.release is None:
        least_lags = instance.shop_model.least_lags(instance)
        if least_lags is not None:
            return LagGuide(run, least_lags)
    return PricedGuide(run)
