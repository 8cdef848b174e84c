"""The ways in which papers name benchmark instances, and groups of them."""

import re
from functools import cache, lru_cache

from flowshop_cli.catalog.index import Entry, sets
from flowshop_cli.catalog.names import entry_named
from flowshop_cli.claims.cells import whole_number
from flowshop_cli.formats.labels import label_key

Size = tuple[int, int]

_TAILLARD = r"t(?:a(?:i(?:l(?:lard)?)?)?)?[ _-]?"
_BY = r"\s?[x\u00d7*/_]\s?"
_SIZE = re.compile(
    rf"(?:{_TAILLARD}|v(?:rf|fr)[ _-]?)?\(?(\d{{1,5}}){_BY}(\d{{1,3}})\)?"
    r"|\(?n ?= ?(\d{1,5})[,; ]+m ?= ?(\d{1,3})\)?"
)
_SIZE_AND_NUMBER = re.compile(
    rf"(?:{_TAILLARD})?(\d{{2,3}})j?\s?[x\u00d7*_-]\s?(\d{{1,2}})m?\s?[ _#/(-]+(\d{{1,3}})\)?"
)
_NAME_AND_SIZE = re.compile(rf"(.+?)[ _(-]+(\d{{1,5}}){_BY}(\d{{1,3}})\)?")
_RANGE = re.compile(r"([^\W\d]+)[ _-]?(\d{1,3})\s?[-\u2013\u2014~]+\s?(?:\1[ _-]?)?(\d{1,3})")
# A star often marks an instance whose optimum is known.
_ENDING = re.compile(r"[*†]+$|\.(?:txt|fsp|dat|csv)$")
_LONGEST = 200


@lru_cache(maxsize=4096)
def benchmark_named(text: str, first_number: int = 1) -> Entry | None:
    """Understands `Ta01`, `ta001.txt`, `Ta1 (20x5)` and `tai20_5_1`.

    The instances of a size are counted from `first_number`.
    """
    name = _bare(text)
    if entry := entry_named(name):
        return entry
    match = _SIZE_AND_NUMBER.fullmatch(name)
    if match and not match[1].startswith("0"):  # tai003_20_5 has its number first
        return benchmark_numbered((int(match[1]), int(match[2])), int(match[3]), first_number)
    match = _NAME_AND_SIZE.fullmatch(name)
    entry = entry_named(match[1]) if match else None
    return entry if match and entry and entry.size == f"{match[2]}x{match[3]}" else None


def is_numbered_by_size(name: str) -> bool:
    return bool(_SIZE_AND_NUMBER.fullmatch(_bare(name)))


def counts_from_zero(names: list[str]) -> bool:
    """Some copies of Taillard's files call the first instance of a size `tai20_5_0`."""
    matches = (_SIZE_AND_NUMBER.fullmatch(_bare(name)) for name in set(names))
    return any(match and int(match[3]) == 0 for match in matches)


def benchmark_numbered(size: Size, number: int, first_number: int = 1) -> Entry | None:
    """Returns Taillard's instance by its number within that size, or within his whole set."""
    of_size = members_of_size("taillard", size)
    if 0 <= number - first_number < len(of_size):
        return of_size[number - first_number]
    return next((entry for entry in of_size if entry.name == f"ta{number:03}"), None)


def benchmarks_seeded(text: str) -> list[Entry]:
    """Returns Taillard's instances with this seed. Some seeds serve two sizes."""
    return _by_seed().get(whole_number(text), [])


def benchmarks_in_range(text: str) -> list[Entry]:
    """Understands `ta001-ta010` and `Ta1-10`."""
    match = _RANGE.fullmatch(_bare(text))
    numbers = range(int(match[2]), int(match[3]) + 1) if match else ()
    entries = [entry_named(f"{match[1]}{number}") for number in numbers] if match else []
    is_range = len(entries) > 1 and entries[0] and entries[-1]
    return list(filter(None, entries)) if is_range else []  # Reeves's numbers are all odd


def size_of(jobs: str, machines: str) -> Size | None:
    """Reads a size from two cells."""
    job_count = whole_number(jobs)
    machine_count = whole_number(machines)
    return (job_count, machine_count) if job_count and machine_count else None


def size_in(text: str) -> Size | None:
    match = _SIZE.fullmatch(label_key(text[:_LONGEST]))
    if match is None:
        return None
    jobs, machines = filter(None, match.groups())
    return int(jobs), int(machines)


def members_of_size(set_name: str, size: Size) -> list[Entry]:
    return [entry for entry in sets()[set_name] if (entry.jobs, entry.machines) == size]


def is_benchmark_size(size: Size) -> bool:
    return bool(members_of_size("taillard", size) or members_of_size("vrf", size))


def names_instances(text: str) -> bool:
    """Returns whether a cell names one benchmark instance or several, in any of these ways."""
    if not re.search(r"\d", text) or len(text) > _LONGEST:
        return False
    is_named = benchmark_named(text) or benchmark_named(text, 0) or benchmarks_in_range(text)
    return bool(is_named or benchmarks_seeded(text) or size_in(text))


def _bare(text: str) -> str:
    name = label_key(text[:_LONGEST])
    name = re.split(r"[/\\](?=[^\W\d])", name)[-1]  # without the folders of a path
    return _ENDING.sub("", name)


@cache
def _by_seed() -> dict[int | None, list[Entry]]:
    by_seed: dict[int | None, list[Entry]] = {}
    for entry in sets()["taillard"]:
        by_seed.setdefault(entry.recipe[0], []).append(entry)
    return by_seed
