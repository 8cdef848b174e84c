import pytest

import flowshop_cli as fs
from flowshop_cli.catalog.best_known import published
from flowshop_cli.catalog.records import RECORDS, rows_of
from flowshop_cli.model.problem import ProblemKey
from tests import reference

pytestmark = pytest.mark.slow

PROBLEMS = [ProblemKey(*path.stem.rsplit("-", 1)) for path in sorted(RECORDS.glob("*.csv"))]


def check(problem, rows):
    """The plain reference is slow, so it takes the short orders and the evaluator all."""
    assert rows
    for row in rows:
        instance, value = fs.load(row["instance"], shop=problem.shop), int(row["value"])
        order = [int(job) - 1 for job in row["sequence"].split()]
        assert fs.evaluate(instance, order).value(problem.objective) == value
        if instance.jobs <= 50 and instance.setups is None:
            due = [0] * instance.jobs if instance.due is None else instance.due.tolist()
            shop = {"times": instance.times.tolist(), "shop": problem.shop, "due": due}
            shop |= dict.fromkeys(["weights", "earliness_weights"], due)
            assert reference.value(shop, order, {problem.objective: 1}) == value
        known = published(row["instance"], problem)
        assert row["table"] == (str(known.upper) if known else "")
        assert known is None or known.lower <= value < known.upper


@pytest.mark.parametrize("problem", PROBLEMS, ids=str)
def test_records_score_what_they_claim_and_beat_the_table(problem):
    check(problem, [row for name, row in rows_of(problem).items() if not name.startswith("vrf")])


def test_the_records_on_vrf_do_too(shared, monkeypatch):
    monkeypatch.setenv("FLOWSHOP_DATA", str(shared / "data/vrf"))
    problem = ProblemKey("classic", "makespan")
    check(problem, [row for name, row in rows_of(problem).items() if name.startswith("vrf")])


def test_no_idle_has_an_order_for_each_of_taillards():
    assert len(rows_of(ProblemKey("no-idle", "makespan"))) == 120


def test_show_prints_a_record_that_evaluate_confirms_and_the_gap_ignores(flowshop):
    name, row = next(iter(rows_of(ProblemKey("classic", "tardiness")).items()))
    shown = flowshop("instances", "show", name).out
    assert f"{row['value']}, better than that table" in shown
    assert row["sequence"] in shown
    how = "--objective", "tardiness", "--sequence", row["sequence"], "--json"
    [scored] = flowshop("evaluate", name, *how).objects
    assert (scored["value"], scored["best_known"]) == (int(row["value"]), int(row["table"]))
    assert (
        "no value is published" in flowshop("instances", "show", "ta051", "--shop", "no-idle").out
    )
