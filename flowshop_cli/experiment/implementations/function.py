"""A user's Python function, as a config names it."""

import ast
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple, Self

from flowshop_cli.experiment.implementations.host import FunctionHost
from flowshop_cli.experiment.implementations.sources import (
    ImportHints,
    digest,
    hints_in,
    syntax_tree,
    with_imports,
)
from flowshop_cli.formats.files import is_file
from flowshop_cli.methods.registry import Method
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.errors import InputError, did_you_mean

DEFAULT_FUNCTION = "solve"

_host: FunctionHost | None = None  # a worker's process serves one user's file at most


class PythonFunction(NamedTuple):
    """A function with the sources that it needs, so an edit during an experiment changes no run."""

    name: str
    title: str
    folder: str  # where it runs
    root: str  # from where it imports
    file: str  # from the root
    function: str
    sources: dict[str, bytes]  # by their paths from the root
    code: str
    hints: ImportHints

    @classmethod
    def find(cls, spec: str, folder: Path) -> Self:
        """Reads `FILE:FUNCTION` or `MODULE:FUNCTION`. The function is `solve` if none is named."""
        match = re.fullmatch(r"(.+):\s*(\w+)", spec.strip())
        module, function = match.groups() if match else (spec.strip(), DEFAULT_FUNCTION)
        folder = folder.absolute()
        path = _file_of(module, folder)
        root = _import_root(path, folder)
        file = path.relative_to(root).as_posix()
        packages = [f"{package.as_posix()}/__init__.py" for package in Path(file).parents[:-1]]
        sources = with_imports(root, [file, *packages])
        defined = _defined_names(syntax_tree(sources[file], path))
        if function not in defined and "*" not in defined:
            hint = did_you_mean(function, defined)
            raise InputError(f"{module} has no function '{function}'.{hint}")
        # The name includes the file's folder, for the same code may find other data beside it.
        place = path.relative_to(folder) if path.is_relative_to(folder) else path
        return cls(
            name=f"{place.as_posix()}:{function}",
            title=path.stem if function == DEFAULT_FUNCTION else function,
            folder=str(folder),
            root=str(root),
            file=file,
            function=function,
            sources=sources,
            code=digest(sources),
            hints=hints_in(sources, root, folder),
        )

    @property
    def takes_start(self) -> bool:
        return True

    @property
    def process_key(self) -> object:
        """Returns a key of its own, for its modules and side effects must reach no other method."""
        return self.folder, self.root, self.file, self.code

    def code_under(self, budget: Budget) -> str:
        return self.code

    @contextmanager
    def loaded(self, budget: Budget, facts: dict[str, Any]) -> Iterator[Method]:
        global _host
        if _host is None:
            _host = FunctionHost(self.folder, Path(self.root), self.file, self.sources, self.hints)
        yield _host.method(self.function, self.name)
        facts |= _host.facts_of_last_run(budget)

    def omits_the_objective(self) -> bool:
        """Returns whether the function's own body has a call like `fs.solve(instance, "ig")`."""
        tree = self._syntax_tree()
        our_solve = {
            f"{alias.asname or alias.name}.solve"
            for alias in ast.walk(tree)
            if isinstance(alias, ast.alias) and alias.name == "flowshop_cli"
        }
        definitions = [node for node in tree.body if getattr(node, "name", None) == self.function]
        for definition in definitions:
            for node in ast.walk(definition):
                if isinstance(node, ast.Call) and ast.unparse(node.func) in our_solve:
                    keywords = {keyword.arg for keyword in node.keywords}  # None stands for **
                    if keywords.isdisjoint({"objective", None}):
                        return True
        return False

    def optional_parameters(self) -> set[str]:
        """Returns the parameters that have a default, as far as the function's own file shows."""
        for node in reversed(self._syntax_tree().body):
            if isinstance(node, ast.FunctionDef) and node.name == self.function:
                signature = node.args
                positional = signature.args[len(signature.args) - len(signature.defaults) :]
                keyword_only = zip(signature.kwonlyargs, signature.kw_defaults, strict=True)
                with_default = [parameter for parameter, default in keyword_only if default]
                return {parameter.arg for parameter in positional + with_default}
        return set()

    def _syntax_tree(self) -> ast.Module:
        return syntax_tree(self.sources[self.file], Path(self.root, self.file))


def _file_of(module: str, folder: Path) -> Path:
    """Returns the file for a path, or for a module's dotted name."""
    for path in folder / module, folder / f"{module.replace('.', '/')}.py":
        if is_file(path):
            return path
    raise InputError(f"there is no file {folder / module}. Write it like my_rule.py:solve.")


def _import_root(path: Path, folder: Path) -> Path:
    """Returns the folder above the packages that the file is in, but none above the config's."""
    root = path.parent
    while is_file(root / "__init__.py") and root != folder and root.name.isidentifier():
        root = root.parent
    return root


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
