"""Loading the instances that a user names."""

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

_MOST_DIGITS = 9  # of a number to pick. Python refuses to convert thousands of them
_MOST_LISTED = 4


class NotInstalledError(InputError):
    """A benchmark that has to be downloaded or added first."""


class LoadedInstance(NamedTuple):
    """An instance and, if the user named a file, the file and how it was read."""

    instance: Instance
    path: Path | None = None
    reading: Reading | None = None


def load(source: Source, *, shop: str = CLASSIC, **settings: Unpack[Settings]) -> Instance:
    """Returns one instance, from its name, a file or a pandas DataFrame.

    The arguments after `shop` are for files and DataFrames, and settle what the data does not say.
    Where the reader has to guess, it logs a warning to `logging.getLogger("flowshop")`.
    docs/files.md has the layouts, and docs/planning.md the changeovers and calendars.

    Args:
        source: A benchmark's name such as "ta001", the name of an instance in the data folder, the
            path of a text file or a spreadsheet, "-" for standard input, or a DataFrame.
        shop: The kind of shop, such as "blocking" or "no-wait". `flowshop methods` lists them.
        pick: The instance or sheet to take if there are several, by its name or counted from 1.
        rows: What the rows of a matrix are: "jobs" or "machines".
        treat: What some columns or rows hold, as in {"Priority": "weight", "column2": "ignore"}.
            The roles are times, names, due, release, weight, earliness-weight, quantity, setup,
            family, ready, stage and ignore.
        allow_blanks: Whether to read a blank as the time 0, no date or the weight 1.
        decimal: The decimal mark, "point" or "comma", if a number such as 1.234 is in doubt.
        round: The number of decimals to round a table's numbers to.
        encoding: The encoding of a text file, such as "cp1250", if names come out garbled.
        range: The cells of a table to read, such as "B2:K9".
        setups_from: The sheet or file of a changeover matrix, or a list of them. One for a single
            machine is written "MACHINE=SHEET_OR_FILE".
        diagonal: Whether the diagonal of the setups is the setup of a "first" job, or "unused".
        start_date: When work starts, as a date, a datetime or text such as "2027-03-01 08:00".
            It gives the schedule clock times, and lets a table hold dates.
        time_unit: With `start_date`, the unit of the times: "seconds", "minutes", "hours" or
            "days".
        working_hours: With `start_date`, the weekly hours, as in "Mon-Fri 8-12,13-17; Sat 8-12".
            By default work never pauses.
        date_order: Whether 02/03/2027 is in March, "dmy", or in February, "mdy".

    Returns:
        An `Instance` in that shop.

    Raises:
        InputError: If the source is unknown, holds several instances, cannot be read, or can be
            read in several ways. The message names the argument that would settle it.
    """
    return Loader(shop=shop).load_one(source, settings).instance


def load_all(
    source: Source, *, shop: str = CLASSIC, **settings: Unpack[Settings]
) -> list[Instance]:
    """Returns all instances of a file, a pattern of files, a set, a size or a range.

    Args:
        source: Anything that `load` takes, a pattern such as "data/*.txt", a set such as
            "taillard", one of its sizes such as "taillard:50x20", or a range such as "ta001-ta030".
        shop: The kind of shop, such as "blocking" or "no-wait". `flowshop methods` lists them.
        pick: The only instance or sheet to take, by its name or counted from 1.
        rows: What the rows of a matrix are: "jobs" or "machines".
        treat: The roles of some columns or rows, by title. `load` lists the roles.
        allow_blanks: Whether to read a blank as the time 0, no date or the weight 1.
        decimal: The decimal mark, "point" or "comma".
        round: The number of decimals to round a table's numbers to.
        encoding: The encoding of text files, such as "cp1250".
        range: The cells of a table to read, such as "B2:K9".
        setups_from: The sheets or files of changeover matrices, as for `load`.
        diagonal: Whether the setups' diagonal is for a "first" job, or "unused".
        start_date: When work starts, such as "2027-03-01 08:00".
        time_unit: With `start_date`, "seconds", "minutes", "hours" or "days".
        working_hours: With `start_date`, weekly hours such as "Mon-Fri 8-16".
        date_order: The order of day and month in a table's dates, "dmy" or "mdy".

    Returns:
        A list with an `Instance` for each, in the order of the set or of the files' names.

    Raises:
        InputError: If the source is unknown, or any of its files cannot be read in just one way.
    """
    return [loaded.instance for loaded in Loader(shop=shop).load(source, settings)]


