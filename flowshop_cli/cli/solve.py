"""`flowshop solve`."""

from functools import partial
from typing import Annotated, Any, NamedTuple

from typer import Argument, Exit, Option

from flowshop_cli.catalog.best_known import best_known, check_against_lower
from flowshop_cli.catalog.load import LoadedInstance, Loader
from flowshop_cli.cli import options
from flowshop_cli.cli.output import live_line, out, say, show_facts, show_json, show_table, tell
from flowshop_cli.cli.reading import show_reading
from flowshop_cli.cli.schedule_files import ScheduleFiles
from flowshop_cli.formats.options import Settings
from flowshop_cli.kernels.compilers import compilers
from flowshop_cli.methods.registry import Method, all_methods, method_named
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.running.runner import execute, new_run
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import Problem
from flowshop_cli.model.result import Interrupted, Result, Stop
from flowshop_cli.model.sequence import parse_sequence
from flowshop_cli.model.shop import CLASSIC
from flowshop_cli.report.reading import reading_json
from flowshop_cli.report.results import (
    comparison_table,
    explanation_tables,
    progress_text,
    result_facts,
    result_json,
)

_EXIT_INTERRUPTED = 130  # as shells report Ctrl-C


class _MethodChoice(NamedTuple):
    """A method that was asked for, with its checked parameters."""

    method: Method
    params: dict[str, Any]


@options.reads_files
def solve(
    reading: Settings,
    instances: Annotated[list[str], Argument(metavar="INSTANCE...", help=options.INSTANCE_HELP)],
    method: Annotated[
        list[str] | None,
        Option(
            "--method",
            "-m",
            metavar="NAME",
            help="auto by default. Repeat it to compare.",
            autocompletion=lambda: list(all_methods()),
        ),
    ] = None,
    param: Annotated[
        list[str] | None,
        Option("--param", "-p", metavar="KEY=VALUE", help="See `flowshop methods NAME`."),
    ] = None,
    objective: options.ObjectiveOption = options.DEFAULT_OBJECTIVE,
    shop: options.ShopOption = CLASSIC,
    time_limit: Annotated[
        str | None,
        Option("--time-limit", "-t", metavar="TIME", help="Such as 500ms or 2m. Searches get 5s."),
    ] = None,
    time_factor: Annotated[
        float | None, Option(metavar="T", help="A limit of n*m/2*T milliseconds.")
    ] = None,
    iterations: Annotated[
        int | None, Option(metavar="N", help="A limit that gives the same result on every run.")
    ] = None,
    seed: Annotated[int, Option(metavar="N", help="For a search's random choices.")] = 0,
    threads: Annotated[
        int | None, Option(metavar="N", help="Every core for auto, and else 1, by default.")
    ] = None,
    start: Annotated[
        str | None, Option(metavar="SEQUENCE", help="An order for a search to improve.")
    ] = None,
    by_id: options.ByIdOption = False,
    as_json: options.JsonOption = False,
    explain: Annotated[bool, Option("--explain", help="Show a rule's working.")] = False,
    gantt: options.GanttOption = None,
    schedule: options.ScheduleOption = None,
) -> None:
    """Find a good order of the jobs.

    Example: flowshop solve ta051 --time-limit 2s --gantt chart.png
    """
    goal = Objective.parse(objective)
    budget = Budget.of(time_limit, time_factor, iterations)
    choices = _with_params([method_named(name) for name in method or ["auto"]], param or [])
    found = Loader(shop=shop).load_each(instances, reading)
    files = ScheduleFiles(found, gantt, schedule)

    def checked_runs(instance: Instance) -> list[Run]:
        first_sequence = None
        if start is not None:
            first_sequence = parse_sequence(start, instance.jobs, instance.job_names, by_id)
        for chosen, params in choices:
            chosen.check(Problem(instance, goal), params, with_start=start is not None)
        return [
            new_run(instance, chosen, goal, budget, seed, threads, first_sequence, explain)
            for chosen, _ in choices
        ]

    # Every run is checked before the first begins, so that a mistake wastes no search.
    runs_by_instance = [checked_runs(loaded.instance) for loaded in found]
    for index, (loaded, runs) in enumerate(zip(found, runs_by_instance, strict=True)):
        results = _solve_and_show(index, loaded, choices, runs, files, as_json)
        if explain and not any(result.working for result in results):
            tell("This search has no steps to show. Try --explain with a rule, such as neh.")
    if files.failed:
        raise Exit(1)


def _with_params(methods: list[Method], settings: list[str]) -> list[_MethodChoice]:
    """Gives each parameter to every method that has it. At least one method must."""
    given = _parse_params(settings)
    known = {key for method in methods for key in method.parameters}
    choices = []
    for method in methods:
        # A key that no method has is passed on too, so that the check refuses it.
        params = {
            key: value
            for key, value in given.items()
            if key in method.parameters or key not in known
        }
        choices.append(_MethodChoice(method, method.checked_params(params)))
    return choices


def _parse_params(settings: list[str]) -> dict[str, str]:
    given: dict[str, str] = {}
    for setting in settings:
        key, equals, value = (part.strip() for part in setting.partition("="))
        if not equals:
            raise InputError(f"--param takes KEY=VALUE, as in ties=last, not '{setting}'")
        if given.setdefault(key, value) != value:
            raise InputError(f"--param gives {key} twice")
    return given


def _solve_and_show(
    index: int,
    loaded: LoadedInstance,
    choices: list[_MethodChoice],
    runs: list[Run],
    files: ScheduleFiles,
    as_json: bool,
) -> list[Result]:
    """Runs every method on one instance, prints the results and writes the best one's files."""
    # On a terminal this can be read while the search runs. A pipe gets all or nothing.
    if out.is_terminal and not as_json:
        show_reading(loaded, after_another=index > 0)
    results = _execute_all(choices, runs)
    best = min(results, key=lambda result: (result.value, not result.optimal))
    try:
        if as_json:
            for result in results:
                show_json(result_json(result) | reading_json(loaded))
        else:
            if not out.is_terminal:
                show_reading(loaded, after_another=index > 0)
            _show(results, best)
            files.show_chart(best.schedule)
    finally:
        files.write(index, best.schedule, best.objective)
    if results[-1].stop == Stop.INTERRUPTED:
        raise Exit(_EXIT_INTERRUPTED)
    check_against_lower(best.value, best_known(best.instance, best.objective), best.instance.name)
    return results


def _execute_all(choices: list[_MethodChoice], runs: list[Run]) -> list[Result]:
    """Returns the results. After Ctrl-C, the last is the best so far of the method that ran."""
    results: list[Result] = []
    try:
        for (method, params), run in zip(choices, runs, strict=True):
            with compilers.in_use(), live_line(partial(progress_text, method.name, run)):
                results.append(execute(method, params, run))
    except Interrupted as interrupt:
        results.append(interrupt.result)
    return results


def _show(results: list[Result], best: Result) -> None:
    tables = [table for result in results for table in explanation_tables(result)]
    if len(results) > 1:
        tables.append(comparison_table(results))
    for table in tables:
        show_table(table)
        say()
    show_facts(result_facts(best))
