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
from flowshop_cli.experiment.implementations.built_in import code_of
from flowshop_cli.experiment.implementations.bundle import Bundle
from flowshop_cli.experiment.implementations.imports import Imports
from flowshop_cli.experiment.implementations.journal import Journal
from flowshop_cli.experiment.implementations.sources import Leads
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


class Host:
    def __init__(
        self, folder: str, root: Path, main: str, sources: dict[str, bytes], leads: Leads
    ) -> None:
        self._folder, self._bundle = folder, Bundle(root, main, sources)
        self._own_files = {str(root / file): file for file in sources}
        self._journal, self._title, self._terms = Journal(), "", ""
        imports = Imports(folder, partial(self._journal.write, "imports"))
        imports.follow(leads)  # for what only a process started afresh imports
        imports.record_from_now_on(_prepare_for)
        sys.meta_path.insert(0, self._bundle)
        sys.path += [str(root), folder]
        clock.cpu_of_others.append(LivingChildren().cpu_seconds)
        nesting.observer = self._note
        for source in sources.values():
            _prepare_for(source)

    def method(self, name: str, title: str) -> Method:
        """The file is imported here, so that this does not count toward a run."""
        with self._as_users_code(seed=0):
            function = getattr(importlib.import_module(self._bundle.main), name)

        def call(instance: Instance, run: Run, /, **params: Any) -> list[int]:
            nesting.outer, self._title = run, title
            self._terms = repr((title, params, run.objective, run.budget))
            with self._as_users_code(run.seed):
                # Whatever the function does to its copy, it is scored on the true numbers.
                order = function(copy.copy(instance), OwnRun(run), **params)
                order = list(order) if isinstance(order, Iterator) else order
            return _checked(order.sequence if isinstance(order, Result) else order, instance)

        return Method(name, call, "", search=True)

    def provenance(self) -> dict[str, Any]:
        budget = nesting.outer.budget if nesting.outer else Budget()
        cautions = list(self._journal.read(self._terms))
        for caution in cautions:
            logging.getLogger("flowshop").warning(f"{self._title} {caution}. {ADVICE}")
        return {
            "imports": self._journal.read("imports"),
            "uses": {name: code_of(name, budget) for name in self._journal.read("uses")},
            "cautions": cautions,
        }

    def _note(self, method: Method, cautions: list[str]) -> None:
        self._journal.write("uses", method.name)
        for caution in cautions:
            self._journal.write(self._terms, caution)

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
        """The exception, and the last line of the user's own files that it passed."""
        places = [
            f" ({self._own_files.get(frame.f_code.co_filename, frame.f_code.co_name)}, line {line})"
            for frame, line in traceback.walk_tb(error.__traceback__)
            if frame.f_code.co_filename in self._own_files
            or frame.f_globals.get("__name__") == "__main__"
        ]
        what = ": ".join(filter(None, [type(error).__name__, str(error).strip()[:300]]))
        return what + "".join(places[-1:])


def _prepare_for(source: bytes) -> None:
    if b"numba" in source:
        with clock.off_the_clock():
            _prepare_numba()


@cache
def _prepare_numba() -> None:
    """Compiling is off the clock for a user's kernels as it is for ours."""
    import flowshop_cli.kernels.jit as jit

    # Numba's cache misses an edit to a helper in another file, and would run the old code.
    with writing_temporary_files():
        jit.cache_other_kernels_in(tempfile.mkdtemp())


def _checked(order: Any, instance: Instance) -> list[int]:
    try:
        if isinstance(order, Set | Mapping):
            raise InputError("a sequence must be a list")
        return check_sequence(order, instance.jobs)
    except InputError as error:
        shown = "nothing" if order is None else " ".join(reprlib.repr(order).split())
        raise FlowshopError(f"it returned {shown}, but {error}") from None
