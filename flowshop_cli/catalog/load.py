"""From what a user types to instances."""

import glob
import os
import sys
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, Unpack

from flowshop_cli.catalog.folder import DataFolder
from flowshop_cli.catalog.index import (
    DATA,
    FAMILIES,
    Entry,
    entries,
    exact_entry,
    identify,
    is_benchmark,
    sets,
)
from flowshop_cli.catalog.names import entries_matching, entry_named
from flowshop_cli.catalog.seeded_sets import from_seed
from flowshop_cli.formats.files import STDIN, exists, is_file, read_stream
from flowshop_cli.formats.options import ReadOptions, Settings
from flowshop_cli.formats.read import parse, read_file
from flowshop_cli.formats.reading import Reading
from flowshop_cli.model.errors import InputError, did_you_mean
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.shop import CLASSIC, all_shops, shop_named

Source = str | os.PathLike[str] | Any  # or a DataFrame


class NotInstalledError(InputError):
    """A benchmark that has to be downloaded or added first."""


class LoadedInstance(NamedTuple):
    """An instance and, if the user named a file, the file and how it was read."""

    instance: Instance
    path: Path | None = None
    reading: Reading | None = None


def load(source: Source, *, shop: str = CLASSIC, **settings: Unpack[Settings]) -> Instance:
    """One instance: by name, from a file or from a pandas DataFrame, as that kind of `shop`.

    `pick` names one of several or counts from 1. `rows`, `treat`, `allow_blanks`, `decimal`,
    `round`, `encoding`, `range`, `setups_from`, `diagonal`, `start_date`, `time_unit`,
    `working_hours` and `date_order` do what the command's reading options do.
    """
    return Loader(shop=shop).load_one(source, settings).instance


def load_all(
    source: Source, *, shop: str = CLASSIC, **settings: Unpack[Settings]
) -> list[Instance]:
    """All instances of a file, a pattern of files, a set, a size or a range."""
    return [loaded.instance for loaded in Loader(shop=shop).load(source, settings)]


