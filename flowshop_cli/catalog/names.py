"""Finding the catalog's entries for a name, a set, a size or a range."""

import re

from flowshop_cli.catalog.index import Entry, entries, sets
from flowshop_cli.model.errors import InputError

_DIGITS = {"ta": 3, "rec": 2, "car": 1, "hel": 1}  # in the catalog's names, as in ta001 and rec01
_VRF_AFFIXES = re.compile(r"^v(?:fr|rf)[ _-]?(.*?)(?:_gap)?$")  # VFR10_5_1_Gap
_VRF_NUMBERS = re.compile(r"vrf([0-9]+)[ _x-]([0-9]+)[ _-]0?([0-9]+)")  # vrf10x5-01
_NUMBERED = re.compile(r"(ta|rec|car|hel)(?:(?<=ta)i(?:l|llard)?)?[ _-]?([0-9]{1,3})")  # Tai_1
_VRM_FILE = re.compile(r"i_0[,.](\d)_(?:0[,.](\d)|1)_(\d+_\d+)_(\d)")  # I_0,2_0,6_50_10_1


def entry_named(name: str) -> Entry | None:
    """Finds a benchmark despite letter case, leading zeros and the spellings that papers use."""
    name = _VRF_AFFIXES.sub(r"vrf\1", name.strip().lower())
    if match := _VRF_NUMBERS.fullmatch(name):
        name = "vrf" + "_".join(match.groups())
    elif match := _NUMBERED.fullmatch(name):
        prefix, number = match.groups()
        name = prefix + number.lstrip("0").zfill(_DIGITS[prefix])
    elif match := _VRM_FILE.fullmatch(name):
        factor, range_tenths, size, number = match.groups()
        due_range = f"0{range_tenths}" if range_tenths else "10"
        name = f"vrm{size}_t0{factor}_r{due_range}_{number}"
    return entries().get(name)


def entries_matching(spec: str) -> list[Entry] | None:
    """Returns the entries of `ta001`, `taillard`, `taillard:50x20` or `ta001-ta030`, or None."""
    if entry := entry_named(spec):
        return [entry]
    name, colon, size = spec.strip().lower().partition(":")
    if name in sets():
        return _of_size(name, size.strip()) if colon else sets()[name]
    first_name, _, last_name = name.partition("-")
    first = entry_named(first_name)
    last = entry_named(last_name)
    if first and last and not colon:
        return _between(first, last)
    return None


def _of_size(name: str, size: str) -> list[Entry]:
    by_size: dict[str, list[Entry]] = {}
    for entry in sets()[name]:
        by_size.setdefault(entry.size, []).append(entry)
    if size not in by_size:
        raise InputError(f"{name} has no size '{size}'. Its sizes are {', '.join(by_size)}.")
    return by_size[size]


def _between(first: Entry, last: Entry) -> list[Entry]:
    shared = [members for members in sets().values() if first in members and last in members]
    if not shared:
        raise InputError(f"{first.name} and {last.name} are in different sets, so make no range")
    start = shared[0].index(first)
    stop = shared[0].index(last)
    if start > stop:
        raise InputError(f"the range runs backwards: write {last.name}-{first.name}")
    return shared[0][start : stop + 1]
