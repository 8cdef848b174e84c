"""Every shop, criterion and evaluator against the plain evaluator.

New shops and criteria come from their registries. Each case compiles one evaluator, so a shop adds
four and a criterion none. The classic shop alone covers the other widths and mixes of extras.
"""

from typing import NamedTuple
from zlib import crc32

import numpy as np
import pytest

import flowshop_cli as fs
from flowshop_cli.kernels.evaluators.choose import evaluator_for
from flowshop_cli.kernels.evaluators.sampled_moves import SampledMoves
from flowshop_cli.model.criteria import CRITERIA, Amount, Criterion
from flowshop_cli.model.errors import FlowshopError
from flowshop_cli.model.objective import MAKESPAN, Objective
from flowshop_cli.model.problem import Problem
from flowshop_cli.model.shop import all_shops
from tests.kernels import checks

pytestmark = pytest.mark.slow

SETUPS = "setups", "first_setups", "ready"
RELEASE = ("release",)
# Each criterion alone, and all at once. A multiple of the makespan goes the others' way.
OTHER_OBJECTIVES = [
    *(Objective.parse(name) for name in CRITERIA if name != "makespan"),
    Objective.parse("makespan=3"),
    Objective.parse(",".join(f"{name}={weight}" for weight, name in enumerate(CRITERIA, 1))),
]


class Case(NamedTuple):
    shop: str
    extras: tuple[str, ...]
    makespan: bool
    highest: int = 99

    def __str__(self):
        objectives = "makespan" if self.makespan else "others"
        return "-".join([self.shop, objectives, *self.extras, str(self.highest)])


def cases():
    for name, shop in all_shops().items():
        all_extras = SETUPS + RELEASE if shop.allows_setups else RELEASE
        for extras in (), all_extras:
            yield Case(name, extras, makespan=True)
            yield Case(name, extras, makespan=False)
    yield Case("classic", SETUPS, makespan=True, highest=10**5)
    yield Case("classic", RELEASE, makespan=True, highest=10**12)
    yield Case("classic", RELEASE, makespan=False, highest=10**11)
    yield Case("no-wait", SETUPS, makespan=True)  # a tour, which release dates rule out
    yield Case("no-idle", RELEASE, makespan=False, highest=10**11)


def check(problem, rng):
    evaluator = evaluator_for(problem, descent="mixed")
    samples = isinstance(getattr(evaluator, "moves", None), SampledMoves)
    cost_of = checks.plain_cost(problem)
    checks.check_everything(evaluator, cost_of, problem.instance.jobs, rng, not samples)


@pytest.mark.parametrize("case", list(cases()), ids=str)
def test_an_evaluator_agrees_with_the_plain_one(case):
    rng = np.random.default_rng(crc32(str(case).encode()))
    objectives = [MAKESPAN] * len(checks.JOBS) if case.makespan else OTHER_OBJECTIVES
    # Short times give many ties. With long ones, a single job would fit narrower integers.
    for highest in (3, 99) if case.highest == 99 else (case.highest,):
        sizes = checks.JOBS if case.highest == 99 else checks.JOBS[1:]
        for objective, jobs in zip(
            objectives, np.resize(rng.permutation(sizes), len(objectives)), strict=True
        ):
            instance = checks.random_instance(rng, case.shop, jobs, case.extras, highest)
            check(Problem(instance, objective), rng)


def test_a_new_weighted_criterion_needs_no_new_kernel(monkeypatch):
    criterion = Criterion("dear-late-jobs", "", Amount.IS_LATE, weights=lambda data: data.weights)
    monkeypatch.setitem(CRITERIA, criterion.name, criterion)
    rng = np.random.default_rng(1)
    for jobs in checks.JOBS:
        instance = checks.random_instance(rng, "classic", jobs)
        check(Problem(instance, Objective.parse(criterion.name)), rng)


def test_a_form_of_criterion_that_the_kernels_lack_is_refused(monkeypatch):
    monkeypatch.setattr("flowshop_cli.kernels.evaluators.weights._FORMS", set())
    with pytest.raises(FlowshopError, match="cannot compute flowtime"):
        evaluator_for(Problem(fs.Instance([[1, 2]]), Objective.parse("flowtime")))


def test_costs_beyond_64_bits_are_refused():
    with pytest.raises(fs.InputError, match="64 bits"):
        fs.solve(fs.Instance([[10**16]] * 50), "ig", objective="flowtime")


@pytest.mark.parametrize("beyond", [0, 1])
def test_the_boundaries_between_widths(beyond):
    rng = np.random.default_rng(beyond)
    with_setups = fs.Instance([[30_000], [30_000]], setups=[[[0, 5535 + beyond], [0, 0]]])
    long = fs.Instance([[2**30], [2**30 - 1 + beyond]], due=[0, 0], weights=[1, 0])
    for problem in Problem(with_setups), Problem(long, Objective.parse("weighted-tardiness")):
        for _ in range(3):
            checks.check_insertions(evaluator_for(problem), checks.plain_cost(problem), 2, rng)