class Loader:
    """Resolves sources, with files relative to `base` and one look at the data folder."""

    def __init__(self, base: Path = Path(), shop: str = CLASSIC) -> None:
        self._base, self._shop = base, shop_named(shop)
        self.with_blanks: set[str] = set()  # the names of the instances that were allowed some

    @cached_property
    def folder(self) -> DataFolder:
        return DataFolder()

    def load(self, source: Source, settings: Settings | None = None) -> list[LoadedInstance]:
        options = ReadOptions.of(settings or {}, is_benchmark, self._base)
        if isinstance(source, str | os.PathLike):
            found = self._resolve(name := os.fspath(source), options)
        elif hasattr(source, "itertuples"):
            from flowshop_cli.formats.table.data_frame import read_frame

            found, name = _loaded([read_frame(source, options)], None), "the DataFrame"
        else:
            raise InputError(
                "load takes a name, a path or a DataFrame. Instance(times) takes an array."
            )
        found = found if options.pick is None else [_picked(found, options.pick, name)]
        for loaded in found:
            if loaded.reading:
                loaded.reading.warn(loaded.instance.name)
        self.with_blanks |= {one.instance.name for one in found if options.allow_blanks}
        return list(map(self._in_shop, found))

    def benchmarks_named(self, spec: str) -> list[Entry]:
        """Without loading them. A file of that name comes first."""
        return [] if is_file(self._base / spec) else entries_matching(spec) or []

    def load_each(self, sources: list[str], settings: Settings) -> list[LoadedInstance]:
        return [loaded for source in sources for loaded in self.load(source, settings)]

    def load_one(self, source: Source, settings: Settings | None = None) -> LoadedInstance:
        found = self.load(source, settings)
        if len(found) > 1:
            raise InputError(
                f"{source} holds {len(found)} instances ({_listed(found)})."
                " Choose one with --pick, or pick= in Python."
            )
        return found[0]

    def benchmark(self, entry: Entry) -> Instance:
        if entry.recipe:
            return from_seed(entry)
        family = FAMILIES[entry.family]
        if family.built_in:
            return read_file(DATA / "papers" / f"{entry.name}.txt", ReadOptions())[0].instance
        if instance := self.folder.find(entry):
            return instance
        raise NotInstalledError(
            f"{entry.name} is not installed: no file in {self.folder.path} has its numbers. Run"
            f" `flowshop instances download {family.download}`, or `flowshop instances add PATH`"
            " if you have the files."
        )

    def _in_shop(self, loaded: LoadedInstance) -> LoadedInstance:
        instance, reading = loaded.instance.in_shop(self._shop.name), loaded.reading
        note = instance.name in self.with_blanks and queueing_note(instance, "--shop {}")
        if reading and note:
            reading = reading.adding(notes=[note])
        return LoadedInstance(instance, loaded.path, reading)

    def _resolve(self, spec: str, options: ReadOptions) -> list[LoadedInstance]:
        if spec == "-":
            data = read_stream(sys.stdin.buffer, "stdin") if sys.stdin else b""
            # With its path, so that no output overwrites a file that the shell has redirected.
            return _loaded(parse(data, "stdin", options), STDIN)
        path = self._base / os.path.expanduser(spec)  # noqa: PTH111 - pathlib's can raise
        if exists(path) and not path.is_dir():
            return _loaded(read_file(path, options), path)
        if matching := entries_matching(spec):
            _refuse_additions(spec, options)
            return [LoadedInstance(self.benchmark(entry)) for entry in matching]
        if exists(path):
            raise InputError(f"{path} is a folder. Name its files, as in '{path / '*.txt'}'.")
        if paths := self._files_matching(spec):
            return [loaded for path in paths for loaded in _loaded(read_file(path, options), path)]
        if Path(spec).name != spec:
            raise InputError(f"there is no file {path}")
        if own := self.folder.find_own(spec):
            _refuse_additions(spec, options)
            reading, blanks = self.folder.reading_of(own)
            self.with_blanks |= {own.name} if blanks else set()
            return [LoadedInstance(own, None, reading)]
        hint = did_you_mean(spec, [*sets(), *entries(), *self.folder.own_names()])
        raise InputError(
            f"there is no file or instance '{spec}'.{hint} `flowshop instances list` has the names."
        )

    def _files_matching(self, pattern: str) -> list[Path]:
        # Unlike pathlib's, this glob takes absolute patterns and leaves out hidden files.
        names = glob.glob(pattern, root_dir=self._base, recursive=True)  # noqa: PTH207
        return [self._base / name for name in sorted(names) if (self._base / name).is_file()]


def _refuse_additions(name: str, options: ReadOptions) -> None:
    if options.setups_from or options.start_date:
        raise InputError(
            f"setups and a calendar are read with a file, and {name} is a name."
            " `flowshop instances export` writes it to one."
        )


def queueing_note(instance: Instance, option: str) -> str | None:
    """For a table with blanks, which users tend to mean as skipped machines."""
    if instance.shop_model.skips_zero_times or instance.times.all():
        return None
    skipping = option.format(
        next(name for name, shop in all_shops().items() if shop.skips_zero_times)
    )
    return f"jobs still queue at machines where they have no time, and {skipping} lets them pass"


def _loaded(readings: list[Reading], path: Path | None) -> list[LoadedInstance]:
    found = []
    for reading in readings:
        instance, entry = reading.instance, exact_entry(reading.instance)
        # "ta003" says more than "the third in its file".
        if (len(readings) > 1 or reading.is_picked_by_number) and entry is not None:
            instance = instance.renamed(entry.name)
        found.append(LoadedInstance(instance, path, reading))
    return found


def _picked(found: list[LoadedInstance], pick: str, source: str) -> LoadedInstance:
    if found[0].reading and found[0].reading.is_picked_by_number:
        return found[0]
    if pick.isdecimal() and len(pick) < 10 and 1 <= int(pick) <= len(found):
        return found[int(pick) - 1]
    wanted = entry_named(pick)
    for loaded in found:
        if loaded.instance.name.lower() == pick.lower():
            return loaded
        if wanted is not None and identify(loaded.instance) == wanted:
            return loaded
    raise InputError(
        f"{source} has no instance '{pick}'. Pick a number from 1 to {len(found)},"
        f" or a name: {_listed(found)}"
    )


def _listed(found: list[LoadedInstance]) -> str:
    names = [loaded.instance.name for loaded in found]
    return ", ".join(names if len(names) <= 4 else [*names[:2], "...", names[-1]])
