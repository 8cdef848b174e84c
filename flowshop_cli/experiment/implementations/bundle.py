"""Importing a user's files from memory, so that a worker needs no copy of them."""

import sys
from collections.abc import Sequence
from importlib.abc import MetaPathFinder, SourceLoader
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_loader
from pathlib import Path
from types import ModuleType


class SourceBundle(MetaPathFinder, SourceLoader):  # type: ignore[misc]
    """An importer for sources that go by their paths from `root`.

    The root stays in `__file__` and in tracebacks, even where it does not exist.

    Attributes:
        main_module: The name under which the main file is imported.
    """

    def __init__(self, root: Path, main_file: str, sources: dict[str, bytes]) -> None:
        self._root = root
        self._sources = {str(root / file): source for file, source in sources.items()}
        self._paths = {_module_name(file): str(root / file) for file in sorted(sources)}
        is_in_package = "/" in main_file
        name = _module_name(main_file) if is_in_package else Path(main_file).stem.replace(".", "_")
        # A file called random.py must not take the place of the module that it imports.
        if name in sys.stdlib_module_names or name in sys.modules:
            self._paths.pop(name, None)
            name = f"_own_{name}"
        self._paths[name] = str(root / main_file)
        self.main_module = name

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if fullname in self._paths:
            return spec_from_loader(fullname, self)
        if not any(name.startswith(f"{fullname}.") for name in self._paths):
            return None
        spec = ModuleSpec(fullname, None, is_package=True)  # a folder without __init__.py
        spec.submodule_search_locations = [str(self._root.joinpath(*fullname.split(".")))]
        return spec

    def get_filename(self, fullname: str) -> str:
        return self._paths[fullname]

    def get_data(self, path: str) -> bytes:
        return self._sources[path] if path in self._sources else Path(path).read_bytes()


def _module_name(file: str) -> str:
    return file.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
