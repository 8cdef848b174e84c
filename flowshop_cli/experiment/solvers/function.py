"""A user's Python function as a method."""

import ast
import copy
import random
import re
import sys
import traceback
from collections.abc import Callable, Iterator, Mapping, Set
from contextlib import chdir, contextmanager, nullcontext
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np

from flowshop_cli.experiment.solvers.bundle import Bundle
from flowshop_cli.experiment.solvers.sources import digest, syntax_tree, with_imports
from flowshop_cli.formats.files import exists
from flowshop_cli.methods.own_run import OwnRun
from flowshop_cli.methods.registry import Method
from flowshop_cli.methods.run import Run
from flowshop_cli.model.errors import FlowshopError, InputError, did_you_mean
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.sequence import check_sequence

_bundles: dict[tuple[Path, str], Bundle] = {}


class Function(NamedTuple):
    """It carries its sources, so an edit during an experiment changes none of its runs."""

    name: str
    path: Path
    function: str
    sources: dict[str, bytes]
    code: str

    @classmethod
    def find(cls, spec: str, folder: Path) -> Self:
        """`FILE:FUNCTION`, or a file alone for its `solve`."""
        match = re.fullmatch(r"(.+):\s*(\w+)", spec.strip())
        file, function = match.groups() if match else (spec.strip(), "solve")
        path = (folder / file).absolute()
        if not exists(path) or not path.is_file():
            raise InputError(f"there is no file {folder / file}. Write it like my_rule.py:solve.")
        sources = with_imports(path.parent, [path.name])
        names = _defined_names(syntax_tree(sources[path.name], path))
        if not names & {function, "*"}:
            raise InputError(f"{file} has no function '{function}'.{did_you_mean(function, names)}")
        # With its folder, for the same code may find other data there.
        return cls(f"{Path(file).as_posix()}:{function}", path, function, sources, digest(sources))

    def load(self) -> Method:
        if (self.path, self.code) not in _bundles:
            _bundles[self.path, self.code] = Bundle(self.path.parent, self.path.name, self.sources)
        with self._as_users_code(seed=0):
            pass  # so that the file's imports do not count toward the first run
        if "numba" in sys.modules:
            # Compiling is off the clock for this method as it is for the built-in ones.
            import flowshop_cli.kernels.jit  # noqa: F401
        return Method(self.name, self._call, "", search=True)

    def _call(self, instance: Instance, run: Run, /, **params: Any) -> list[int]:
        with self._as_users_code(run.seed) as function:
            # Whatever the function does to its copy, it is scored on the true numbers.
            order = function(copy.copy(instance), OwnRun(run), **params)
            order = list(order) if isinstance(order, Iterator) else order
        if order is None or isinstance(order, Set | Mapping | str):
            kind = "nothing" if order is None else f"a {type(order).__name__}"
            raise FlowshopError(f"it returned {kind}, not an order")
        try:
            return check_sequence(order, instance.jobs)
        except InputError as error:
            raise FlowshopError(f"it returned a wrong order: {error}") from None

    @contextmanager
    def _as_users_code(self, seed: int) -> Iterator[Callable[..., Any]]:
        # Code that draws from the global generators must be repeatable too.
        random.seed(seed)
        np.random.seed(seed)
        bundle, folder = _bundles[self.path, self.code], self.path.parent
        with bundle.active(), chdir(folder) if exists(folder) else nullcontext():
            try:
                yield getattr(bundle.main, self.function)
            except BaseException as error:
                raise FlowshopError(self._describe(error)) from None

    def _describe(self, error: BaseException) -> str:
        """The exception, and the last line of the user's own files that it passed."""
        own = {str(self.path.parent / file): file for file in self.sources}
        places = [
            f" ({own[frame.f_code.co_filename]}, line {line})"
            for frame, line in traceback.walk_tb(error.__traceback__)
            if frame.f_code.co_filename in own
        ]
        what = ": ".join(filter(None, [type(error).__name__, str(error).strip()[:300]]))
        return what + "".join(places[-1:])


def _defined_names(tree: ast.Module) -> set[str]:
    names = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.add(node.name)
        elif isinstance(node, ast.alias):
            names.add(node.asname or node.name)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
    return names
