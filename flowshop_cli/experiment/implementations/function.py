"""A user's Python function, as a config names it."""

import ast
import re
from pathlib import Path
from typing import NamedTuple, Self

from flowshop_cli.experiment.implementations import Loaded
from flowshop_cli.experiment.implementations.host import Host
from flowshop_cli.experiment.implementations.sources import (
    Leads,
    digest,
    leads_of,
    syntax_tree,
    with_imports,
)
from flowshop_cli.formats.files import is_file
from flowshop_cli.model.errors import InputError, did_you_mean

_hosts: list[Host] = []  # a worker's process has one at most


class Function(NamedTuple):
    """It carries its sources, so an edit during an experiment changes none of its runs."""

    name: str
    folder: str  # where it runs
    root: str  # from where it imports
    file: str  # from the root
    function: str
    sources: dict[str, bytes]
    code: str
    leads: Leads

    @classmethod
    def find(cls, spec: str, folder: Path) -> Self:
        """`FILE:FUNCTION` or `MODULE:FUNCTION`. The function is `solve` if none is named."""
        match = re.fullmatch(r"(.+):\s*(\w+)", spec.strip())
        given, function = match.groups() if match else (spec.strip(), "solve")
        folder = folder.absolute()
        path = next(
            filter(is_file, [folder / given, folder / f"{given.replace('.', '/')}.py"]), None
        )
        if path is None:
            raise InputError(f"there is no file {folder / given}. Write it like my_rule.py:solve.")
        root = path.parent
        while is_file(root / "__init__.py") and root != folder and root.name.isidentifier():
            root = root.parent
        file = path.relative_to(root).as_posix()
        packages = [f"{one.as_posix()}/__init__.py" for one in Path(file).parents[:-1]]
        sources = with_imports(root, [file, *packages])
        names = _defined_names(syntax_tree(sources[file], path))
        if not names & {function, "*"}:
            raise InputError(
                f"{given} has no function '{function}'.{did_you_mean(function, names)}"
            )
        # With its folder, for the same code may find other data beside it.
        place = path.relative_to(folder) if path.is_relative_to(folder) else path
        name = f"{place.as_posix()}:{function}"
        leads = leads_of(folder, root, sources)
        return cls(name, str(folder), str(root), file, function, sources, digest(sources), leads)

    @property
    def title(self) -> str:
        return Path(self.file).stem if self.function == "solve" else self.function

    @property
    def process_key(self) -> object:
        """Its modules and whatever else it changes must not reach another method."""
        return self.folder, self.root, self.file, self.code

    def omits_the_objective(self) -> bool:
        """Whether the function's own body has a call like `fs.solve(instance, "ig")`."""
        tree = syntax_tree(self.sources[self.file], Path(self.root, self.file))
        ours = {
            f"{alias.asname or alias.name}.solve"
            for alias in ast.walk(tree)
            if isinstance(alias, ast.alias) and alias.name == "flowshop_cli"
        }
        bodies = (one for one in tree.body if getattr(one, "name", None) == self.function)
        return any(
            ast.unparse(node.func) in ours
            and not {"objective", None} & {keyword.arg for keyword in node.keywords}
            for body in bodies
            for node in ast.walk(body)
            if isinstance(node, ast.Call)
        )

    def optional_parameters(self) -> set[str]:
        """Those with a default, as far as the function's own file shows."""
        tree = syntax_tree(self.sources[self.file], Path(self.root, self.file))
        names = set()
        for node in tree.body:
            if isinstance(node, ast.FunctionDef) and node.name == self.function:
                given = node.args
                names = {one.arg for one in given.args[len(given.args) - len(given.defaults) :]}
                pairs = zip(given.kwonlyargs, given.kw_defaults, strict=True)
                names |= {one.arg for one, default in pairs if default}
        return names

    def load(self) -> Loaded:
        if not _hosts:
            _hosts.append(Host(self.folder, Path(self.root), self.file, self.sources, self.leads))
        return Loaded(_hosts[0].method(self.function, self.name), _hosts[0].provenance)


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
