"""The user's code that a method reaches beyond its own files: its dependencies, and their digests.

The store knows a dependency as `module NAME` if a fresh Python finds it by name, as on PYTHONPATH
or in an editable install, and else as `file PATH` from the config's folder. So a project can move.
"""

import ctypes
import hashlib
import json
import os
import sys
import sysconfig
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from importlib.machinery import ExtensionFileLoader, ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType
from typing import Any

from flowshop_cli.experiment.implementations.sources import (
    ImportHints,
    file_digest,
    imported_modules,
)
from flowshop_cli.model.errors import InputError

_MODULE = "module"
_FILE = "file"
_SITES = "site-packages", "dist-packages"
_OUR_PACKAGE = Path(__file__).resolve().parents[2]
_PYTHONS_HOME = Path(sys.base_prefix).resolve()
_PYTHONS_FOLDERS = [
    Path(json.__file__).parents[1].resolve(),  # a zip file, in Windows' embeddable Python
    Path(sysconfig.get_path("stdlib")).resolve(),
    _PYTHONS_HOME / "DLLs",
]


class ImportTracker:
    """Finds a method's dependencies, and calls `keep` with each and its digest.

    Make it in a worker's process, before a user's code has changed how that imports.
    """

    def __init__(self, folder: str, keep: Callable[[str, str], None]) -> None:
        self._folder = folder
        self._keep = keep
        self._search_path = sys.path.copy()
        self._finders = sys.meta_path.copy()

    def record_from_now_on(self, before_running: Callable[[bytes], None]) -> None:
        """Records all of the user's code that this process loads, and shows each source first.

        It wraps the loaders, since code may reach them without any finder.
        """
        get_code = SourceFileLoader.get_code
        create_module = ExtensionFileLoader.create_module
        open_library = ctypes.CDLL.__init__

        def source_code(loader: SourceFileLoader, name: str) -> CodeType | None:
            if not is_users(Path(loader.path)):
                return get_code(loader, name)
            # Not from __pycache__, which misses an edit of the same length within a second.
            source = loader.get_data(loader.path)
            self._record(name, Path(loader.path), _digest_of_source(source))
            before_running(source)
            return loader.source_to_code(source, loader.path)

        def extension(loader: ExtensionFileLoader, spec: ModuleSpec) -> Any:
            if is_users(Path(loader.path)):
                self._record(spec.name, Path(loader.path))
            return create_module(loader, spec)

        def library(opened: ctypes.CDLL, name: Any, *arguments: Any, **keywords: Any) -> None:
            open_library(opened, name, *arguments, **keywords)
            # What an installed package opens is a library of the system's.
            if name and Path(name).is_file() and is_users(Path(name)) and is_users(_opener()):
                self._record(None, Path(name))

        setattr(SourceFileLoader, "get_code", source_code)  # noqa: B010
        setattr(ExtensionFileLoader, "create_module", extension)  # noqa: B010
        setattr(ctypes.CDLL, "__init__", library)  # noqa: B010

    def follow(self, hints: ImportHints) -> None:
        """Records all that the hints lead to through import statements, without running any."""
        folders = [place for place in hints.places if not place.endswith(".py")]
        waiting = [(module, self._find(module, folders)) for module in hints.modules]
        waiting += [("", Path(place)) for place in hints.places if place not in folders]
        seen = set()
        while waiting:
            module, path = waiting.pop()
            if path is None or path in seen or not is_users(path):
                continue
            seen.add(path)
            with suppress(OSError, InputError):  # it may be written for another Python
                self._record(module, path)
                waiting += [(name, self._find(name, folders)) for name in _imports_of(module, path)]

    def digest_now(self, dependency: str) -> str | None:
        """Returns the digest that a stored dependency has here, or None if it is not here."""
        kind, _, name = dependency.partition(" ")
        path = self._find(name) if kind == _MODULE else Path(self._folder, name)
        try:
            return _digest_of_file(path) if path else None
        except (OSError, InputError):
            return None

    def _record(self, module: str | None, path: Path, digest: str | None = None) -> None:
        self._keep(self._dependency(module, path), digest or _digest_of_file(path))

    def _dependency(self, module: str | None, path: Path) -> str:
        found = self._find(module) if module else None
        if found and found.resolve() == path.resolve():
            return f"{_MODULE} {module}"
        place = str(path.resolve())
        with suppress(ValueError):  # it may be on another drive
            place = os.path.relpath(place, Path(self._folder).resolve())
        return f"{_FILE} {Path(place).as_posix()}"

    def _find(self, module: str, more_folders: Sequence[str] = ()) -> Path | None:
        """Returns a module's file. `importlib.util.find_spec` would run the packages on the way."""
        top, *parts = module.split(".")
        folders = [*self._search_path, *more_folders]
        with suppress(Exception):  # other finders may raise anything
            specs = (
                finder.find_spec(top, folders if finder is PathFinder else None)
                for finder in self._finders
            )
            spec = next(filter(None, specs))
            for part in parts:
                # By its last name, for a namespace package would look its parent up as imported.
                inner = PathFinder.find_spec(part, list(spec.submodule_search_locations or []))
                spec = inner or ModuleSpec(part, None)
            return Path(spec.origin) if spec.has_location and spec.origin else None
        return None


