import pytest

import flowshop_cli as fs
from flowshop_cli.methods.registry import all_methods
from tests import reference


def working(instance, method, **params):
    return fs.solve(instance, method, params=params, explain=True).working


def test_the_slope_papers_table_2():
    [table] = working(fs.load("ab8x3"), "slope")
    assert [row[1] for row in table.rows] == [-2.5, 1, -1, -0.5, -3.5, 0.5, -0.5, 3.5]
    assert [round(row[3], 2) for row in table.rows] == [
        -20.83,
        5.88,
        -6.67,
        -3.85,
        -18.42,
        5.56,
        -2.78,
        18.42,
    ]


def test_the_slope_papers_equation_7_misses_its_own_result():
    assert fs.solve(fs.load("ta011"), "slope", params={"trend": "endpoints"}).value == 1908


def test_two_machine_times_are_in_the_users_units():
    *problems, candidates = working(fs.Instance([[0.5, 1, 2], [3, 0.25, 1]]), "cds")
    assert [table.rows for table in problems] == [
        [[1, 0.5, 2, 1], [2, 3, 1, 2]],
        [[1, 1.5, 3, 1], [2, 3.25, 1.25, 2]],
    ]
    assert candidates.rows == [["k=1", 4.75, "1,2"], ["k=2", 4.75, "1,2"]]


def test_nehs_steps_are_nehs_on_the_longest_jobs():
    times = fs.load("ab10x10").times.tolist()
    order = []
    for _, job, position, makespan, _ in working(fs.load("ab10x10"), "neh")[1].rows:
        assert position - 1 == reference.best_position(times, order, job - 1, "first")
        order.insert(position - 1, job - 1)
        assert makespan == reference.makespan(times, order)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", [name for name, method in all_methods().items() if not method.search]
)
def test_every_rule_explains_itself_and_keeps_its_order(name, flowshop):
    flowshop("generate", "ab8x3", "--due-dates", "--seed", 1, "--out", "shop.txt")
    arguments = "solve", "shop.txt", "-m", name
    [plain], [explained] = (
        flowshop(*arguments, "--json", *more).objects for more in ([], ["--explain"])
    )
    assert plain["sequence"] == explained["sequence"]
    assert explained["working"][0]["title"] in flowshop(*arguments, "--explain").out
