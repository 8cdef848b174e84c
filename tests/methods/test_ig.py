import json
import os
import subprocess

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import flowshop_cli as fs
from flowshop_cli.methods.searches.ig import chains as greedy
from tests import reference
from tests.support import COMMAND, matrices

DESCENTS = [{"descent": "batch"}, {"descent": "single"}]


@pytest.mark.parametrize("params", DESCENTS)
@given(times=matrices(st.integers(1, 6)))
def test_small_instances_reach_the_optimum(params, times):
    result = fs.solve(fs.Instance(times), "ig", iterations=300, params=params)
    assert result.value == reference.optimum(times)


@pytest.mark.slow
@pytest.mark.parametrize("params", DESCENTS)
def test_the_published_optima_of_20x10(params):
    for instance in fs.load_all("ta011-ta015"):
        result = fs.solve(instance, "ig", iterations=20_000, params=params)
        assert result.value == fs.best_known(instance).upper


def test_the_papers_descent_ends_in_a_local_optimum():
    instance = fs.load("ta021")
    result = fs.solve(instance, "ig", iterations=0, params={"descent": "single"})
    times, order = instance.times.tolist(), result.sequence
    assert result.value < fs.solve(instance, "neh").value
    for job in order:
        rest = [other for other in order if other != job]
        moved = (reference.inserted(rest, position, job) for position in range(len(order)))
        assert min(reference.makespan(times, sequence) for sequence in moved) == result.value


@pytest.mark.parametrize("threads", [1, 3])
def test_seed_and_iterations_fix_the_result_whatever_the_slices(threads, monkeypatch):
    def run(seed):
        return fs.solve(fs.load("ta051"), "ig", iterations=200, seed=seed, threads=threads)

    first = run(1)
    assert (first.iterations, first.stop) == (200, "iterations")
    assert run(2).sequence != first.sequence
    monkeypatch.setattr(greedy, "insertions_per_slice", lambda problem: 7)
    assert run(1).sequence == first.sequence


def test_the_integer_width_does_not_change_the_search():
    """The factors cross both boundaries, so some runs have to widen while they search."""
    instance = fs.generate(40, 10, 77)
    settings = {"iterations": 60, "params": {"temperature": 50}}
    expected = fs.solve(instance, "ig", **settings)
    room = expected.value + instance.times.sum(axis=1).max()
    near_32_bits = np.linspace(0.9, 1.02, 30) * 2**32 / room
    for factor in [*range(14, 24), *near_32_bits.astype(int), 10**12]:
        scaled = fs.solve(fs.Instance(instance.times * factor), "ig", **settings)
        assert scaled.sequence == expected.sequence


@pytest.mark.slow
@pytest.mark.parametrize("method", ["ig", "auto"])
def test_a_generic_cpu_gives_the_same_answer(method):
    arguments = f"solve ta051 -m {method} --iterations 3000 --seed 4 --threads 2 --json".split()
    generic = os.environ | {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    printed = json.loads(subprocess.check_output([*COMMAND, *arguments], env=generic))
    native = fs.solve(fs.load("ta051"), method, iterations=3000, seed=4, threads=2)
    assert printed["sequence"] == [job + 1 for job in native.sequence]
    assert printed["lower_bound"] == native.lower_bound


def test_a_time_limit_stops_the_search():
    result = fs.solve(fs.load("ta051"), "ig", time_limit="50ms")
    assert result.stop == "time"
    assert result.seconds >= 0.05


def test_reaching_the_lower_bound_stops_the_search():
    result = fs.solve(fs.Instance([[5, 1, 1]] * 6 + [[1, 1, 1]]), "ig", time_limit="1h")
    assert (result.stop, result.optimal, result.value) == ("optimal", True, 33)


def test_a_start_is_never_made_worse():
    instance = fs.load("ta051")
    good = fs.solve(instance, "ig", iterations=2000)
    hot = {"temperature": 1000, "destroy": 50}
    assert (
        fs.solve(instance, "ig", iterations=3, start=good.sequence, params=hot).value <= good.value
    )
