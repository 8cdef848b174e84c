"""The files that a command's words stand for."""

import os
import re
import sys
from contextlib import suppress
from itertools import pairwise
from pathlib import Path

from flowshop_cli.experiment.implementations.sources import (
    Leads,
    imported_modules,
    leads_of,
    with_imports,
    with_packages,
)
from flowshop_cli.formats.files import is_file, read_bytes
from flowshop_cli.model.errors import InputError
from flowshop_cli.system import system

_PYTHONS = "python", "python3"


def find_program(word: str, folder: Path) -> Path:
    """Beside the config first, then on the PATH. Without a Python there, ours will do."""
    names = system.program_names(word)
    if beside := next(filter(is_file, (folder / name for name in names)), None):
        if advice := system.why_not_executable(beside):
            raise InputError(f"{word} is not executable. {advice}")
        return beside
    places = os.get_exec_path() if Path(word).name == word else []
    for path in (Path(place, name) for place in places for name in names):
        # Windows has an empty python3.exe that only advertises its store.
        if is_file(path) and path.stat().st_size and not system.why_not_executable(path):
            return path.absolute()
    if word in _PYTHONS:
        return Path(sys.executable)
    raise InputError(f"there is no program '{word}' in {folder} or on the PATH")


def python_of(words: list[str], program: Path, folder: Path) -> tuple[list[str], Leads]:
    """Of scripts and modules after `-m`: the files in their folders, and their leads."""
    started = [word for flag, word in pairwise(words) if flag == "-m"]
    scripts = [(Path(word).parent, Path(word).name) for word in words if word.endswith(".py")]
    scripts += [(Path(), f"{module.replace('.', '/')}.py") for module in started]
    mains = (with_packages(f"{module}.__main__") for module in started)
    files, leads = list[str](), Leads(tuple(_named_by_launcher(program).union(*mains)))
    for root, file in scripts:
        with suppress(InputError):  # it may be missing, or written for another Python
            sources = with_imports(folder / root, [file])
            files += [str(root / one) for one in sources]
            leads |= leads_of(folder, folder / root, sources)
    return files, leads


def _named_by_launcher(program: Path) -> set[str]:
    """What a program imports if it is itself a Python script, such as pip installs."""
    with suppress(OSError, InputError), program.open("rb") as file:
        if re.match(rb"#!.*python", file.read(200)):
            return set(imported_modules(read_bytes(program), program, ()))
    return set()
