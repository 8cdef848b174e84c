"""Importing a user's files from memory, so that a worker needs no copy of them."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from importlib.abc import MetaPathFinder, SourceLoader
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec, spec_from_loader
from pathlib import Path
from types import ModuleType


class Bundle(MetaPathFinder, SourceLoader):  # type: ignore[misc]
    """`sources` go by their paths from `folder`, which stays in `__file__` and in tracebacks."""

    def __init__(self, folder: Path, main: str, sources: dict[str, bytes]) -> None:
        self._folder, self._modules = folder, dict[str, ModuleType]()
        self._sources = {str(folder / file): source for file, source in sources.items()}
        self._paths = {_module_name(file): str(folder / file) for file in sorted(sources)}
        stem = Path(main).stem.replace(".", "_")
        # A file called random.py must not take the place of the module that it imports.
        if stem in sys.stdlib_module_names or stem in sys.modules:
            self._paths.pop(stem, None)
            stem = f"_own_{stem}"
        self._main, self._paths[stem] = stem, str(folder / main)
        self._packages = {
            name.rsplit(".", depth)[0]
            for name in self._paths
            for depth in range(1, name.count(".") + 1)
        }
        self._names = (self._paths.keys() | self._packages) - sys.modules.keys()

    @cached_property
    def main(self) -> ModuleType:
        """Runs the main file, once. Only while `active`."""
        spec = spec_from_loader(self._main, self)
        assert spec is not None
        module = sys.modules[self._main] = module_from_spec(spec)
        self.exec_module(module)
        return module

    @contextmanager
    def active(self) -> Iterator[None]:
        """Two methods may each have a `helpers.py`, so the modules are in place only here."""
        usual_path = sys.path[:]
        sys.meta_path.insert(0, self)
        sys.path.append(str(self._folder))
        sys.modules.update(self._modules)
        try:
            yield
        finally:
            self._modules = {
                name: sys.modules.pop(name) for name in self._names if name in sys.modules
            }
            sys.meta_path.remove(self)
            # What the user's code added to the path on import must last for later runs.
            sys.path[:] = [one for one in sys.path if one != str(self._folder) or one in usual_path]

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if fullname in self._paths:
            return spec_from_loader(fullname, self)
        if fullname not in self._packages:
            return None
        spec = ModuleSpec(fullname, None, is_package=True)  # a folder without __init__.py
        spec.submodule_search_locations = [str(self._folder.joinpath(*fullname.split(".")))]
        return spec

    def get_filename(self, fullname: str) -> str:
        return self._paths[fullname]

    def get_data(self, path: str) -> bytes:
        return self._sources[path] if path in self._sources else Path(path).read_bytes()


def _module_name(file: str) -> str:
    return file.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
