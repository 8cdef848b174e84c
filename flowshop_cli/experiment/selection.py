"""A part of an experiment to report on."""

from collections.abc import Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from typing import NamedTuple

from flowshop_cli.catalog.names import entries_matching
from flowshop_cli.experiment.design import Algorithm, Design, InstanceInfo, PlannedRun
from flowshop_cli.experiment.matching import InstanceNames
from flowshop_cli.experiment.outcome import RunOutcome
from flowshop_cli.experiment.results import Results
from flowshop_cli.model.errors import InputError, unknown
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.problem import ProblemKey
from flowshop_cli.model.shop import shop_named
from flowshop_cli.wording import quote, some


class Selection(NamedTuple):
    """What a user asks to see of an experiment. Where nothing is named, all are selected."""

    methods: Sequence[str] = ()  # labels, in the order of their columns
    objectives: Sequence[str] = ()
    shops: Sequence[str] = ()
    instances: Sequence[str] = ()


def part_of(results: Results, selection: Selection) -> Results:
    if not any(selection):
        return results
    design = results.design
    algorithms = _selected_algorithms(design, selection.methods)
    instances = _selected_instances(design, selection.instances)
    problems = [
        problem
        for problem in _selected_problems(design, selection)
        if any(problem not in algorithm.skips for algorithm in algorithms)
    ]
    if not problems:
        raise InputError("none of these methods ran on that problem")
    part = replace(design.restricted_to(instances), problems=problems, algorithms=algorithms)
    return Results(part, _runs_in(part, results), whole=results)


def _runs_in(part: Design, results: Results) -> list[tuple[PlannedRun, RunOutcome]]:
    names = {instance.name for instance in part.instances}
    labels = {algorithm.label for algorithm in part.algorithms}
    return [
        (planned, outcome)
        for planned, outcome in results.runs
        if planned.problem in part.problems
        and planned.instance.name in names
        and planned.algorithm.label in labels
    ]


def _selected_algorithms(design: Design, labels: Sequence[str]) -> list[Algorithm]:
    if not labels:
        return design.algorithms
    by_label = {
        algorithm.label: algorithm for label in labels for algorithm in _labelled(design, label)
    }
    return list(by_label.values())


def _labelled(design: Design, label: str) -> list[Algorithm]:
    """Returns the algorithm with this label, or else all whose labels have it as their stem."""
    exact = [algorithm for algorithm in design.algorithms if algorithm.label == label]
    alike = [
        algorithm
        for algorithm in design.algorithms
        if label.casefold() in (algorithm.label.casefold(), algorithm.stem.casefold())
    ]
    if not alike:
        raise unknown("label", label, [algorithm.label for algorithm in design.algorithms])
    return exact or alike


def _selected_problems(design: Design, selection: Selection) -> list[str]:
    shops = [shop_named(name).name for name in selection.shops]
    objectives = [str(Objective.parse(spec)) for spec in selection.objectives]
    problems = list(map(ProblemKey.parse, design.problems))
    if shops:
        _check_present("shop", shops, [problem.shop for problem in problems])
        problems = [problem for problem in problems if problem.shop in shops]
    if objectives:
        _check_present("objective", objectives, [problem.objective for problem in problems])
        problems = [problem for problem in problems if problem.objective in objectives]
    return list(map(str, problems))


def _check_present(what: str, wanted: list[str], present: list[str]) -> None:
    for name in wanted:
        if name not in present:
            others = "; ".join(dict.fromkeys(present))
            raise InputError(f"this experiment has no {what} {name}, only {others}")


def _selected_instances(design: Design, specs: Sequence[str]) -> list[InstanceInfo]:
    if not specs:
        return design.instances
    selected = {instance for spec in specs for instance in _instances_matching(design, spec)}
    return [instance for instance in design.instances if instance in selected]


def _instances_matching(design: Design, spec: str) -> list[InstanceInfo]:
    """Understands a name, a pattern of names, a size, and a set, size or range of benchmarks."""
    names = InstanceNames(design.instances)
    named = {names.find(spec)}
    if named == {None}:
        named = {names.find(benchmark.name) for benchmark in entries_matching(spec) or []}
    pattern = spec.casefold()
    found = [
        instance
        for instance in design.instances
        if instance.name in named
        or instance.size == pattern
        or fnmatchcase(instance.name.casefold(), pattern)
    ]
    if not found:
        present = some([instance.name for instance in design.instances])
        raise InputError(f"{quote(spec)} is none of this experiment's instances: {present}")
    return found
