"""Values from a paper's table, which stand beside an experiment's runs without having been run."""

import logging
from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from flowshop_cli.catalog.best_known import is_impossible, published
from flowshop_cli.claims.tables import Claim, read_claims
from flowshop_cli.experiment.claimed import Names, problem_of
from flowshop_cli.experiment.config import MethodEntry
from flowshop_cli.experiment.design import Algorithm
from flowshop_cli.experiment.instances import Listed
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.errors import InputError, unknown
from flowshop_cli.model.numbers import Number, as_number
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import Problem, ProblemKey
from flowshop_cli.wording import some

MARK = " (published)"


def published_algorithms(
    entry: MethodEntry, folder: Path, instances: list[Listed], problems: list[str]
) -> list[Algorithm]:
    """One for each method of the table, or the entry's `method`. Several values give a mean."""
    if others := entry.model_fields_set - {"published", "method", "label", "latex"}:
        raise InputError(f"published values are not run, so they take no '{min(others)}'")
    path, only, label = folder / str(entry.published), entry.method, entry.label
    by_name, names = {one.info.name: one for one in instances}, Names(one.info for one in instances)
    found: dict[str, dict[tuple[str, str], list[Claim]]] = defaultdict(lambda: defaultdict(list))
    for claim in read_claims(path, methods=[only] if only else []):
        place = problem_of(claim, problems), names.find(claim.instance)
        if claim.value is not None and place[0] in problems and place[1]:
            found[claim.method or path.stem][place[0], place[1]].append(claim)
    if not found:
        raise InputError(
            f"{path} has no value for any instance here, such as {next(iter(by_name))}"
        )
    if only is not None:
        if not (same := [name for name in found if name.casefold() == only.casefold()]):
            raise unknown(f"method of {path.name}", only, found)
        found = {same[0]: found[same[0]]}
    if (label or entry.latex) and len(found) > 1:
        raise InputError(
            f"{path} has several methods ({some(list(found))}): name one with `method`"
        )
    return [
        replace(_algorithm(label or method, path, claims, by_name, problems), latex=entry.latex)
        for method, claims in found.items()
    ]


def _algorithm(
    title: str,
    path: Path,
    claims: dict[tuple[str, str], list[Claim]],
    instances: dict[str, Listed],
    problems: list[str],
) -> Algorithm:
    values: dict[str, dict[str, Number]] = defaultdict(dict)
    for (problem, name), rows in claims.items():
        _refuse_impossible(min(rows, key=lambda one: one.value or 0), instances[name], problem)
        mean = sum(Fraction(str(one.value)) for one in rows) / Fraction(len(rows))
        values[problem][name] = as_number(*mean.as_integer_ratio())
    for given in values.values():
        if missing := [name for name in instances if name not in given]:
            logging.getLogger("flowshop").warning(
                f"{path} has no value of {title} for {some(missing)}, so the means leave those out."
            )
    skips = [problem for problem in problems if problem not in values]
    return Algorithm(
        title + MARK, path.name, {}, Budget(), "", 1, skips=skips, stem=title, values=dict(values)
    )


def _refuse_impossible(claim: Claim, listed: Listed, text: str) -> None:
    problem, value = ProblemKey.parse(text), claim.value or 0
    instance, objective = listed.in_shop(problem.shop), Objective.parse(problem.objective)
    least = objective.value(Problem(instance, objective).lower_bound, instance)
    known = published(listed.entry.name, problem) if listed.entry else None
    if value < least or (known and is_impossible(value, known)):
        raise InputError(
            f"{claim.place}: {instance.name} cannot have a {problem} of {value}, for no order is"
            f" below {max(least, (known and known.lower) or 0)}. `flowshop audit` checks the whole"
            " table. Correct the value, or leave it blank."
        )
