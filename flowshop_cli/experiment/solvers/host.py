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
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from flowshop_cli.experiment.processes import LivingChildren
from flowshop_cli.experiment.solvers.bundle import Bundle
from flowshop_cli.formats.files import exists
from flowshop_cli.methods import runner
from flowshop_cli.methods.own_run import OwnRun
from flowshop_cli.methods.registry import Method
from flowshop_cli.methods.run import Run
from flowshop_cli.model import clock
from flowshop_cli.model.errors import FlowshopError, InputError
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.result import Result
from flowshop_cli.model.sequence import check_sequence

if TYPE_CHECKING:
    from flowshop_cli.experiment.solvers.function import Function

_hosts: list["Host"] = []


def host_of(code: "Function") -> "Host":
    if not _hosts:
        _hosts.append(Host(code))
    return _hosts[0]


class Host:
    def __init__(self, code: "Function") -> None:
        self._code, self._bundle = code, Bundle(code.root, code.file, code.sources)
        self._own_files = {str(code.root / file): file for file in code.sources}
        self._seen_modules = set(sys.modules)
        sys.meta_path.insert(0, self._bundle)
        sys.path += [str(code.root), str(code.folder)]
        clock.cpu_of_others.append(LivingChildren().cpu_seconds)
        runner.solve_as_in_bench()
        if any(b"numba" in source for source in code.sources.values()):
            _prepare_numba()

    def method(self, name: str) -> Method:
        """The file is imported here, so that this does not count toward a run."""
        with self._as_users_code(seed=0):
            function = getattr(importlib.import_module(self._bundle.main), name)

        def call(instance: Instance, run: Run, /, **params: Any) -> list[int]:
            with self._as_users_code(run.seed):
                # Whatever the function does to its copy, it is scored on the true numbers.
                order = function(copy.copy(instance), OwnRun(run), **params)
                order = list(order) if isinstance(order, Iterator) else order
            if len(sys.modules) > len(self._seen_modules):
                with clock.off_the_clock():
                    self._warn_of_untracked_files()
            return _checked(order.sequence if isinstance(order, Result) else order, instance)

        return Method(name, call, "", search=True)

    @contextmanager
    def _as_users_code(self, seed: int) -> Iterator[None]:
        # Code that draws from the global generators must be repeatable too.
        random.seed(seed)
        np.random.seed(seed)
        if exists(self._code.folder):
            os.chdir(self._code.folder)
        try:
            yield
        except BaseException as error:
            raise FlowshopError(self._describe(error)) from None

    def _describe(self, error: BaseException) -> str:
        """The exception, and the last line of the user's own files that it passed."""
        places = [
            f" ({self._own_files[frame.f_code.co_filename]}, line {line})"
            for frame, line in traceback.walk_tb(error.__traceback__)
            if frame.f_code.co_filename in self._own_files
        ]
        what = ": ".join(filter(None, [type(error).__name__, str(error).strip()[:300]]))
        return what + "".join(places[-1:])

    def _warn_of_untracked_files(self) -> None:
        """Those that it reached by a path or a name that only running it shows."""
        code, installed = self._code, (sys.prefix, sys.base_prefix, str(Path(__file__).parents[2]))
        for name in sys.modules.keys() - self._seen_modules:
            self._seen_modules.add(name)
            file = getattr(sys.modules.get(name), "__dict__", {}).get("__file__")
            if not isinstance(file, str) or file in self._own_files or "site-packages" in file:
                continue
            path = Path(file).resolve()
            nearby = any(path.is_relative_to(one.resolve()) for one in (code.folder, code.root))
            if nearby and not file.startswith(installed) and path not in code.declared:
                logging.getLogger("flowshop").warning(
                    f"{code.name} uses {path}, and an edit there would not repeat its runs."
                    " Name that file or its folder under depends_on."
                )


def _prepare_numba() -> None:
    """Compiling is off the clock for a user's kernels as it is for ours."""
    import flowshop_cli.kernels.jit as jit

    # Numba's cache misses an edit to a helper in another file, and would run the old code.
    jit.cache_other_kernels_in(tempfile.mkdtemp())


def _checked(order: Any, instance: Instance) -> list[int]:
    try:
        if isinstance(order, Set | Mapping):
            raise InputError("a sequence must be a list")
        return check_sequence(order, instance.jobs)
    except InputError as error:
        shown = "nothing" if order is None else " ".join(reprlib.repr(order).split())
        raise FlowshopError(f"it returned {shown}, but {error}") from None
