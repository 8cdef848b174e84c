"""The user's code that a method reaches beyond its own files: what it is, and its digests.

A piece is known as `module NAME` if a fresh Python finds it by name, as on PYTHONPATH or in an
editable install, and else as `file PATH` from the config's folder. So a project can be moved.
"""

import ctypes
import hashlib
import json
import os
import sys
import sysconfig
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib.machinery import ExtensionFileLoader, ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType
from typing import Any

from flowshop_cli.experiment.implementations.sources import Leads, file_digest, imported_modules
from flowshop_cli.model.errors import InputError

_SITES = "site-packages", "dist-packages"
_OUR_PACKAGE = Path(__file__).resolve().parents[2]
_PYTHONS_HOME = Path(sys.base_prefix).resolve()
_PYTHONS_FOLDERS = [
    Path(json.__file__).parents[1].resolve(),  # a zip file, in Windows' embeddable Python
    Path(sysconfig.get_path("stdlib")).resolve(),
    _PYTHONS_HOME / "DLLs",
]


class Imports:
    """For a worker's process, before a user's code has changed how it imports."""

    def __init__(self, folder: str, keep: Callable[[str, str], None]) -> None:
        """`keep` takes a piece and its digest."""
        self._keep = keep
        self._folder, self._path, self._finders = folder, sys.path.copy(), sys.meta_path.copy()

    def record_from_now_on(self, before_running: Callable[[bytes], None]) -> None:
        """Loaders are wrapped, since code may reach them without any finder."""
        get_code, create_module = SourceFileLoader.get_code, ExtensionFileLoader.create_module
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
            if name and Path(name).is_file() and is_users(Path(name)) and is_users(_opener()):
                self._record(None, Path(name))

        setattr(SourceFileLoader, "get_code", source_code)  # noqa: B010
        setattr(ExtensionFileLoader, "create_module", extension)  # noqa: B010
        setattr(ctypes.CDLL, "__init__", library)  # noqa: B010

    def follow(self, leads: Leads) -> None:
        """Without running any of it: on through all that `import` statements name."""
        folders = [place for place in leads.places if not place.endswith(".py")]
        waiting, seen = [(name, self._find(name, folders)) for name in leads.modules], set()
        waiting += [("", Path(place)) for place in leads.places if place not in folders]
        while waiting:
            name, path = waiting.pop()
            if path and path not in seen and is_users(path):
                seen.add(path)
                with suppress(OSError, InputError):  # it may be written for another Python
                    self._record(name, path)
                    package = name.split(".")[: None if path.stem == "__init__" else -1]
                    if path.suffix == ".py":
                        named = imported_modules(path.read_bytes(), path, tuple(package))
                        waiting += [(one, self._find(one, folders)) for one in named]

    def digest_now(self, piece: str) -> str | None:
        kind, _, name = piece.partition(" ")
        path = self._find(name) if kind == "module" else Path(self._folder, name)
        with suppress(OSError, InputError):
            return _digest(path) if path else None
        return None

    def _record(self, name: str | None, path: Path, digest: str | None = None) -> None:
        piece = f"module {name}"
        if not (name and (found := self._find(name)) and found.resolve() == path.resolve()):
            place = str(path.resolve())
            with suppress(ValueError):  # on another drive
                place = os.path.relpath(place, Path(self._folder).resolve())
            piece = f"file {Path(place).as_posix()}"
        self._keep(piece, digest or _digest(path))

    def _find(self, module: str, more_folders: list[str] | None = None) -> Path | None:
        """Unlike `importlib.util.find_spec`, it does not run the packages on the way."""
        top, *parts = module.split(".")
        folders = self._path + (more_folders or [])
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


def is_users(path: Path) -> bool:
    """Not Python's, not ours, and not of a package that came from an index."""
    path = path.resolve()
    if path.is_relative_to(_OUR_PACKAGE):
        return False
    for site in (parent for parent in path.parents if parent.name in _SITES):
        return path.relative_to(site).parts[0] in _installed_from_source(site)
    if path.parent == _PYTHONS_HOME and path.stem in sys.stdlib_module_names:
        return False  # the embeddable Python keeps its extension modules beside python.exe
    return not any(map(path.is_relative_to, _PYTHONS_FOLDERS))


@cache
def _installed_from_source(site: Path) -> set[str]:
    """The top names of what pip took from a folder, a file or a repository (PEP 610)."""
    names = set()
    for info in (origin.parent for origin in site.glob("*.dist-info/direct_url.json")):
        with suppress(OSError, ValueError):
            if (info / "INSTALLER").read_text("utf-8").strip() != "conda":
                lines = (info / "RECORD").read_text("utf-8").splitlines()
                names |= {line.partition(",")[0].partition("/")[0] for line in lines}
    return names


def _opener() -> Path:
    """The file whose code opens a library. Installed packages open the system's."""
    frame = sys._getframe(2)
    while "ctypes" in frame.f_globals.get("__name__", "") and frame.f_back:
        frame = frame.f_back
    return Path(frame.f_code.co_filename)


def _digest(path: Path) -> str:
    if path.suffix == ".py":
        return _digest_of_source(path.read_bytes())
    return file_digest(path).hex()[:16]


def _digest_of_source(source: bytes) -> str:
    return hashlib.sha256(source.replace(b"\r\n", b"\n")).hexdigest()[:16]


def main() -> None:
    """Answers `bench` as a worker would see it: the digests of pieces, and where leads go."""
    (folder, pieces, leads), reached = json.load(sys.stdin), dict[str, str]()
    imports = Imports(folder, reached.__setitem__)
    imports.follow(Leads(*leads))
    now = {piece: imports.digest_now(piece) for piece in pieces}
    print("\n" + json.dumps([now, reached]))
