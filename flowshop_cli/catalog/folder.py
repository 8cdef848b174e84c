"""The data folder: instance files as their authors published them, in any arrangement."""

import os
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
    return "flowshop1.txt"


def files_under(folder: Path) -> list[Path]:
    """Every file in a fixed order, but for hidden ones."""
    found = []
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".")]
        found += [Path(parent, name) for name in names if not name.startswith(".")]
    return sorted(path for path in found if path.is_file())


class DataFolder:
    """A view of the folder that reads each file at most once, and only when it has to."""

    def __init__(self) -> None:
        self.path = data_folder()
        self._unread = dict.fromkeys(files_under(self.path))
        self._by_fingerprint: dict[str, Instance] = {}
        self._own: dict[str, Instance] = {}

    def find(self, entry: Entry) -> Instance | None:
        """A benchmark by its numbers. Its usual file name only says where to look first."""
        usual = original_file_name(entry).lower()
        for path in sorted(self._unread, key=lambda path: path.name.lower() != usual):
            if entry.fingerprint in self._by_fingerprint:
                break
            self._read(path)
        instance = self._by_fingerprint.get(entry.fingerprint)
        return instance and instance.renamed(entry.name)

    def status(self, entry: Entry) -> str:
        if FAMILIES[entry.family].download is None:
            return "built in"
        return "installed" if self.find(entry) else "missing"

    def own_instances(self) -> dict[str, Instance]:
        """The instances that are no benchmark, by their names in lower case."""
        for path in list(self._unread):
            self._read(path)
        return self._own

    def _read(self, path: Path) -> None:
        del self._unread[path]
        try:
            readings = read_file(path, ReadOptions(known=is_benchmark))
        except InputError:
            return  # notes and tables may lie beside the instances
        for instance, *_ in readings:
            self._by_fingerprint.setdefault(instance.fingerprint, instance)
            if exact_entry(instance) is None:
                self._own.setdefault(instance.name.lower(), instance)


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