def _imports_of(module: str, path: Path) -> set[str]:
    if path.suffix != ".py":
        return set()
    parts = module.split(".")
    package = parts if path.stem == "__init__" else parts[:-1]
    return imported_modules(path.read_bytes(), path, tuple(package))


def is_users(path: Path) -> bool:
    """Returns whether a file is neither Python's, nor ours, nor of a package from an index."""
    path = path.resolve()
    if path.is_relative_to(_OUR_PACKAGE):
        return False
    for parent in path.parents:
        if parent.name in _SITES:
            return path.relative_to(parent).parts[0] in _installed_from_source(parent)
    if path.parent == _PYTHONS_HOME and path.stem in sys.stdlib_module_names:
        return False  # the embeddable Python keeps its extension modules beside python.exe
    return not any(map(path.is_relative_to, _PYTHONS_FOLDERS))


@cache
def _installed_from_source(site: Path) -> set[str]:
    """Returns the top names of what pip took from a folder, a file or a repository (PEP 610)."""
    names = set()
    for origin in site.glob("*.dist-info/direct_url.json"):
        with suppress(OSError, ValueError):
            if origin.with_name("INSTALLER").read_text("utf-8").strip() != "conda":
                lines = origin.with_name("RECORD").read_text("utf-8").splitlines()
                names |= {line.partition(",")[0].partition("/")[0] for line in lines}
    return names


def _opener() -> Path:
    """Returns the file whose code is opening a library through ctypes."""
    frame = sys._getframe(2)  # above this function and the wrapper that calls it
    while "ctypes" in frame.f_globals.get("__name__", "") and frame.f_back:
        frame = frame.f_back
    return Path(frame.f_code.co_filename)


def _digest_of_file(path: Path) -> str:
    if path.suffix == ".py":
        return _digest_of_source(path.read_bytes())
    return file_digest(path).hex()[:16]


def _digest_of_source(source: bytes) -> str:
    return hashlib.sha256(source.replace(b"\r\n", b"\n")).hexdigest()[:16]


def main() -> None:
    """Tells edits.py what a worker would see: the digests of dependencies, and where hints go."""
    folder, dependencies, hints = json.load(sys.stdin)
    reached: dict[str, str] = {}
    tracker = ImportTracker(folder, reached.__setitem__)
    tracker.follow(ImportHints(*hints))
    asked_for = {dependency: tracker.digest_now(dependency) for dependency in dependencies}
    print("\n" + json.dumps([asked_for, reached]))
