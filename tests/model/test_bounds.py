from itertools import combinations, permutations

import numpy as np
import pytest

import flowshop_cli as fs
from flowshop_cli.model import bounds
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.pair_bound import pair_bound
from flowshop_cli.model.problem import Problem
from tests import reference
from tests.support import small_shops, table


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["makespan", "flowtime"])
def test_bounds_never_exceed_the_optimum(objective):
    for times in small_shops(2000, jobs=(1, 6)):
        bound = Problem(fs.Instance(times), Objective.parse(objective)).lower_bound
        assert bound <= reference.optimum(times, objective), times


def test_the_pair_bound_is_the_optimum_of_its_relaxation():
    def relaxed(order, first, second):
        early = late = 0
        for row in order:
            early += row[first]
            late = max(late, early + sum(row[first + 1 : second])) + row[second]
        return late

    for times in small_shops(100, jobs=(1, 4)):
        pairs, nothing = combinations(range(times.shape[1]), 2), np.zeros(times.shape[1], int)
        orders = list(permutations(times.tolist()))
        optima = (min(relaxed(order, *pair) for order in orders) for pair in pairs)
        assert pair_bound(times, nothing, nothing) == max(optima, default=0), times


def test_the_one_machine_bound_is_the_one_in_taillards_files(shared, monkeypatch):
    monkeypatch.setattr(bounds, "pair_bound", lambda *_: 0)
    for path in (shared / "data/taillard").glob("tai*.txt"):
        lines = path.read_text().splitlines()
        printed = [int(lines[at + 1].split()[4]) for at, line in enumerate(lines) if "seed" in line]
        assert [bounds.makespan_bound(instance) for instance in fs.load_all(path)] == printed


@pytest.mark.slow
@pytest.mark.parametrize("name", ["taillard", "orlib", "vrf", "sdst"])
def test_no_run_contradicts_the_published_bounds(name, shared, monkeypatch):
    monkeypatch.setenv("FLOWSHOP_DATA", str(shared / "data"))
    published = {row["instance"]: row for row in table(shared / f"data/bounds/{name}_makespan.csv")}
    for instance in fs.load_all(f"{shared}/data/sdst/*.txt" if name == "sdst" else name):
        row = published[instance.name]
        if instance.jobs <= 100:
            result = fs.solve(instance, iterations=300, threads=1)
        else:
            result = fs.solve(instance, "palmer")
        assert result.lower_bound <= int(row["upper"]), instance
        assert result.value >= int(row["lower"] or 0), instance
