"""A part of an experiment to report on."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from typing import NamedTuple, TypeVar

from flowshop_cli.catalog.names import entries_matching
from flowshop_cli.experiment.claimed import Names
from flowshop_cli.experiment.design import Algorithm, Design, InstanceInfo
from flowshop_cli.experiment.results import Results
from flowshop_cli.model.errors import InputError, unknown
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import ProblemKey
from flowshop_cli.model.shop import shop_named
from flowshop_cli.wording import quote, some

Item = TypeVar("Item")


class Selection(NamedTuple):
    """Where nothing is named, all are chosen."""

    methods: Sequence[str] = ()  # labels, in the order of their columns
    objectives: Sequence[str] = ()
    shops: Sequence[str] = ()
    instances: Sequence[str] = ()


def part_of(results: Results, selection: Selection) -> Results:
    if not any(selection):
        return results
    design = results.design
    algorithms = [one for label in selection.methods for one in _algorithms(design, label)]
    algorithms = list({one.label: one for one in algorithms or design.algorithms}.values())
    instances = _any_of(
        design.instances, selection.instances, lambda spec: _instances(design, spec)
    )
    problems = [
        problem
        for problem in _problems(design, selection)
        if any(problem not in one.skips for one in algorithms)
    ]
    if not problems:
        raise InputError("none of these methods ran on that problem")
    names, labels = {one.name for one in instances}, {one.label for one in algorithms}
    runs = [
        (run, record)
        for run, record in results.runs
        if run.problem in problems and run.instance.name in names and run.algorithm.label in labels
    ]
    part = replace(design.on(instances), problems=problems, algorithms=algorithms)
    return Results(part, runs, results)


def _any_of(
    items: list[Item], specs: Sequence[str], meant: Callable[[str], list[Item]]
) -> list[Item]:
    chosen = {item for spec in specs for item in meant(spec)}
    return [item for item in items if item in chosen or not specs]


def _algorithms(design: Design, label: str) -> list[Algorithm]:
    """By a whole label, or by the start that a method's settings share."""
    exact = [one for one in design.algorithms if one.label == label]
    alike = [
        one
        for one in design.algorithms
        if label.casefold() in (one.label.casefold(), one.stem.casefold())
    ]
    if not alike:
        raise unknown("label", label, [one.label for one in design.algorithms])
    return exact or alike


def _problems(design: Design, selection: Selection) -> list[str]:
    problems = list(map(ProblemKey.parse, design.problems))
    wanted = (
        ("shop", [shop_named(name).name for name in selection.shops]),
        ("objective", [str(Objective.parse(spec)) for spec in selection.objectives]),
    )
    for what, names in wanted:
        there = list(dict.fromkeys(getattr(one, what) for one in problems))
        if missing := [name for name in names if name not in there]:
            raise InputError(f"this experiment has no {what} {missing[0]}, only {'; '.join(there)}")
        problems = [one for one in problems if getattr(one, what) in (names or there)]
    return list(map(str, problems))


def _instances(design: Design, spec: str) -> list[InstanceInfo]:
    """By a name, a pattern of names or a size, or as a benchmark's set, size or range."""
    names, wanted = Names(design.instances), spec.casefold()
    named = {names.find(spec)} - {None} or {
        names.find(entry.name) for entry in entries_matching(spec) or []
    }
    found = [
        one
        for one in design.instances
        if one.name in named or one.size == wanted or fnmatchcase(one.name.casefold(), wanted)
    ]
    if not found:
        there = some([one.name for one in design.instances])
        raise InputError(f"{quote(spec)} is none of this experiment's instances: {there}")
    return found
