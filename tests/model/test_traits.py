"""Nothing is assumed of a shop beyond the traits that it declares."""

from dataclasses import dataclass
from itertools import permutations

import numpy as np
import pytest

import flowshop_cli as fs
from flowshop_cli.methods.registry import all_methods
from flowshop_cli.methods.steps.enumeration import can_enumerate
from flowshop_cli.model.criteria import CRITERIA
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import PLAIN_MAKESPAN, Problem
from flowshop_cli.model.shop import Shop
from flowshop_cli.model.traits import Trait
from tests import reference

TIMES = [[5, 9], [8, 3], [4, 7], [6, 6], [9, 2]]
DUE = [9, 12, 7, 15, 10]


@dataclass(frozen=True)
class Alternating(Shop):
    """Identical factories take the jobs in turn, so no bound from a machine's load holds."""

    name = "alternating"
    summary = "The factories take the jobs in turn."
    factories: int = 2

    def __str__(self):
        return f"{self.name}-{self.factories}"

    def completion(self, jobs):
        ends = np.zeros_like(jobs.times)
        for position, machine in np.ndindex(ends.shape[:2]):
            arrival = ends[position, machine - 1] if machine else jobs.release[position]
            free = ends[position - self.factories, machine] if position >= self.factories else 0
            ends[position, machine] = np.maximum(arrival, free) + jobs.times[position, machine]
        return ends

    def makespan_ceiling(self, instance):
        return instance.horizon


class AlternatingWithFixedTimes(Alternating):
    """The same shop, which declares the one trait that it has."""

    traits = Trait.FIXED_TIMES


def instance_in(shop):
    return fs.Instance(TIMES, due=DUE, shop=shop)


def makespan_in_two_factories(sequence):
    return max(reference.makespan(TIMES, sequence[factory::2]) for factory in range(2))


@pytest.mark.parametrize("criterion", CRITERIA)
def test_a_shop_without_traits_gets_only_the_trivial_bound(criterion):
    assert Problem(instance_in(Alternating()), Objective.parse(criterion)).lower_bound == 0


def test_a_trait_brings_the_bounds_that_need_no_more():
    optimum = min(map(makespan_in_two_factories, permutations(range(len(TIMES)))))
    longest_job = max(map(sum, TIMES))
    assert Problem(instance_in(AlternatingWithFixedTimes())).lower_bound == longest_job
    assert longest_job < optimum < Problem(instance_in("classic")).lower_bound


def test_a_shop_is_a_value_with_options():
    instance = instance_in(Alternating(2))
    assert instance.replaced(name="copy").shop_model == Alternating(2) != Alternating(3)
    assert instance.fingerprint != instance.in_shop(Alternating(3)).fingerprint
    assert instance.in_shop("classic").fingerprint == instance_in("classic").fingerprint
    assert not PLAIN_MAKESPAN.include(instance, Objective.parse("makespan"))


@pytest.mark.parametrize(
    ("method", "reason"),
    [
        ("beam", "beam needs a forward recurrence, which the alternating-2 shop does not declare"),
        ("bnb", "bnb is for makespan in the classic shop"),
        ("ig", "needs a compiled evaluator, and the alternating-2 shop has none"),
    ],
)
def test_a_method_that_needs_more_says_so(method, reason):
    with pytest.raises(fs.InputError, match=reason):
        fs.solve(instance_in(Alternating()), method, iterations=3)


@pytest.mark.parametrize("method", all_methods())
def test_a_method_refuses_a_shop_without_traits_or_claims_no_proof(method):
    try:
        result = fs.solve(instance_in(Alternating()), method, iterations=3, threads=1)
    except fs.InputError as refusal:
        assert "alternating-2 shop" in str(refusal)
    else:
        assert result.value == makespan_in_two_factories(result.sequence)
        assert (result.lower_bound, result.optimal) == (0, False)
        assert result.stop != "optimal"


def test_only_a_shop_with_one_sequence_is_proved_by_enumeration():
    class WithOneSequence(Alternating):
        traits = Trait.ONE_SEQUENCE

    assert not can_enumerate(Problem(instance_in(Alternating())))
    result = fs.solve(instance_in(WithOneSequence()))
    optimum = min(map(makespan_in_two_factories, permutations(range(len(TIMES)))))
    assert (result.value, result.optimal) == (optimum, True)
