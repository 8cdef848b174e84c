"""The data folder: instance files as their authors published them, in any arrangement."""

import os
from functools import lru_cache
from pathlib import Path

from flowshop_cli.catalog.index import FAMILIES, Entry, exact_entry, is_benchmark
from flowshop_cli.catalog.names import entry_named
from flowshop_cli.formats.files import exists, read_bytes, write_atomically
from flowshop_cli.formats.layout import ReadOptions, Rows
from flowshop_cli.formats.read import parse, read_file
from flowshop_cli.formats.write import to_text
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.instance import Instance


def data_folder() -> Path:
    if chosen := os.environ.get("FLOWSHOP_DATA"):
        return Path(chosen).expanduser()
    from platformdirs import user_data_path

    return user_data_path("flowshop")


def original_file_name(entry: Entry) -> str:
    if FAMILIES[entry.family].download == "vrf":
        return f"VFR{entry.name.removeprefix('vrf')}_Gap.txt"
    return "flowshop1.txt" if FAMILIES[entry.family].download else entry.name


def files_under(folder: Path) -> list[Path]:
    """Every file in a fixed order, but for hidden ones."""
    found = []
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".")]
        found += [Path(parent, name) for name in names if not name.startswith(".")]
    return sorted(path for path in found if path.is_file())


class DataFolder:
    """A view of the folder that opens files only when it has to."""

    def __init__(self) -> None:
        self.path = data_folder()
        self._unread = dict.fromkeys(files_under(self.path))
        self._paths: dict[str, Path] = {}  # by fingerprint
        self._own: dict[str, str] = {}  # the fingerprints of what is no benchmark, by name
        self._instances_in = lru_cache(maxsize=1)(_instances_in)

    def holds(self, entry: Entry) -> bool:
        """By the benchmark's numbers. Its usual file name only says where to look first."""
        usual = original_file_name(entry).lower()
        for path in sorted(self._unread, key=lambda path: not path.name.lower().startswith(usual)):
            if entry.fingerprint in self._paths:
                break
            self._scan(path)
        return entry.fingerprint in self._paths

    def status(self, entry: Entry) -> str:
        if FAMILIES[entry.family].built_in:
            return "built in"
        return "installed" if self.holds(entry) else "missing"

    def find(self, entry: Entry) -> Instance | None:
        return self._instance(entry.fingerprint, entry.name) if self.holds(entry) else None

    def own_names(self) -> list[str]:
        for path in list(self._unread):
            self._scan(path)
        return list(self._own)

    def find_own(self, wanted: str) -> Instance | None:
        names = (name for name in self.own_names() if name.lower() == wanted.lower())
        return next((self._instance(self._own[name], name) for name in names), None)

    def _instance(self, fingerprint: str, name: str) -> Instance | None:
        instances = self._instances_in(self._paths[fingerprint])
        return next(
            (one.renamed(name) for one in instances if one.fingerprint == fingerprint), None
        )

    def _scan(self, path: Path) -> None:
        del self._unread[path]
        for instance in self._instances_in(path):
            self._paths.setdefault(instance.fingerprint, path)
            if exact_entry(instance) is None:
                self._own.setdefault(instance.name, instance.fingerprint)


def _instances_in(path: Path) -> list[Instance]:
    try:
        return [reading.instance for reading in read_file(path, ReadOptions(known=is_benchmark))]
    except InputError:
        return []  # notes and tables may lie beside the instances


def add_file(path: Path, rows: Rows | None = None) -> list[str]:
    """Copy a file into the data folder, if it reads, and return its instances' names."""
    data = read_bytes(path)
    readings = parse(data, str(path), ReadOptions(rows, is_benchmark))
    instances = [reading.instance for reading in readings]
    _refuse_false_names(path, instances)
    if rows is not None:
        # The folder is read without options, so store a layout that needs none.
        data = "".join(map(to_text, instances)).encode()
    target = data_folder() / path.name.lstrip(".")
    if not exists(target):
        write_atomically(target, data)
    elif fingerprints_in(read_bytes(target), str(target)) != fingerprints_in(data, str(path)):
        raise InputError(f"{target} exists and holds other numbers. Rename {path} to add it.")
    return [_name_in_catalog(instance) for instance in instances]


def _name_in_catalog(instance: Instance) -> str:
    entry = exact_entry(instance)
    return entry.name if entry else instance.name


def _refuse_false_names(path: Path, instances: list[Instance]) -> None:
    for instance in instances:
        entry = entry_named(instance.name)
        if entry is not None and entry.fingerprint != instance.fingerprint:
            raise InputError(
                f"{path}: the numbers of '{instance.name}' are not those of the benchmark"
                f" {entry.name}. Give it another name to add it."
            )


def fingerprints_in(data: bytes, source: str) -> set[str]:
    readings = parse(data, source, ReadOptions(known=is_benchmark))
    return {reading.instance.fingerprint for reading in readings}
