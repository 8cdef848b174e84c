"""Values from a paper's table, which stand beside an experiment's runs without having been run."""

import logging
from collections import defaultdict
from fractions import Fraction
from pathlib import Path

from flowshop_cli.claims.tables import Claim, read_claims
from flowshop_cli.experiment.config import MethodEntry
from flowshop_cli.experiment.design import Algorithm
from flowshop_cli.experiment.impossible import why_impossible
from flowshop_cli.experiment.instances import ListedInstance
from flowshop_cli.experiment.matching import InstanceNames, problem_of
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.errors import InputError, unknown
from flowshop_cli.model.numbers import Number, as_number
from flowshop_cli.model.problem import ProblemKey
from flowshop_cli.wording import some

_LABEL_ENDING = " (published)"

ClaimsOfMethod = dict[tuple[ProblemKey, str], list[Claim]]  # by problem and instance name


def published_algorithms(
    entry: MethodEntry, folder: Path, instances: list[ListedInstance], problems: list[ProblemKey]
) -> list[Algorithm]:
    """Returns an algorithm for each method in the entry's table, or for the one that it names."""
    if other_keys := entry.model_fields_set - {"published", "method", "label", "latex"}:
        raise InputError(f"published values are not run, so they take no '{min(other_keys)}'")
    path = folder / str(entry.published)
    by_method = _claims_by_method(path, entry.method, instances, problems)
    if entry.method is not None:
        method = _method_named(entry.method, list(by_method), path)
        by_method = {method: by_method[method]}
    if (entry.label or entry.latex) and len(by_method) > 1:
        raise InputError(
            f"{path} has several methods ({some(list(by_method))}): name one with `method`"
        )

    algorithms = []
    for method, claims in by_method.items():
        title = entry.label or method
        values = _mean_values(claims, instances)
        _warn_of_missing_values(values, instances, path, title)
        algorithm = Algorithm(
            label=title + _LABEL_ENDING,
            method=path.name,
            params={},
            budget=Budget(),
            code="",
            replicates=1,
            skips=[problem for problem in map(str, problems) if problem not in values],
            latex=entry.latex,
            stem=title,
            values=values,
        )
        algorithms.append(algorithm)
    return algorithms


def _claims_by_method(
    path: Path, method: str | None, instances: list[ListedInstance], problems: list[ProblemKey]
) -> dict[str, ClaimsOfMethod]:
    """Reads the table's values for the experiment's instances and problems."""
    claims = read_claims(path, methods=[method] if method else [])
    known = InstanceNames(listed.info for listed in instances)
    names = known.find_all(claim.instance for claim in claims)
    by_method: dict[str, ClaimsOfMethod] = defaultdict(lambda: defaultdict(list))
    for claim in claims:
        problem = problem_of(claim, problems)
        if claim.value is not None and problem in problems and claim.instance in names:
            by_method[claim.method or path.stem][problem, names[claim.instance]].append(claim)
    if not by_method:
        example = instances[0].info.name
        raise InputError(f"{path} has no value for any instance here, such as {example}")
    return by_method


def _method_named(typed: str, methods: list[str], path: Path) -> str:
    for method in methods:
        if method.casefold() == typed.casefold():
            return method
    raise unknown(f"method of {path.name}", typed, methods)


def _mean_values(
    claims: ClaimsOfMethod, instances: list[ListedInstance]
) -> dict[str, dict[str, Number]]:
    """Returns the mean of the rows by problem and instance. An impossible value is an error."""
    by_name = {listed.info.name: listed for listed in instances}
    means: dict[str, dict[str, Number]] = {}
    for (problem, name), rows in claims.items():
        lowest = min(rows, key=lambda claim: claim.value or 0)
        if reason := why_impossible(lowest.value or 0, by_name[name], problem):
            raise InputError(
                f"{lowest.place}: {reason} `flowshop audit` checks the whole table. Correct the"
                " value, or leave it blank."
            )
        mean = Fraction(sum(Fraction(str(claim.value)) for claim in rows), len(rows))
        means.setdefault(str(problem), {})[name] = as_number(*mean.as_integer_ratio())
    return means


def _warn_of_missing_values(
    values: dict[str, dict[str, Number]], instances: list[ListedInstance], path: Path, title: str
) -> None:
    for by_name in values.values():
        if missing := [listed.info.name for listed in instances if listed.info.name not in by_name]:
            logging.getLogger("flowshop").warning(
                f"{path} has no value of {title} for {some(missing)}, so the means leave those out."
            )
