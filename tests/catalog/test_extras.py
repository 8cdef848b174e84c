import numpy as np
import pytest

import flowshop_cli as fs
from flowshop_cli.catalog.extras import with_extras
from tests.support import table


@pytest.mark.parametrize(("percent", "highest"), [(10, 9), (50, 49), (100, 99), (125, 124)])
def test_ruiz_and_stutzles_ranges(percent, highest):
    base = fs.load("ta091")
    instance = with_extras(base, 1, percent, due_dates=True)
    setups = instance.setups[:, ~np.eye(200, dtype=bool)]
    assert (setups.min(), setups.max()) == (1, highest)
    assert set(instance.weights) == set(range(1, 11))
    assert (instance.times == base.times).all()
    stretch = instance.due / (base.times.sum(axis=1) + instance.setups.sum(axis=(0, 2)) / 199)
    assert 0.99 < stretch.min() < 1.1
    assert 3.9 < stretch.max() <= 4


def test_decimal_times_keep_their_units():
    instance = with_extras(fs.Instance([[0.5, 1], [2, 0.25]]), 1, 2, due_dates=True)
    assert fs.evaluate(instance, [0, 1]).makespan == 3.75
    assert 3.5 <= instance.due[0] / instance.scale <= 14


def test_bounds_attach_per_shop_and_objective():
    plain = fs.load("ta001")
    dated = plain.replaced(due=[100.5] * 20)
    assert [fs.best_known(dated, goal).upper for goal in ("makespan", "flowtime")] == [1278, 14033]
    assert fs.best_known(dated, "tardiness") is fs.best_known(plain, "makespan=2") is None
    assert fs.best_known(with_extras(plain, 1, 10, False)) is None
    assert fs.best_known(plain.replaced(release=range(20))) is None


def test_the_published_bounds_with_setups_and_of_flowtime(shared):
    uppers = {
        row["instance"]: int(row["upper"])
        for row in table(shared / "data/bounds/sdst_makespan.csv")
    }
    for instance in fs.load_all(f"{shared}/data/sdst/*"):
        assert fs.best_known(instance).upper == uppers[instance.name]
        assert fs.best_known(instance, "flowtime") is None
    for row in table(shared / "data/bounds/taillard_flowtime.csv"):
        assert fs.best_known(fs.load(row["instance"]), "flowtime").upper == int(row["upper"])
