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

FilePath = str | PathLike[str]
Names = str | Sequence[str]


class Study:
    """An experiment's results as they stood when it was opened.

    Get one from `bench` or `open_study`. It gives the results as pandas DataFrames.

    Args:
        path: The folder that holds the store, which is kept as the attribute `path`.
        results: The runs that were read from that store.
    """

    def __init__(self, path: Path, results: "Results") -> None:
        self.path = path
        self._results = results

    def __repr__(self) -> str:
        design = self._results.design
        done = len(self._results.successes)
        return f"<Study {design.name}: {done:,} of {plural(design.run_count, 'run')} done>"

    @cached_property
    def runs(self) -> "DataFrame":
        """A DataFrame with a row for each run, failed ones too, and the columns of `runs.csv`."""
        from flowshop_cli.report.study.frames import runs_frame

        return runs_frame(self._results)

    @cached_property
    def traces(self) -> "DataFrame":
        """A DataFrame with a row for each improvement in each run.

        Its `value` was reached after so many `seconds` of CPU time. The columns `instance`, `jobs`,
        `machines`, `method`, `replicate`, `shop` and `objective` say in which run.
        """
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
        """Returns one of the tables of `flowshop report`, for the whole experiment or a part.

        Each keyword takes one name or a list of them, and by default selects all.

        Args:
            name: Which table: "gaps" or "rdi" for the mean gap or relative deviation index by
                size, "ranks" for Friedman's test, "pairs" for Wilcoxon's, "sizes" for more
                statistics by size, "instances" for each instance's values, "improvements" for
                sequences that beat a best-known value, "failures" or "runs".
            methods: The labels to compare, in the order of their columns. The start of a label,
                such as "ig", stands for all settings of that method.
            objective: The objectives to keep, such as "flowtime".
            shop: The kinds of shop to keep, such as "no-wait".
            instances: The instances to keep: by name, by a pattern such as "ta00*", by a size such
                as "20x5", or as a set or range of benchmarks such as "ta001-ta010".

        Returns:
            A DataFrame of unrounded numbers, with the "title" and the "notes" in its `attrs`.
            Several problems go one below the other, with a column `Problem`. A table with nothing
            to show is empty.

        Raises:
            InputError: If there is no such table, or a keyword names nothing in the experiment.
        """
        from flowshop_cli.experiment.selection import Selection, part_of
        from flowshop_cli.report.study import frames
        from flowshop_cli.report.study.report import Report

        selection = Selection(
            methods=_as_list(methods),
            objectives=_as_list(objective),
            shops=_as_list(shop),
            instances=_as_list(instances),
        )
        results = part_of(self._results, selection)
        if name == "runs":
            return frames.runs_frame(results)
        return frames.joined(Report(results).tables([name]))


def bench(
    config: FilePath | Mapping[str, Any], out: FilePath | None = None, workers: int | None = None
) -> Study:
    """Compares methods on instances, making only the runs that are not yet stored.

    Each run is saved as it ends, so after Ctrl-C the same call goes on from there. A failed run
    is a warning and a row of `Study.runs`, not an exception.

    Args:
        config: A YAML file, the name of a built-in one such as "quick", or a dict with the same
            keys, such as {"instances": "ta001-ta010", "methods": ["neh", "ig"], "time_limit": 1}.
            In a dict, an instance may be an `Instance`, and a method a function that takes an
            `Instance` and a `Run` and returns a sequence. docs/experiments.md lists the keys.
        out: The folder for the store, `summary.md` and `runs.csv`. By default it is
            `results/NAME`. NAME is the config's `name`. Without one, it is the file's name, or
            "study" for a dict.
        workers: How many runs to make at a time, each in a process of its own with one thread.
            By default there is one for each core.

    Returns:
        The results of all runs that the config asks for, whether they were stored or made now.

    Raises:
        InputError: If the config has a mistake, or another bench is running in the folder.
        FlowshopError: If the runs cannot be saved, or one shows a published bound to be wrong.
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
        experiment.carry_out(workers)
        results = experiment.results()
        report = Report(results)
        warnings = [*report.warnings, *write_summary(report, folder).values()]
    if results.failures:
        planned, failure = results.failures[0]
        failed = plural(len(results.failures), "run")
        warnings.append(f"{failed} failed, first {planned.algorithm.label}: {failure.reason}")
    for warning in warnings:
        logging.getLogger("flowshop").warning(warning)
    results.check_against_lower_bounds()
    return Study(folder.path, results)


def open_study(path: FilePath) -> Study:
    """Opens the results of an experiment, finished or not. Nothing is run or written.

    Args:
        path: The folder that `bench` wrote to, or the `store.sqlite` in it.

    Returns:
        The runs that have ended, of the config that was last run in that folder.

    Raises:
        InputError: If there is no store, or it is damaged or from a newer flowshop.
    """
    from flowshop_cli.experiment.folder import ResultsFolder

    folder = ResultsFolder.around(_path(path, "a study's folder"))
    return Study(folder.path, folder.results())


def _as_list(names: Names) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _path(given: object, what: str) -> Path:
    if not isinstance(given, str | PathLike):
        raise InputError(f"expected a path for {what}, not a {type(given).__name__}")
    return Path(given)
