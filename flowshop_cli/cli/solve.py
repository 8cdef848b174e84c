"""`flowshop solve`."""

from functools import partial
from typing import Annotated, Any

from typer import Argument, Exit, Option

from flowshop_cli.catalog.best_known import best_known, check_against_lower
from flowshop_cli.catalog.load import Loader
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
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import Problem
from flowshop_cli.model.result import Interrupted, Result
from flowshop_cli.model.sequence import parse_sequence
from flowshop_cli.model.shop import CLASSIC
from flowshop_cli.report.reading import reading_json
from flowshop_cli.report.results import (
    comparison_table,
    progress_text,
    result_facts,
    result_json,
    working_tables,
)

Choice = tuple[Method, dict[str, Any]]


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
    objective: options.ObjectiveOption = "makespan",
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
    goal, budget = Objective.parse(objective), Budget.of(time_limit, time_factor, iterations)
    choices = _choices([method_named(name) for name in method or ["auto"]], param or [])
    found = Loader(shop=shop).load_each(instances, reading)
    files, plans = ScheduleFiles(found, gantt, schedule), []
    for instance in (loaded.instance for loaded in found):
        order = (
            None
            if start is None
            else parse_sequence(start, instance.jobs, instance.job_names, by_id)
        )
        for chosen, params in choices:
            chosen.check(Problem(instance, goal), params, with_start=start is not None)
        plans.append(
            [
                new_run(instance, one, goal, budget, seed, threads, order, explain)
                for one, _ in choices
            ]
        )
    for number, (loaded, runs) in enumerate(zip(found, plans, strict=True)):
        # On a terminal it can be read while the search runs. A pipe gets all or nothing.
        if out.is_terminal and not as_json:
            show_reading(loaded, apart=number > 0)
        results = _solve_one(choices, runs)
        best = min(results, key=lambda result: (result.value, not result.optimal))
        try:
            if as_json:
                for result in results:
                    show_json(result_json(result) | reading_json(loaded))
            else:
                if not out.is_terminal:
                    show_reading(loaded, apart=number > 0)
                _show(results, best)
                files.show_chart(number, best.schedule)
        finally:
            files.write(number, best.schedule, goal)
        if results[-1].stop == "interrupted":
            raise Exit(130)
        check_against_lower(best.value, best_known(best.instance, goal), best.instance.name)
        if explain and not any(result.working for result in results):
            tell("This search has no steps to show. Try --explain with a rule, such as neh.")
    raise Exit(int(files.failed))


def _choices(methods: list[Method], settings: list[str]) -> list[Choice]:
    """A parameter goes to each method that has it, and at least one must."""
    given: dict[str, str] = {}
    for setting in settings:
        key, equals, value = (part.strip() for part in setting.partition("="))
        if not equals:
            raise InputError(f"--param takes KEY=VALUE, as in ties=last, not '{setting}'")
        if given.setdefault(key, value) != value:
            raise InputError(f"--param gives {key} twice")
    used = {key for method in methods for key in method.parameters}
    return [
        (
            method,
            method.checked_params(
                {
                    key: value
                    for key, value in given.items()
                    if key in method.parameters or key not in used
                }
            ),
        )
        for method in methods
    ]


def _solve_one(choices: list[Choice], runs: list[Run]) -> list[Result]:
    """After Ctrl-C, the last result is the best so far of the method that was running."""
    results: list[Result] = []
    try:
        for (method, params), run in zip(choices, runs, strict=True):
            with compilers.in_use(), live_line(partial(progress_text, method.name, run)):
                results.append(execute(method, params, run))
    except Interrupted as interrupt:
        results.append(interrupt.result)
    return results


def _show(results: list[Result], best: Result) -> None:
    for table in (table for result in results for table in working_tables(result)):
        show_table(table)
        say()
    if len(results) > 1:
        show_table(comparison_table(results))
        say()
    show_facts(result_facts(best))
