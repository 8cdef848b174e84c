"""The data folder: instance files as their authors published them, in any arrangement."""

import json
import os
from contextlib import suppress
from dataclasses import replace
from enum import StrEnum
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple, cast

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
    """Returns the name of the file in which a benchmark's authors published it."""
    download = FAMILIES[entry.family].download
    if download == "vrf":
        return f"VFR{entry.name.removeprefix('vrf')}_Gap.txt"
    if download == "orlib":
        return "flowshop1.txt"
    return entry.name


class Availability(StrEnum):
    """Whether a benchmark can be loaded on this computer."""

    BUILT_IN = "built in"
    INSTALLED = "installed"
    MISSING = "missing"


class StoredReading(NamedTuple):
    """An instance in the data folder, as it was read with the options that it was added with."""

    reading: Reading
    allows_blanks: bool


class DataFolder:
    """A view of the folder that opens a file only when it has to.

    The readings of a user's own instances are kept. Benchmarks are too many for that, so only
    their paths are kept, and the readings of the last file.
    """

    def __init__(self) -> None:
        self.path = data_folder()
        self._unread = dict.fromkeys(files_under(self.path))
        self._paths: dict[str, Path] = {}  # by fingerprint
        self._own: dict[str, StoredReading] = {}  # by name
        self._readings_in = lru_cache(maxsize=1)(_stored_readings)

    def holds(self, entry: Entry) -> bool:
        """Looks for the benchmark's numbers. Its usual file name only says where to look first."""
        usual = original_file_name(entry).lower()
        for path in sorted(self._unread, key=lambda path: not path.name.lower().startswith(usual)):
            if entry.fingerprint in self._paths:
                break
            self._scan(path)
        return entry.fingerprint in self._paths

    def availability(self, entry: Entry) -> Availability:
        if FAMILIES[entry.family].built_in:
            return Availability.BUILT_IN
        return Availability.INSTALLED if self.holds(entry) else Availability.MISSING

    def find(self, entry: Entry) -> Instance | None:
        if not self.holds(entry):
            return None
        for reading, _ in self._readings_in(self._paths[entry.fingerprint]):
            if reading.instance.fingerprint == entry.fingerprint:
                return reading.instance.renamed(entry.name)
        return None

    def own_names(self) -> list[str]:
        """Returns the names of the instances that are no benchmarks."""
        for path in list(self._unread):
            self._scan(path)
        return list(self._own)

    def find_own(self, wanted: str) -> StoredReading | None:
        for name in self.own_names():
            if name.lower() == wanted.lower():
                return self._own[name]
        return None

    def _scan(self, path: Path) -> None:
        del self._unread[path]
        for stored in self._readings_in(path):
            instance = stored.reading.instance
            self._paths.setdefault(instance.fingerprint, path)
            if exact_entry(instance) is None:
                self._own.setdefault(instance.name, stored)


def _stored_readings(path: Path) -> list[StoredReading]:
    try:
        options = ReadOptions.of(_saved_settings(path), is_benchmark, path.parent)
        readings = _all_readings(read_bytes(path), path, replace(options, is_stored=True))
    except InputError:
        return []  # notes and tables may lie beside the instances
    return [StoredReading(reading, options.allow_blanks) for reading in readings]


def _all_readings(data: bytes, path: Path, options: ReadOptions) -> list[Reading]:
    """Reads the whole file. A sheet's number counts only if the other sheets cannot be read."""
    if (options.pick or "").isdecimal():
        with suppress(InputError):
            return parse(data, str(path), replace(options, pick=None))
    return parse(data, str(path), options)


def _settings_file(path: Path) -> Path:
    """Returns the hidden file with an added file's reading options, which itself is not edited."""
    return path.with_name(f".{path.name}.json")


def _saved_settings(path: Path) -> Settings:
    if not exists(file := _settings_file(path)):
        return {}
    try:
        return cast(Settings, dict(json.loads(read_bytes(file))))
    except (ValueError, TypeError):
        raise InputError(f"{file} is damaged") from None


def add_file(path: Path, settings: Settings) -> list[str]:
    """Copies a file into the data folder, if it can be read, and returns its instances' names."""
    data = read_bytes(path)
    options = ReadOptions.of(settings, is_benchmark)
    readings = _all_readings(data, path, options)
    instances = [reading.instance for reading in readings]
    _refuse_false_names(path, instances)
    for reading in readings:
        reading.warn(reading.instance.name)
    target = data_folder() / path.name.lstrip(".")
    if exists(target):
        stored = [reading.instance.fingerprint for reading, _ in _stored_readings(target)]
        if stored != [instance.fingerprint for instance in instances]:
            raise InputError(f"{target} exists and holds other numbers. Rename {path} to add it.")
    else:
        _save_settings(target, settings, options.setups_from)
        write_atomically(target, data)
    return [_name_in_catalog(instance) for instance in instances]


def _save_settings(target: Path, settings: Settings, setup_sources: tuple[str, ...]) -> None:
    given: dict[str, object] = {
        name: value
        for name, value in settings.items()
        if value not in (None, {}, []) and value is not False
    }
    if setup_sources:
        given["setups_from"] = [
            _copy_setups(target, number, source) for number, source in enumerate(setup_sources, 1)
        ]
    if given or exists(_settings_file(target)):
        write_atomically(_settings_file(target), json.dumps(given))


def _copy_setups(target: Path, number: int, source: str) -> str:
    """Copies a file of setups to a hidden folder, and returns the source that names the copy.

    A source is a file or a sheet, perhaps after `MACHINE=`. That of a sheet stays as it is.
    """
    machine = ""
    file = source
    if not is_file(Path(source)):
        machine, _, file = source.partition("=")
    if not is_file(Path(file)):
        return source
    copy = Path(f".{target.name}.setups", str(number), Path(file).name)
    write_atomically(target.parent / copy, read_bytes(Path(file)))
    return f"{machine}={copy.as_posix()}" if machine else copy.as_posix()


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
