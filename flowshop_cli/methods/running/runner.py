"""Running a method and turning its sequence into a checked result."""

from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import replace
from functools import update_wrapper
from typing import Any

from flowshop_cli.clock import Clock, ClockKind
from flowshop_cli.kernels.compilers import compilers
from flowshop_cli.methods.registry import Method, method_named
from flowshop_cli.methods.running.interrupt import catching_interrupt
from flowshop_cli.methods.running.nesting import nesting
from flowshop_cli.methods.running.run import Run
from flowshop_cli.model.budget import Budget, check_whole
from flowshop_cli.model.errors import FlowshopError, InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import Problem
from flowshop_cli.model.result import Interrupted, Result, Stop
from flowshop_cli.model.schedule import evaluate
from flowshop_cli.model.sequence import SequenceLike, check_sequence
from flowshop_cli.system import system

MAX_THREADS = 1024


class _Unstated(str):
    """A default that reads as plain text in `help()`, and yet can be told from an argument."""


_MAKESPAN = _Unstated("makespan")


def solve(
    instance: Instance,
    method: str = "auto",
    *,
    objective: str | Objective = _MAKESPAN,
    params: Mapping[str, object] | None = None,
    time_limit: float | str | None = None,
    time_factor: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    start: SequenceLike | None = None,
    explain: bool = False,
) -> Result:
    """Finds a sequence for an instance.

    Give at most one of `time_limit`, `time_factor` and `iterations`. Without any, a search gets
    5 seconds, unless `flowshop methods` names another budget. Time is wall time, and leaves out
    compiling.

    Args:
        instance: The instance, from `load`, `generate` or `Instance`.
        method: The method's name, as `flowshop methods` lists it.
        objective: A criterion such as "flowtime", or a sum such as "tardiness=0.5,makespan=0.5".
        params: The method's parameters by name, as `flowshop methods NAME` lists them.
        time_limit: A budget in seconds, or as text such as "500ms" or "2m".
        time_factor: A budget as the literature's t, which gives n * m / 2 * t milliseconds.
        iterations: A budget in iterations. With it, the seed and the threads fix the result.
            docs/methods.md says what an iteration is in each search.
        seed: The seed of the method's random numbers.
        threads: The number of threads. By default `auto` uses every core, and other methods one.
        start: A sequence for a search to start from, as 0-based rows of the instance.
        explain: Whether a constructive heuristic records its steps, in the result's `working`.

    Returns:
        A `Result`, with the sequence, its value and schedule, and a lower bound.

    Raises:
        InputError: If an argument is wrong, or the method cannot take the problem.
        Interrupted: At Ctrl-C. It is a `KeyboardInterrupt` whose `result` is the best so far.
    """
    chosen = method_named(method)
    nesting.check_time_limit(time_limit)
    budget = Budget.of(time_limit, time_factor, iterations)
    run = new_run(instance, chosen, objective, budget, seed, threads, start, explain)
    nesting.note(chosen, run, objective_stated=objective is not _MAKESPAN)
    clock: ClockKind = "cpu" if nesting.in_bench else "wall"
    with compilers.in_use() if chosen.all_cores and not nesting.in_bench else nullcontext():
        return execute(chosen, chosen.checked_params(params or {}), run, clock)


def new_run(
    instance: Instance,
    method: Method,
    objective: str | Objective,
    budget: Budget,
    seed: int,
    threads: int | None,
    start: SequenceLike | None,
    explain: bool,
) -> Run:
    """Checks a user's arguments, and returns the run that they describe."""
    if not isinstance(instance, Instance):
        raise InputError("solve needs an Instance, from load(name_or_path) or Instance(times)")
    if threads is None:
        threads = system.cores() if method.all_cores and not nesting.in_bench else 1
    check_whole("the seed", seed, least=0)
    check_whole("the number of threads", threads, least=1, most=MAX_THREADS)
    return Run(
        Problem(instance, Objective.parse(objective)),
        budget,
        int(seed),
        int(threads),
        None if start is None else check_sequence(start, instance.jobs),
        explain,
    )


def execute(method: Method, params: dict[str, Any], run: Run, clock: ClockKind = "wall") -> Result:
    """Runs a method and checks its result. Every run of every method goes through here."""
    method.check(run.problem, params, with_start=run.start is not None)
    if method.search:
        run.budget = run.budget or method.budget
    run.bound = run.bound or run.problem.lower_bound
    run.offer(run.start or range(run.instance.jobs))
    run.clock = Clock(clock)
    with catching_interrupt(run):
        run.offer(method.function(run.instance, run, **params))
    result = _checked_result(method, params, run)
    if result.stop is Stop.INTERRUPTED:
        raise Interrupted(result)
    return result


def started_by(rule: str, method: Method) -> Method:
    """Returns a method that first runs the heuristic `rule`, on its clock, and starts from that."""

    def call(instance: Instance, run: Run, /, **params: Any) -> SequenceLike:
        first = Run(run.problem, seed=run.seed, one_of_many=run.one_of_many)
        run.start = check_sequence(method_named(rule).function(instance, first), instance.jobs)
        run.offer(run.start)
        return method.function(instance, run, **params)

    update_wrapper(call, method.function)
    return replace(method, function=call)


def _check_submissions(method: Method, run: Run, final_cost: int) -> None:
    """Fails if a search's own costs are not the plain evaluator's, for then its kernel is wrong."""
    for submission in run.best, run.latest:
        if submission is None:
            continue
        true_cost = final_cost
        if submission.sequence != run.incumbent:
            true_cost = evaluate(run.instance, submission.sequence).cost(run.objective)
        if submission.cost != true_cost:
            believed = run.objective.value(submission.cost, run.instance)
            true_value = run.objective.value(true_cost, run.instance)
            raise FlowshopError(
                f"{method.name} computed {believed} for a sequence whose {run.objective} is"
                f" {true_value}, on {run.instance.name}. That is a bug in the method."
            )


def _checked_result(method: Method, params: dict[str, Any], run: Run) -> Result:
    seconds = run.clock.elapsed()
    try:
        schedule = evaluate(run.instance, run.incumbent)
    except InputError as error:
        raise FlowshopError(f"{method.name} returned a wrong order: {error}") from None
    cost = schedule.cost(run.objective)
    _check_submissions(method, run, cost)
    if cost < run.bound:
        raise FlowshopError(f"{method.name} claimed a lower bound that its own order beats")
    run.trace.end(seconds, cost)
    finished = run.stop is not Stop.INTERRUPTED
    bound = cost if run.proved and finished else run.bound
    stop = (
        Stop.OPTIMAL if method.search and finished and cost == bound else run.stop or Stop.FINISHED
    )
    return Result(
        schedule,
        run.objective,
        method.name,
        params,
        bound,
        stop,
        run.seed,
        run.threads,
        run.iterations,
        seconds,
        run.explanations,
    )
