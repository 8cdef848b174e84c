"""`flowshop solve`."""

from functools import partial
from typing import Annotated, Any

from typer import Argument, Option

from flowshop_cli.catalog.best_known import best_known, check_against_lower
from flowshop_cli.catalog.load import Loaded, Loader
from flowshop_cli.cli import options
from flowshop_cli.cli.output import live_line, say, show_facts, show_json, show_table, tell
from flowshop_cli.methods.registry import Method, method_named
from flowshop_cli.methods.run import Run
from flowshop_cli.methods.runner import execute, new_run
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.result import Interrupted, Result
from flowshop_cli.model.sequence import parse_sequence
from flowshop_cli.report.instances import headline
from flowshop_cli.report.results import (
    comparison_table,
    progress_text,
    result_facts,
    result_json,
    working_tables,
)

Choice = tuple[Method, dict[str, Any]]


def solve(
    instances: Annotated[list[str], Argument(metavar="INSTANCE...", help=options.INSTANCE_HELP)],
    method: Annotated[
        list[str] | None,
        Option("--method", "-m", metavar="NAME", help="auto by default. Repeat it to compare."),
    ] = None,
    param: Annotated[
        list[str] | None,
        Option("--param", "-p", metavar="KEY=VALUE", help="See `flowshop methods NAME`."),
    ] = None,
    objective: options.ObjectiveOption = "makespan",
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
    pick: options.PickOption = None,
    rows: options.RowsOption = None,
    as_json: options.JsonOption = False,
    explain: Annotated[bool, Option("--explain", help="Show a rule's working.")] = False,
) -> None:
    """Find a good order of the jobs.

    Example: flowshop solve ta051 --method neh --method ig --time-limit 2s
    """
    goal, budget = Objective.parse(objective), Budget.of(time_limit, time_factor, iterations)
    choices = _choices([method_named(name) for name in method or ["auto"]], param or [])
    loader = Loader()
    found = [loaded for source in instances for loaded in loader.load(source, pick, rows)]
    for loaded in found:
        for chosen, params in choices:
            chosen.check(loaded.instance, goal, params, with_start=start is not None)
    starts = [None if start is None else parse_sequence(start, one.instance.jobs) for one in found]
    for number, (loaded, order) in enumerate(zip(found, starts, strict=True)):
        if number and not as_json:
            say()
        runs = [
            new_run(loaded.instance, chosen, goal, budget, seed, threads, order, explain)
            for chosen, _ in choices
        ]
        results = _solve_one(loaded, choices, runs, as_json)
        if explain and not any(result.working for result in results):
            tell("This search has no steps to show. Try --explain with a rule, such as neh.")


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


def _solve_one(
    loaded: Loaded, choices: list[Choice], runs: list[Run], as_json: bool
) -> list[Result]:
    results: list[Result] = []
    try:
        for (method, params), run in zip(choices, runs, strict=True):
            with live_line(partial(progress_text, method.name, run)):
                results.append(execute(method, params, run))
    except Interrupted as interrupt:
        results.append(interrupt.result)
        raise
    finally:
        if results:
            _show(loaded, results, as_json)
    for result in results:
        known = best_known(result.instance, result.objective)
        check_against_lower(result.value, known, result.instance.name)
    return results


def _show(loaded: Loaded, results: list[Result], as_json: bool) -> None:
    if as_json:
        for result in results:
            show_json(result_json(result))
        return
    say(headline(loaded), "bold")
    for table in (table for result in results for table in working_tables(result)):
        show_table(table)
        say()
    if len(results) > 1:
        show_table(comparison_table(results))
        say()
    show_facts(result_facts(min(results, key=lambda result: (result.value, not result.optimal))))
