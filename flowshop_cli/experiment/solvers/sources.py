"""The files that a method consists of, and digests that change when they do."""

import ast
import hashlib
import warnings
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from pathlib import Path, PurePosixPath

from flowshop_cli.formats.files import exists, read_bytes, reason
from flowshop_cli.model.errors import InputError


def with_imports(
    root: Path, files: Iterable[str], within: tuple[str, ...] = ("",)
) -> dict[str, bytes]:
    """The files and all under `root` that they import, by their paths from there.

    Only paths that start with one of `within` are followed.
    """
    sources: dict[str, bytes] = {}
    waiting = list(files)
    while waiting:
        if (file := waiting.pop()) not in sources:
            sources[file] = read_bytes(root / file).replace(b"\r\n", b"\n")
            imported = _imported_files(sources[file], root, file)
            waiting += [one for one in imported if one.startswith(within) and exists(root / one)]
    return sources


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
def _imported_files(source: bytes, root: Path, file: str) -> set[str]:
    """Every file that an import may mean, for imports inside functions too."""
    package = PurePosixPath(file).parent.parts
    names: set[str] = set()
    for node in ast.walk(syntax_tree(source, root / file)):
        if isinstance(node, ast.Import):
            names.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            parents = package[: len(package) + 1 - node.level] if node.level else ()
            module = [*parents, *filter(None, [node.module])]
            names.update(".".join([*module, alias.name]) for alias in node.names)
    return {path for name in names for path in _files_of(name)}


def _files_of(module: str) -> Iterator[str]:
    parts = module.split(".")
    for depth in range(1, len(parts) + 1):
        path = "/".join(parts[:depth])
        yield from (f"{path}.py", f"{path}/__init__.py")
