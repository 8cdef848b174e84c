"""Running a user's Python file, in the worker process that it has to itself."""

import copy
import importlib
import logging
import os
import random
import reprlib
import sys
import tempfile
import traceback
from collections.abc import Iterator, Mapping, Set
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from flowshop_cli import clock
from flowshop_cli.experiment.implementations.built_in import revision_code
from flowshop_cli.experiment.implementations.bundle import SourceBundle
from flowshop_cli.experiment.implementations.imports import ImportTracker
from flowshop_cli.experiment.implementations.journal import Journal, Topic
from flowshop_cli.experiment.implementations.sources import ImportHints
from flowshop_cli.experiment.processes import LivingChildren
from flowshop_cli.formats.files import exists
from flowshop_cli.methods.registry import Method
from flowshop_cli.methods.running.nesting import ADVICE, nesting
from flowshop_cli.methods.running.own_run import OwnRun
from flowshop_cli.methods.running.run import Run
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.errors import FlowshopError, InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.result import Result
from flowshop_cli.model.sequence import check_sequence
from flowshop_cli.temporary import TemporaryFolderError, writing_temporary_files

_LONGEST_MESSAGE = 300


class FunctionHost:
    """Prepares this process for one file of the user's, and notes what its functions do."""

    def __init__(
        self, folder: str, root: Path, main_file: str, sources: dict[str, bytes], hints: ImportHints
    ) -> None:
        self._folder = folder
        self._bundle = SourceBundle(root, main_file, sources)
        self._own_files = {str(root / file): file for file in sources}
        self._journal = Journal()
        self._title = ""  # of the function that runs
        self._settings = ""  # of its run. A caution holds for all runs with the same ones
        tracker = ImportTracker(folder, partial(self._journal.write, Topic.IMPORTS))
        tracker.follow(hints)  # for what only a process started afresh imports
        tracker.record_from_now_on(_prepare_for)
        sys.meta_path.insert(0, self._bundle)
        sys.path += [str(root), folder]
        clock.cpu_of_others.append(LivingChildren().cpu_seconds)
        nesting.observer = self._note_call
        for source in sources.values():
            _prepare_for(source)

    def method(self, name: str, title: str) -> Method:
        """Returns a function of the file, which is imported here so that no run pays for that."""
        with self._as_users_code(seed=0):
            function = getattr(importlib.import_module(self._bundle.main_module), name)

        def call(instance: Instance, run: Run, /, **params: Any) -> list[int]:
            nesting.outer = run
            self._title = title
            self._settings = repr((title, params, run.objective, run.budget))
            with self._as_users_code(run.seed):
                # Whatever the function does to its copy, it is scored on the true numbers.
                answer = function(copy.copy(instance), OwnRun(run), **params)
                if isinstance(answer, Iterator):
                    answer = list(answer)
            return _sequence_in(answer, instance)

        return Method(name, call, "", search=True)

    def facts_of_last_run(self, budget: Budget) -> dict[str, Any]:
        """Returns what the run adds to its `Provenance`, and warns of its cautions."""
        cautions = list(self._journal.read(Topic.CAUTIONS, scope=self._settings))
        for caution in cautions:
            logging.getLogger("flowshop").warning(f"{self._title} {caution}. {ADVICE}")
        return {
            "imports": self._journal.read(Topic.IMPORTS),
            "uses": {name: revision_code(name, budget) for name in self._journal.read(Topic.USES)},
            "cautions": cautions,
        }

    def _note_call(self, method: Method, cautions: list[str]) -> None:
        self._journal.write(Topic.USES, method.name)
        for caution in cautions:
            self._journal.write(Topic.CAUTIONS, caution, scope=self._settings)

    @contextmanager
    def _as_users_code(self, seed: int) -> Iterator[None]:
        # Code that draws from the global generators must be repeatable too.
        random.seed(seed)
        np.random.seed(seed)
        if exists(Path(self._folder)):
            os.chdir(self._folder)
        try:
            yield
        except TemporaryFolderError:
            raise
        except BaseException as error:
            raise FlowshopError(self._describe(error)) from None

    def _describe(self, error: BaseException) -> str:
        """Returns the exception, with the last line of the user's own code that it passed."""
        description = type(error).__name__
        if message := str(error).strip()[:_LONGEST_MESSAGE]:
            description += f": {message}"
        for frame, line in reversed(list(traceback.walk_tb(error.__traceback__))):
            if file := self._own_files.get(frame.f_code.co_filename):
                return f"{description} ({file}, line {line})"
            if frame.f_globals.get("__name__") == "__main__":  # from a script or a notebook
                return f"{description} ({frame.f_code.co_name}, line {line})"
        return description


def _prepare_for(source: bytes) -> None:
    if b"numba" in source:
        with clock.off_the_clock():
            _prepare_numba()


@cache
def _prepare_numba() -> None:
    """Takes compiling off the clock for a user's kernels, as it is for ours."""
    import flowshop_cli.kernels.jit as jit

    # Numba's cache misses an edit to a helper in another file, and would run the old code.
    with writing_temporary_files():
        jit.cache_other_kernels_in(tempfile.mkdtemp())


def _sequence_in(answer: Any, instance: Instance) -> list[int]:
    """Returns the sequence that a function has returned, bare or in a `Result`."""
    sequence = answer.sequence if isinstance(answer, Result) else answer
    try:
        if isinstance(sequence, Set | Mapping):
            raise InputError("a sequence must be a list")
        return check_sequence(sequence, instance.jobs)
    except InputError as error:
        shown = "nothing" if sequence is None else " ".join(reprlib.repr(sequence).split())
        raise FlowshopError(f"it returned {shown}, but {error}") from None
