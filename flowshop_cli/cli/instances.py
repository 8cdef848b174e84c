"""`flowshop instances` and its subcommands."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from flowshop_cli.catalog.folder import DataFolder, add_file, data_folder
from flowshop_cli.catalog.index import Entry, entries, sets
from flowshop_cli.catalog.load import Loader
from flowshop_cli.catalog.names import entries_matching
from flowshop_cli.cli import options
from flowshop_cli.cli.output import say, show_facts, show_table, tell, tracked
from flowshop_cli.cli.reading import show_reading
from flowshop_cli.formats.files import (
    check_writable,
    files_under,
    is_folder,
    safe_name,
    write_atomically,
)
from flowshop_cli.formats.options import Settings
from flowshop_cli.formats.write import WRITTEN_LAYOUTS, to_text
from flowshop_cli.model.errors import InputError, unknown
from flowshop_cli.model.shop import CLASSIC
from flowshop_cli.report import instances as described
from flowshop_cli.wording import plural, some

_MOST_TIMES_SHOWN = 200  # without --times

app = Typer(
    no_args_is_help=True,
    help="List, show, export, add and download instances.\n\nExample: flowshop instances list",
)

Sources = Annotated[list[str], Argument(metavar="INSTANCE...", help=options.INSTANCE_HELP)]
Sets = Annotated[
    list[str] | None,
    Argument(metavar="[SET]...", help="Sets, sizes or ranges: orlib, vrf:100x20, ta001-ta030."),
]


@app.command("list")
def list_instances(which: Sets = None) -> None:
    """List the sets, or the instances of some with their best-known values.

    Example: flowshop instances list taillard:50x20
    """
    folder = DataFolder()
    availability = {entry: folder.availability(entry) for entry in _entries(which)}
    if which:
        show_table(described.entries_table(availability))
    else:
        note = f"Data folder: {folder.path}"
        show_table(described.sets_table(availability, folder.own_names(), [note]))


@app.command()
@options.reads_files
def show(
    reading: Settings,
    instances: Sources,
    times: Annotated[bool, Option("--times", help="Print the times of a large one too.")] = False,
    shop: options.ShopOption = CLASSIC,
) -> None:
    """Describe an instance, with its best-known values and their credit.

    Example: flowshop instances show ta051
    """
    found = Loader(shop=shop).load_each(instances, reading)
    for number, loaded in enumerate(found):
        show_reading(loaded, after_another=number > 0)
        show_facts(described.instance_facts(loaded.instance))
        if times or (len(found) == 1 and loaded.instance.times.size <= _MOST_TIMES_SHOWN):
            say()
            show_table(described.times_table(loaded.instance))


@app.command()
@options.reads_files
def export(
    reading: Settings,
    instances: Sources,
    out: Annotated[
        Path | None,
        Option(metavar="PATH", help="A file, or a folder for several. Standard output by default."),
    ] = None,
    layout: Annotated[
        str, Option(metavar="orlib|taillard|matrix", help="orlib has machine and time pairs.")
    ] = "orlib",
) -> None:
    """Write instances as text files.

    Example: flowshop instances export ta001-ta010 --out my_instances
    """
    if layout not in WRITTEN_LAYOUTS:
        raise unknown("layout", layout, WRITTEN_LAYOUTS)
    found = Loader().load_each(instances, reading)
    texts = [to_text(loaded.instance, layout) for loaded in found]
    if out is None:
        sys.stdout.writelines(texts)
        return
    to_folder = len(found) > 1 or is_folder(out)
    inputs = {loaded.path for loaded in found}
    files: dict[Path, str] = {}
    for loaded, text in zip(found, texts, strict=True):
        path = out / f"{safe_name(loaded.instance.name)}.txt" if to_folder else out
        check_writable(path, inputs)
        if files.setdefault(path, text) != text:
            raise InputError(f"two different instances would be written to {path}")
    for path, text in files.items():
        write_atomically(path, text)
    tell(f"Wrote {plural(len(files), 'instance')} to {out}")


@app.command()
@options.reads_files
def add(
    reading: Settings,
    paths: Annotated[list[Path], Argument(metavar="PATH...", help="Files, or folders of them.")],
) -> None:
    """Copy instance files into the data folder, so that their names work anywhere.

    Example: flowshop instances add flowshop1.txt
    """
    names: list[str] = []
    for path in paths:
        added = _add_folder(path, reading) if is_folder(path) else add_file(path, reading)
        if not added:
            raise InputError(f"{path} holds no instance file")
        names += added
    say(f"Added {plural(len(names), 'instance')} to {data_folder()}: {some(names, 5)}")


@app.command()
def download(
    which: Sets = None,
    mirror: Annotated[
        str | None, Option(metavar="URL", help="A folder that serves the original files instead.")
    ] = None,
) -> None:
    """Fetch OR-Library's and VRF's instances (34 MB), checked by fingerprint.

    Example: flowshop instances download orlib
    """
    from flowshop_cli.catalog.download import download, missing_files

    files = missing_files(_entries(which))
    for file in tracked(files, len(files), "Downloading"):
        download(file, mirror)
    if files:
        say(f"Downloaded {plural(len(files), 'file')} to {data_folder()}")
    else:
        say("Nothing to download: those instances are built in or installed.")


def _add_folder(folder: Path, reading: Settings) -> list[str]:
    """Adds the files that can be read, and returns their instances' names."""
    names = []
    for file in files_under(folder):
        try:
            names += add_file(file, reading)
        except InputError as error:
            tell(f"Skipped: {error}", "yellow")
    return names


def _entries(specs: list[str] | None) -> list[Entry]:
    """Returns the benchmarks that are named, or all of them if none is."""
    if not specs:
        return list(entries().values())
    found = []
    for spec in specs:
        if (matching := entries_matching(spec)) is None:
            raise unknown("set", spec, sets())
        found += matching
    return found
