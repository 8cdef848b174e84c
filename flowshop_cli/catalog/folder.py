"""The data folder: instance files as their authors published them, in any arrangement."""

import json
import os
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import cast

from flowshop_cli.catalog.index import FAMILIES, Entry, exact_entry, is_benchmark
from flowshop_cli.catalog.names import entry_named
from flowshop_cli.formats.files import exists, files_under, is_file, read_bytes, write_atomically
from flowshop_cli.formats.options import ReadOptions, Settings
from flowshop_cli.formats.read import parse
from flowshop_cli.formats.reading import Reading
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

    def reading_of(self, instance: Instance) -> tuple[Reading, bool]:
        """Of an own instance, and whether it was added with blanks allowed."""
        path = self._paths[instance.fingerprint]
        found = next(
            reading
            for reading in _stored_readings(path)
            if reading.instance.fingerprint == instance.fingerprint
        )
        return found, _saved_settings(path).get("allow_blanks", False)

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
        return [reading.instance for reading in _stored_readings(path)]
    except InputError:
        return []  # notes and tables may lie beside the instances


def _stored_readings(path: Path) -> list[Reading]:
    options = ReadOptions.of(_saved_settings(path), is_benchmark, path.parent)
    return _all_readings(read_bytes(path), path, replace(options, is_stored=True))


def _all_readings(data: bytes, path: Path, options: ReadOptions) -> list[Reading]:
    """A whole file is added, so a number to pick counts only if the other sheets do not read."""
    if (options.pick or "").isdecimal():
        with suppress(InputError):
            return parse(data, str(path), replace(options, pick=None))
    return parse(data, str(path), options)


def _settings_file(path: Path) -> Path:
    """The reading options that a file was added with lie beside it, so that it stays as it is."""
    return path.with_name(f".{path.name}.json")


def _saved_settings(path: Path) -> Settings:
    if not exists(file := _settings_file(path)):
        return {}
    try:
        return cast(Settings, dict(json.loads(read_bytes(file))))
    except (ValueError, TypeError):
        raise InputError(f"{file} is damaged") from None


def add_file(path: Path, settings: Settings) -> list[str]:
    """Copy a file into the data folder, if it reads, and return its instances' names."""
    data, target = read_bytes(path), data_folder() / path.name.lstrip(".")
    options = ReadOptions.of(settings, is_benchmark)
    readings = _all_readings(data, path, options)
    _refuse_false_names(path, instances := [one.instance for one in readings])
    for reading in readings:
        reading.warn(reading.instance.name)
    if not exists(target):
        given: dict[str, object] = {
            name: value
            for name, value in settings.items()
            if value not in (None, {}, []) and value is not False
        }
        if sources := options.setups_from:
            given["setups_from"] = [_kept_beside(target, at, one) for at, one in enumerate(sources)]
        if given or exists(_settings_file(target)):
            write_atomically(_settings_file(target), json.dumps(given))
        write_atomically(target, data)
    elif [one.fingerprint for one in _instances_in(target)] != [
        one.fingerprint for one in instances
    ]:
        raise InputError(f"{target} exists and holds other numbers. Rename {path} to add it.")
    return [_name_in_catalog(instance) for instance in instances]


def _kept_beside(target: Path, number: int, source: str) -> str:
    """A file of setups is copied too, to a hidden folder. The name of a sheet stays as it is."""
    machine, name = ("", source) if is_file(Path(source)) else source.partition("=")[::2]
    if not is_file(Path(name)):
        return source
    copy = Path(f".{target.name}.setups", str(number + 1), Path(name).name)
    write_atomically(target.parent / copy, read_bytes(Path(name)))
    return f"{machine}=" * bool(machine) + copy.as_posix()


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
