"""The benchmark instances that are known by name and by fingerprint."""

import csv
from functools import cache
from pathlib import Path
from typing import NamedTuple

from flowshop_cli.formats.files import is_file
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.problem import ProblemKey

DATA = Path(__file__).parent / "data"


class Entry(NamedTuple):
    """A benchmark instance as the catalog lists it, without its numbers."""

    name: str
    family: str
    jobs: int
    machines: int
    fingerprint: str
    recipe: tuple[int, ...]  # the seed and other arguments of its generator, if it has one

    @property
    def size(self) -> str:
        return f"{self.jobs}x{self.machines}"


class Family(NamedTuple):
    """A set of benchmark instances that was published together."""

    credit: str
    download: str | None = None  # what `instances download` calls it
    built_in: bool = False
    large: bool = False  # too large to hold all at once
    objective: str = "makespan"  # the one that it was made for


FAMILIES = {
    "taillard": Family("Taillard 1993", built_in=True),
    "carlier": Family("Carlier 1978", "orlib"),
    "heller": Family("Heller 1960", "orlib"),
    "reeves": Family("Reeves 1995", "orlib"),
    "vrf-small": Family("Vallada, Ruiz and Framinan 2015", "vrf"),
    "vrf-large": Family("Vallada, Ruiz and Framinan 2015", "vrf"),
    "papers": Family("Gupta and Kumar 2016; Abdulaal and Bafail 2021", built_in=True),
    "sdst": Family("Ruiz and Stützle 2008", built_in=True, large=True),
    "vrm": Family("Vallada, Ruiz and Minella 2008", built_in=True, objective="tardiness"),
}


def read_table(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def file_for(problem: ProblemKey, folder: Path) -> Path:
    """Returns the file in which a folder of bounds or records keeps those of one problem."""
    return folder / f"{problem.shop}-{problem.objective}.csv"


def rows_for(problem: ProblemKey, folder: Path) -> list[dict[str, str]]:
    path = file_for(problem, folder)
    return read_table(path) if is_file(path) else []


@cache
def entries() -> dict[str, Entry]:
    """Returns every benchmark instance by its name."""
    return {
        row["instance"]: Entry(
            row["instance"],
            row["set"],
            int(row["jobs"]),
            int(row["machines"]),
            row["fingerprint"],
            tuple(map(int, row["recipe"].split())),
        )
        for row in read_table(DATA / "instances.csv")
    }


@cache
def sets() -> dict[str, list[Entry]]:
    """Returns the members of each family, and of each download as the union of its families."""
    members: dict[str, list[Entry]] = {}
    for entry in entries().values():
        members.setdefault(entry.family, []).append(entry)
        if download := FAMILIES[entry.family].download:
            members.setdefault(download, []).append(entry)
    return members


def identify(instance: Instance) -> Entry | None:
    """Returns the benchmark with the same numbers, even if due dates have been added to it."""
    return exact_entry(instance) or entry_of(instance.shop_fingerprint)


def entry_of(fingerprint: str) -> Entry | None:
    return _by_fingerprint().get(fingerprint)


def exact_entry(instance: Instance) -> Entry | None:
    """Returns the benchmark with the very same numbers."""
    return entry_of(instance.numbers_fingerprint)


def same_times(instance: Instance) -> Entry | None:
    """Returns the benchmark with the same processing times, whatever has been added to them."""
    return entry_of(instance.times_fingerprint)


def is_benchmark(instance: Instance) -> bool:
    """Returns whether the times are a benchmark's, which settles what a file's rows are.

    The papers' examples do not: ab20x20 is ta021 transposed.
    """
    entry = same_times(instance)
    return entry is not None and entry.family != "papers"


@cache
def _by_fingerprint() -> dict[str, Entry]:
    return {entry.fingerprint: entry for entry in entries().values()}
