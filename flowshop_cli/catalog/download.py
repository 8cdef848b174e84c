"""Fetching the benchmark sets that may not ship with the package."""

from typing import NamedTuple
from urllib.parse import urlsplit

from flowshop_cli.catalog.fetch import BusyError, RefusedError, UnreachableError, fetch
from flowshop_cli.catalog.folder import DataFolder, data_folder, fingerprints_in, original_file_name
from flowshop_cli.catalog.index import FAMILIES, Entry
from flowshop_cli.formats.files import exists, write_atomically
from flowshop_cli.model.errors import FlowshopError, InputError

_GITHUB = "https://raw.githubusercontent.com"
# The folders that hold each set's files, in the order in which they are tried.
ADDRESSES = {
    "orlib": (
        "http://people.brunel.ac.uk/~mastjjb/jeb/orlib/files",
        f"{_GITHUB}/dwave-examples/flow-shop-scheduling"
        "/03f31358034e545dde1b41b29f787da83fdc4947/input",
    ),
    "vrf": (
        f"{_GITHUB}/jangmys/pbb/bb1b8b9895da72e4cdfe8de7162a443d23e023b9"
        "/evaluation/flowshop/data/vrf_parameters",
    ),
}
_BY_HAND = (
    "get the files elsewhere and run `flowshop instances add PATH` with the file or its folder"
)
# If several addresses fail in different ways, the first of these is the one to advise on.
_ADVICE = {
    BusyError: "The server is busy. The same command goes on from here: try it again later.",
    UnreachableError: f"If this machine is offline, {_BY_HAND}.",
    RefusedError: f"Name another source with --mirror, or {_BY_HAND}.",
}


class RemoteFile(NamedTuple):
    """An original file to download, and the wanted benchmarks in it."""

    source: str  # a key of `ADDRESSES`
    name: str
    entries: list[Entry]


def missing_files(wanted: list[Entry]) -> list[RemoteFile]:
    """Returns the files to fetch for the instances that are neither built in nor installed."""
    folder = DataFolder()
    files: dict[str, RemoteFile] = {}
    for entry in wanted:
        source = FAMILIES[entry.family].download
        if source is not None and not folder.holds(entry):
            name = original_file_name(entry)
            files.setdefault(name, RemoteFile(source, name, [])).entries.append(entry)
    return list(files.values())


def download(file: RemoteFile, mirror: str | None = None) -> None:
    """Fetches a file, checks its fingerprints, and only then puts it in the data folder."""
    if mirror is not None and not mirror.lower().startswith(("http://", "https://")):
        raise InputError(f"a mirror's address starts with http:// or https://, unlike '{mirror}'")
    failures: dict[str, Exception] = {}
    addresses = [mirror] if mirror else ADDRESSES[file.source]
    for address in addresses:
        url = f"{address.rstrip('/')}/{file.name}"
        try:
            data = _fetch_verified(url, file)
        except (BusyError, UnreachableError, RefusedError) as error:
            failures[url] = error
        else:
            _keep(file, data)
            return
    kinds = {type(error) for error in failures.values()}
    advice = next(text for kind, text in _ADVICE.items() if kind in kinds)
    lines = [f"  {url}: {error}" for url, error in failures.items()]
    raise FlowshopError("\n".join([f"could not download {file.name}:", *lines, advice]))


def _fetch_verified(url: str, file: RemoteFile) -> bytes:
    data = fetch(url)
    try:
        found = fingerprints_in(data, urlsplit(url).path)
    except InputError as error:
        raise RefusedError(str(error)) from None
    for entry in file.entries:
        if entry.fingerprint not in found:
            raise RefusedError(f"its numbers do not match the fingerprint of {entry.name}")
    return data


def _keep(file: RemoteFile, data: bytes) -> None:
    target = data_folder() / file.source / file.name
    copies = 1
    # A file in the way has other numbers, and may be the user's own edit.
    while exists(target):
        copies += 1
        target = data_folder() / f"{file.source}-{copies}" / file.name
    write_atomically(target, data)
