"""Experiments from Python. Importing this loads neither pandas nor pydantic."""

import logging
from collections.abc import Mapping, Sequence
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from flowshop_cli.model.errors import InputError
from flowshop_cli.wording import plural

if TYPE_CHECKING:
    from pandas import DataFrame

    from flowshop_cli.experiment.results import Results

Place = str | PathLike[str]
Names = str | Sequence[str]


class Study:
    """An experiment's results as they stood when it was opened."""

    def __init__(self, path: Path, results: "Results") -> None:
        self.path, self._results = path, results

    def __repr__(self) -> str:
        design, done = self._results.design, len(self._results.successes)
        return f"<Study {design.name}: {done:,} of {plural(design.run_count, 'run')} done>"

    @cached_property
    def runs(self) -> "DataFrame":
        """A row for each run, with the columns of `runs.csv`."""
        from flowshop_cli.report.study.frames import runs_frame

        return runs_frame(self._results)

    @cached_property
    def traces(self) -> "DataFrame":
        """A row for each improvement in each run: its CPU `seconds` and its `value`."""
        from flowshop_cli.report.study.frames import traces_frame

        return traces_frame(self._results)

    def table(
        self,
        name: str = "gaps",
        *,
        methods: Names = (),
        objective: Names = (),
        shop: Names = (),
        instances: Names = (),
    ) -> "DataFrame":
        """One of `report`'s tables, unrounded, perhaps for a part of the experiment."""
        from flowshop_cli.experiment.selection import Selection, part_of
        from flowshop_cli.report.study import frames
        from flowshop_cli.report.study.report import Report

        given = methods, objective, shop, instances
        selection = Selection(*([one] if isinstance(one, str) else list(one) for one in given))
        results = part_of(self._results, selection)
        if name == "runs":
            return frames.runs_frame(results)
        return frames.joined(Report(results).tables([name]))


def bench(
    config: Place | Mapping[str, Any], out: Place | None = None, workers: int | None = None
) -> Study:
    """Run what is missing of an experiment, from a config's file or a dict with the same keys.

    In a dict, a method may be a function and an instance an `Instance`. A failed run is a row of
    `runs` and a warning. Ctrl-C keeps all that has ended.
    """
    from flowshop_cli.experiment.bench import Bench, checked_workers
    from flowshop_cli.experiment.folder import ResultsFolder
    from flowshop_cli.experiment.plan import read_plan
    from flowshop_cli.report.study.report import Report
    from flowshop_cli.report.study.summary import write_summary

    workers = checked_workers(workers)
    plan = read_plan(config if isinstance(config, Mapping) else _path(config, "the config"))
    folder = ResultsFolder.of(plan.design.name, None if out is None else _path(out, "out"))
    with folder.claimed():
        experiment = Bench(plan, folder)
        experiment.carry_out(workers, None, lambda _: None)
        report = Report(results := experiment.results())
        warnings = [*report.warnings, *write_summary(report, folder).values()]
    if failures := results.failures:
        label, reason = failures[0][0].algorithm.label, failures[0][1].reason
        warnings.append(f"{plural(len(failures), 'run')} failed, first {label}: {reason}")
    for warning in warnings:
        logging.getLogger("flowshop").warning(warning)
    results.check_against_lower_bounds()
    return Study(folder.path, results)


def open_study(path: Place) -> Study:
    """The results in a folder that `bench` wrote to, finished or not. Nothing is run or written."""
    from flowshop_cli.experiment.folder import ResultsFolder

    folder = ResultsFolder.around(_path(path, "a study's folder"))
    return Study(folder.path, folder.results())


def _path(given: object, what: str) -> Path:
    if not isinstance(given, str | PathLike):
        raise InputError(f"expected a path for {what}, not a {type(given).__name__}")
    return Path(given)
