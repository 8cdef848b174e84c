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
    """Returns the sources of the files, and of all under `root` that they import, by path."""
    sources: dict[str, bytes] = {}
    waiting = list(files)
    while waiting:
        file = waiting.pop()
        if file in sources:
            continue
        sources[file] = read_bytes(root / file).replace(b"\r\n", b"\n")
        for module in _imported_by(root, file, sources[file]):
            stem = module.replace(".", "/")
            waiting += [
                path for path in (f"{stem}.py", f"{stem}/__init__.py") if exists(root / path)
            ]
    return sources


class ImportHints(NamedTuple):
    """What some sources may import from outside themselves, as far as reading them shows."""

    modules: tuple[str, ...] = ()
    places: tuple[str, ...] = ()  # Python files, and folders that they may add to sys.path

    def __or__(self, other: "ImportHints") -> "ImportHints":
        return ImportHints(self.modules + other.modules, self.places + other.places)


def hints_in(sources: Mapping[str, bytes], root: Path, folder: Path) -> ImportHints:
    """Returns the hints in sources that go by their paths from `root`, and run in `folder`."""
    modules: set[str] = set()
    places: set[Path] = set()
    for file, source in sources.items():
        modules |= _imported_by(root, file, source)
        places.update(_paths_in(source, root / file, folder))
    own_packages = {file.partition("/")[0].removesuffix(".py") for file in sources}
    not_outside = {"flowshop_cli", *own_packages, *sys.stdlib_module_names}
    outside = (module for module in modules if module.partition(".")[0] not in not_outside)
    places -= {(root / file).resolve() for file in sources}
    return ImportHints(tuple(outside), tuple(sorted(map(str, places))))


def _paths_in(source: bytes, path: Path, folder: Path) -> Iterator[Path]:
    """Yields the folders and Python files that the texts of a call or an assignment spell.

    Such paths tend to start from the working folder, the file's own folder or the one above it.
    """
    changes_search_path = b"sys.path" in source
    for node in ast.walk(syntax_tree(source, path)):
        texts = _texts_in(node) if isinstance(node, ast.Call | ast.Assign) else []
        if not texts or not (changes_search_path or texts[-1].endswith(".py")):
            continue
        for start in folder, *path.parents[:2]:
            place = start.joinpath(*texts)
            if is_folder(place) or (is_file(place) and place.suffix == ".py"):
                yield place.resolve()


def _texts_in(tree: ast.AST) -> list[str]:
    constants = (node for node in ast.walk(tree) if isinstance(node, ast.Constant))
    as_written = sorted(constants, key=lambda node: (node.lineno, node.col_offset))
    return [node.value for node in as_written if isinstance(node.value, str)]


def digest(parts: Mapping[str, bytes]) -> str:
    """Returns one digest of the parts' names and contents, whatever their order."""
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
    """Reads a file once for each version, which serves only as a key of the cache."""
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
    """Returns every module that an import may mean, for imports inside functions too.

    `package` has the parts of the name of the source's package, from which relative imports start.
    """
    names: set[str] = set()
    for node in ast.walk(syntax_tree(source, path)):
        if isinstance(node, ast.Import):
            names.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            parents = package[: len(package) + 1 - node.level] if node.level else ()
            origin = [*parents, node.module] if node.module else parents
            names.update(".".join([*origin, alias.name]) for alias in node.names)
    return {module for name in names for module in with_packages(name)}


def with_packages(module: str) -> Iterator[str]:
    """Yields `a`, `a.b` and `a.b.c` for the module `a.b.c`."""
    return accumulate(module.split("."), lambda package, name: f"{package}.{name}")


def _imported_by(root: Path, file: str, source: bytes) -> set[str]:
    return imported_modules(source, root / file, PurePosixPath(file).parent.parts)
