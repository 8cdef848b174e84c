import signal

import pytest

import flowshop_cli as fs
from flowshop_cli.methods.registry import Method, all_methods
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.runner import execute
from flowshop_cli.methods.running.sub_budget import SubBudget
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.problem import Problem
from tests import reference

TIMES = [[3, 1, 4], [1, 5, 9], [2, 6, 5]]
SHOP = fs.Instance(TIMES)


def run(function, budget=None):
    method = Method("mine", function, "", search=True)
    return execute(method, {}, Run(Problem(SHOP), budget=budget or Budget()))


def test_a_wrong_order_is_never_scored():
    with pytest.raises(fs.FlowshopError, match=r"mine returned a wrong order.*repeated: 0"):
        run(lambda instance, run: [0, 0, 1])


def test_a_false_bound_is_caught():
    def boastful(instance, run):
        run.bound = 1000
        return [0, 1, 2]

    with pytest.raises(fs.FlowshopError, match="lower bound"):
        run(boastful)


BEST, WORSE = [0, 1, 2], [2, 0, 1]


def submitting(*submissions):
    """Returns a search that submits each sequence with its true makespan plus an error."""

    def search(instance, run):
        for sequence, error in submissions:
            run.submit(sequence, reference.makespan(TIMES, sequence) + error)
        return run.incumbent

    return search


def test_a_search_whose_costs_are_right_returns_its_best_submission():
    assert run(submitting((WORSE, 0), (BEST, 0), (WORSE, 0))).sequence == BEST


@pytest.mark.parametrize(
    ("submissions", "message"),
    [
        ([(WORSE, -1)], "computed 25 for a sequence whose makespan is 26"),
        ([(BEST, 1)], "computed 24 for a sequence whose makespan is 23"),
        ([(WORSE, -2), (WORSE, 0)], "computed 24 .* is 26"),
        ([(WORSE, 0), (BEST, 9)], "computed 32 .* is 23"),
    ],
    ids=["too low", "too high", "in its best", "in one that it passed over"],
)
def test_a_search_whose_own_cost_is_wrong_fails(submissions, message):
    with pytest.raises(fs.FlowshopError, match=f"mine {message}"):
        run(submitting(*submissions))


@pytest.mark.parametrize("name", [name for name, method in all_methods().items() if method.search])
def test_every_search_submits_its_own_costs(name):
    class Strict(Run):
        """A run that counts the costs which do not come from the plain evaluator."""

        own_costs = 0

        def submit(self, *arguments, **options):
            self.own_costs += 1
            super().submit(*arguments, **options)

        def evaluate_and_submit(self, sequence):
            self.own_costs -= 1
            super().evaluate_and_submit(sequence)

    problem = Problem(fs.load("ta011").replaced(due=[1000] * 20))
    method = all_methods()[name]
    # From a poor start, even a short search has something to submit.
    start = list(range(20)) if method.takes_start else None
    strict = Strict(problem, Budget(iterations=200), start=start)
    result = execute(method, {}, strict)
    assert strict.own_costs > 0
    assert strict.best == (result.sequence, result.value)


def test_expired_counts_iterations():
    def counting(instance, run):
        while not run.expired():
            calls.append(1)
        return [2, 0, 1]

    calls = []
    result = run(counting, Budget(iterations=7))
    assert (len(calls), result.iterations, result.stop) == (7, 7, "iterations")


def test_ctrl_c_stops_the_caller_and_keeps_the_best_order():
    def interrupted(instance, run):
        run.offer([2, 0, 1])
        signal.raise_signal(signal.SIGINT)

    with pytest.raises(fs.Interrupted) as caught:
        run(interrupted)
    assert (caught.value.result.sequence, caught.value.result.stop) == ([2, 0, 1], "interrupted")
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "nhe"}, "Did you mean 'neh'"),
        ({"method": "ig", "params": {"destory": 2}}, "Did you mean 'destroy'"),
        ({"method": "ig", "params": {"destroy": 0}}, "a whole number from 1"),
        ({"method": "ig", "params": {"destroy": 2.5}}, "a whole number from 1"),
        ({"method": "ig", "params": {"temperature": "nan"}}, "a number from 0"),
        ({"method": "neh", "params": {"ties": "random"}}, "first or last"),
        ({"method": "neh", "start": [0, 1, 2]}, "takes no start"),
        ({"seed": -1}, "seed"),
        ({"threads": 0}, "threads"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(fs.InputError, match=message):
        fs.solve(SHOP, **arguments)


@pytest.mark.parametrize("method", all_methods().values(), ids=lambda method: method.name)
def test_every_method_describes_itself(method):
    assert method.summary.endswith(".")
    assert method.citation
    defaults = {
        name: parameter.default
        for name, parameter in method.parameters.items()
        if parameter.default is not None
    }
    assert method.checked_params(defaults) == defaults


@pytest.mark.parametrize("readings_in_time", range(1, 6))
def test_a_deadline_is_noted_whichever_reading_of_the_clock_meets_it(readings_in_time):
    run = Run(Problem(fs.load("ta011")), Budget.of(1, None, None))
    budget = SubBudget(run)
    readings = iter([1.0] * readings_in_time)
    run.seconds_left = lambda: next(readings, -1.0)
    while not budget.over():
        pass
    assert run.stop == "time"
