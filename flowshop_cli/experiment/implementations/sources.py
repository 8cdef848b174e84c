"""The files that a method consists of, and digests that change when they do."""

import ast
import hashlib
import sys
import warnings
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import accumulate
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from flowshop_cli.formats.files import exists, is_file, is_folder, read_bytes, reason
from flowshop_cli.model.errors import InputError


def with_imports(root: Path, files: Iterable[str]) -> dict[str, bytes]:
    """The files and all under `root` that they import, by their paths from there."""
    sources: dict[str, bytes] = {}
    waiting = list(files)
    while waiting:
        if (file := waiting.pop()) not in sources:
            sources[file] = read_bytes(root / file).replace(b"\r\n", b"\n")
            paths = (name.replace(".", "/") for name in _named_in(root, file, sources[file]))
            meant = (one for path in paths for one in (f"{path}.py", f"{path}/__init__.py"))
            waiting += [one for one in meant if exists(root / one)]
    return sources


class Leads(NamedTuple):
    """Where sources point beyond themselves, as far as reading them shows."""

    modules: tuple[str, ...] = ()
    places: tuple[str, ...] = ()  # Python files, and folders that they may add to sys.path

    def __or__(self, other: "Leads") -> "Leads":
        return Leads(self.modules + other.modules, self.places + other.places)


def leads_of(folder: Path, root: Path, sources: Mapping[str, bytes]) -> Leads:
    """For sources by their paths from `root`, which run in `folder`."""
    known = {"flowshop_cli"} | {file.partition("/")[0].removesuffix(".py") for file in sources}
    known |= sys.stdlib_module_names
    names, places = set[str](), set[Path]()
    for file, source in sources.items():
        names |= _named_in(root, file, source)
        places.update(_paths_in(source, root / file, folder))
    modules = (name for name in names if name.partition(".")[0] not in known)
    others = places - {(root / file).resolve() for file in sources}
    return Leads(tuple(modules), tuple(sorted(map(str, others))))


def _paths_in(source: bytes, path: Path, folder: Path) -> Iterator[Path]:
    """What the texts in a call or an assignment spell, from where such paths tend to start."""
    for node in ast.walk(syntax_tree(source, path)):
        texts = _texts_in(node) if isinstance(node, ast.Call | ast.Assign) else []
        if texts and (texts[-1].endswith(".py") or b"sys.path" in source):
            for place in (start.joinpath(*texts) for start in (folder, *path.parents[:2])):
                if is_folder(place) or (is_file(place) and place.suffix == ".py"):
                    yield place.resolve()


def _texts_in(tree: ast.AST) -> list[str]:
    constants = (node for node in ast.walk(tree) if isinstance(node, ast.Constant))
    in_order = sorted(constants, key=lambda node: (node.lineno, node.col_offset))
    return [node.value for node in in_order if isinstance(node.value, str)]


def digest(parts: Mapping[str, bytes]) -> str:
    total = hashlib.sha256()
    for name, content in sorted(parts.items()):
        total.update(ascii(name).encode() + hashlib.sha256(content).digest())
    return total.hexdigest()[:24]


def file_digest(path: Path) -> bytes:
    try:
        status = path.stat()
        return _digest_of_version(path, (status.st_size, status.st_mtime_ns, status.st_ctime_ns))
    except OSError as error:
        raise InputError(f"cannot read {path}: {reason(error)}") from None


@lru_cache(maxsize=256)
def _digest_of_version(path: Path, _version: object) -> bytes:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").digest()


def syntax_tree(source: bytes, path: Path) -> ast.Module:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(source)
    except SyntaxError as error:
        raise InputError(f"{path}, line {error.lineno or 1}: {error.msg}") from None
    except (ValueError, RecursionError, MemoryError):
        raise InputError(f"{path} is not Python that can be read") from None


@lru_cache(maxsize=1024)
def imported_modules(source: bytes, path: Path, package: tuple[str, ...]) -> set[str]:
    """Every module that an import may mean, for imports inside functions too."""
    names: set[str] = set()
    for node in ast.walk(syntax_tree(source, path)):
        if isinstance(node, ast.Import):
            names.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            parents = package[: len(package) + 1 - node.level] if node.level else ()
            module = [*parents, *filter(None, [node.module])]
            names.update(".".join([*module, alias.name]) for alias in node.names)
    return {module for name in names for module in with_packages(name)}


def with_packages(module: str) -> Iterator[str]:
    return accumulate(module.split("."), lambda package, name: f"{package}.{name}")


def _named_in(root: Path, file: str, source: bytes) -> set[str]:
    return imported_modules(source, root / file, PurePosixPath(file).parent.parts)
