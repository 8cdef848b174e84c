"""`flowshop tune`, on a method whose best parameters are known."""

import pytest
import yaml

from tests.support import table

# The nearer `x` is to 7, the more of Palmer's order it keeps.
METHOD = """
def solve(instance, run, x=0, side="left", fixed=None):
    assert fixed == 3 and side != "broken"
    with open("log", "a") as log:
        print(instance.name, x, side, file=log)
    order = run.solve("palmer").sequence
    spoilt = min(2 * abs(x - 7) + 8 * (side == "left"), 20)
    return order[::-1][:spoilt] + order[: 20 - spoilt]
"""
CONFIG = """
instances: {jobs: 20, machines: 4, count: 18, seed: 5}
methods:
  - {python: own.py, params: {x: {low: 0, high: 10}, side: [left, right, broken], fixed: 3}}
iterations: 1
trials: 32
"""


@pytest.mark.slow
def test_it_finds_the_best_keeps_the_test_apart_and_resumes(study):
    study.write("own.py", METHOD)
    study.write("c.yaml", CONFIG)
    first = study.flowshop("tune", "c.yaml", "--out", "out", "--workers", 1)
    assert first.code == 0
    [entry] = yaml.safe_load((study.path / "out/tuned.yaml").read_text())["methods"]
    assert entry["params"] == {"fixed": 3, "x": pytest.approx(7, abs=1), "side": "right"}
    log = [line.split(maxsplit=1) for line in (study.path / "log").read_text().splitlines()]
    tested = {run["instance"] for run in study.runs()}
    assert len(tested) == 6
    assert {how for name, how in log if name in tested} == {
        "0 left",
        f"{entry['params']['x']} right",
    }
    candidates = table(study.path / "out/candidates.csv")
    assert {row["Outcome"].split(":")[0] for row in candidates} >= {"chosen", "dropped", "failed"}
    assert "Effect of each parameter" in first.out
    assert study.flowshop("tune", "c.yaml", "--out", "out", "--workers", 2).out == first.out
    assert len((study.path / "log").read_text().splitlines()) == len(log)
    assert study.bench(f"instances: ta001\nmethods: [{entry}]", out="again").code == 0


@pytest.mark.parametrize(
    ("params", "more", "message"),
    [
        ("destroy: 4", "", "nothing is left to tune"),
        ("destroy: {low: 0, high: 3}", "", "destroy must be a whole number from 1"),
        ("destroy: {low: 3, high: 2}", "", "line 2: methods.params.destroy: low must be below"),
        ("destroy: {low: 1.5, high: 4}", "", "whole numbers"),
        ("destroy: {low: 1, hihg: 4}", "", "Did you mean 'high'"),
        ("temperature: {low: 0, high: 1, log: true}", "", "above 0"),
        ("destroy: [2, 3]", "test_instances: ta003", "ta003 are in both"),
        ("destroy: [2, 3]", "test_instances: ta999", "line 3: test_instances"),
        ("destroy: [2, 3]", "objective: [makespan, flowtime]", "one objective at a time"),
    ],
)
def test_mistakes_show_before_any_run(study, params, more, message):
    study.write(
        "c.yaml", f"instances: ta001-ta005\nmethods: [{{method: ig, params: {{{params}}}}}]\n{more}"
    )
    outcome = study.flowshop("tune", "c.yaml")
    assert (outcome.code, message in outcome.err) == (2, True)
    assert not (study.path / "results").exists()