class Loader:
    """Turns sources into instances of one shop. Paths are relative to `base`."""

    def __init__(self, base: Path = Path(), shop: str = CLASSIC) -> None:
        self._base = base
        self._shop = shop_named(shop)
        self.with_blanks: set[str] = set()  # the names of the instances read with blanks allowed

    @cached_property
    def folder(self) -> DataFolder:
        return DataFolder()

    def load(self, source: Source, settings: Settings | None = None) -> list[LoadedInstance]:
        options = ReadOptions.of(settings or {}, is_benchmark, self._base)
        if isinstance(source, str | os.PathLike):
            name = os.fspath(source)
            found = self._resolve(name, options)
        elif hasattr(source, "itertuples"):
            from flowshop_cli.formats.table.data_frame import read_frame

            name = "the DataFrame"
            found = _loaded([read_frame(source, options)], None)
        else:
            raise InputError(
                "load takes a name, a path or a DataFrame. Instance(times) takes an array."
            )
        if options.pick is not None:
            found = [_picked(found, options.pick, name)]
        for loaded in found:
            if loaded.reading:
                loaded.reading.warn(loaded.instance.name)
            if options.allow_blanks:
                self.with_blanks.add(loaded.instance.name)
        return [self._in_shop(loaded) for loaded in found]

    def benchmarks_named(self, spec: str) -> list[Entry]:
        """Returns the benchmarks that `load` would give, without loading them."""
        if is_file(self._base / spec):
            return []
        return entries_matching(spec) or []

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
        instance = loaded.instance.in_shop(self._shop.name)
        reading = loaded.reading
        has_blanks = instance.name in self.with_blanks
        if reading and has_blanks and (note := queueing_note(instance, "--shop {}")):
            reading = reading.adding(notes=[note])
        return LoadedInstance(instance, loaded.path, reading)

    def _resolve(self, spec: str, options: ReadOptions) -> list[LoadedInstance]:
        """Tries in turn standard input, a file, benchmarks, a pattern and the data folder."""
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
            instance = own.reading.instance
            if own.allows_blanks:
                self.with_blanks.add(instance.name)
            return [LoadedInstance(instance, None, own.reading)]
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
    """Returns a hint for a table with blanks, by which users tend to mean skipped machines.

    `option` says how to choose a shop, with {} for its name.
    """
    if instance.shop_model.skips_zero_times or instance.times.all():
        return None
    skipping = option.format(
        next(name for name, shop in all_shops().items() if shop.skips_zero_times)
    )
    return f"jobs still queue at machines where they have no time, and {skipping} lets them pass"


def _loaded(readings: list[Reading], path: Path | None) -> list[LoadedInstance]:
    found = []
    for reading in readings:
        instance = reading.instance
        entry = exact_entry(instance)
        # "ta003" says more than "the third in its file".
        if (len(readings) > 1 or reading.is_picked_by_number) and entry is not None:
            instance = instance.renamed(entry.name)
        found.append(LoadedInstance(instance, path, reading))
    return found


def _picked(found: list[LoadedInstance], pick: str, source: str) -> LoadedInstance:
    if found[0].reading and found[0].reading.is_picked_by_number:
        return found[0]
    if pick.isdecimal() and len(pick) <= _MOST_DIGITS and 1 <= int(pick) <= len(found):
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
    if len(names) > _MOST_LISTED:
        names = [*names[:2], "...", names[-1]]
    return ", ".join(names)
