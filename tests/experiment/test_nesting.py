"""Own methods that build on ours."""

import json
import sqlite3
from contextlib import closing

import pytest

import flowshop_cli as fs
from flowshop_cli.methods.running.run import Run
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import Problem
from tests.support import posix_only

pytestmark = pytest.mark.slow

NESTED = """
    import multiprocessing, flowshop_cli as fs
    def right(instance, run): return run.solve("ig")
    def stated(instance, run): return fs.solve(instance, "ig", objective="makespan", iterations=3)
    def unstated(instance, run): return fs.solve(instance, "ig", iterations=3)
    def endless(instance, run): return fs.solve(instance, "ig", time_limit=run.seconds_left() / 2)
    def greedy(instance, run): return fs.solve(instance, "ig", objective="flowtime", iterations=90)
    def forked(instance, run):
        with multiprocessing.get_context("fork").Pool(1) as pool:
            return pool.apply(unstated, (instance, None)).sequence
    def timed(instance, run):
        return fs.solve(instance, "ig", objective=run.objective, time_limit=0.01)
"""


def bench(study, *functions):
    study.write("nested.py", NESTED)
    methods = ["ig", *({"python": f"nested.py:{name}"} for name in functions)]
    config = {"instances": "ta021", "objective": "flowtime", "iterations": 9, "methods": methods}
    return study.bench(json.dumps(config))


def test_run_solve_is_the_built_in_method_under_the_same_terms(study):
    outcome = bench(study, "right", "stated")
    assert "fs.solve" not in outcome.out + outcome.err
    ours, theirs, _ = study.without_times()
    assert theirs == ours | {"method": "right", "stop": theirs["stop"]}


def test_wrong_calls_are_pointed_out_as_they_run_and_under_every_table(study):
    outcome = bench(study, "unstated", "timed", "greedy")
    for text in outcome.out, outcome.err, study.flowshop("report", "out", "--format", "md").out:
        assert "unstated calls fs.solve without an objective, and so minimises makespan" in text
        assert "greedy gives fs.solve more iterations than its own budget of 9" in text
        assert "timed gives fs.solve a time in a study of iterations" in text
    assert bench(study, "endless").code == 1
    assert "budget is 9 iterations, not a time. Call run.solve" in study.runs()[1]["reason"]


@posix_only
def test_a_wrong_call_in_a_forked_process_is_seen_too(study):
    assert "forked calls fs.solve without an objective" in bench(study, "forked").out


def test_a_wrong_call_is_pointed_out_in_runs_of_the_first_release(study):
    bench(study, "unstated", "stated")
    with closing(sqlite3.connect(study.store)) as store, store:
        store.execute("""UPDATE machines SET description = '{"cpu": "one", "id": ' || id || '}'""")
    outcome = study.bench()
    assert ("0 to run" in outcome.err, outcome.out.count("fs.solve")) == (True, 2)
    assert "unstated calls fs.solve without an objective" in outcome.out


def test_calls_share_the_budget_and_draw_their_own_seeds():
    outer = Run(
        Problem(fs.load("ta021"), Objective.parse("flowtime")), Budget(iterations=20), seed=5
    )
    run = fs.Run(outer)
    first = run.solve("ig", share=0.25, start=run.solve("neh").sequence, params={"destroy": 2})
    second = run.solve("ig")
    assert (first.iterations, second.iterations, run.expired()) == (5, 15, True)
    assert (first.seed, second.seed != 5, first.params) == (5, True, {"destroy": 2})
    assert outer.trace.points[-1][1] == min(first.value, second.value)
    with pytest.raises(fs.InputError, match="share must be above 0"):
        run.solve("ig", share=2)


def test_a_spent_time_budget_still_gives_an_order():
    run = fs.Run(Run(Problem(fs.load("ta051")), budget=Budget(time_limit=1e-9)))
    assert sorted(run.solve("ig").sequence) == list(range(50))
