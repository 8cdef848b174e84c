"""The files that a command's words stand for."""

import os
import re
import sys
from contextlib import suppress
from itertools import pairwise, product
from pathlib import Path

from flowshop_cli.experiment.implementations.sources import (
    ImportHints,
    hints_in,
    imported_modules,
    with_imports,
    with_packages,
)
from flowshop_cli.formats.files import is_file, read_bytes
from flowshop_cli.model.errors import InputError
from flowshop_cli.system import system

_PYTHONS = "python", "python3"
_LONGEST_SHEBANG = 200


def find_program(word: str, folder: Path) -> Path:
    """Looks beside the config first, then on the PATH. Without a Python there, ours will do."""
    names = system.program_names(word)
    for name in names:
        if is_file(folder / name):
            if advice := system.why_not_executable(folder / name):
                raise InputError(f"{word} is not executable. {advice}")
            return folder / name
    is_bare_name = Path(word).name == word
    for place, name in product(os.get_exec_path() if is_bare_name else [], names):
        path = Path(place, name)
        # Windows has an empty python3.exe that only advertises its store.
        if is_file(path) and path.stat().st_size and not system.why_not_executable(path):
            return path.absolute()
    if word in _PYTHONS:
        return Path(sys.executable)
    raise InputError(f"there is no program '{word}' in {folder} or on the PATH")


def python_sources(words: list[str], program: Path, folder: Path) -> tuple[list[str], ImportHints]:
    """Returns the Python files that a command runs, and hints at what else those import.

    The files are its scripts, its modules after `-m`, and all that they import from their folders.
    """
    modules = [word for flag, word in pairwise(words) if flag == "-m"]
    scripts = [(Path(word).parent, Path(word).name) for word in words if word.endswith(".py")]
    imported = _imported_by_launcher(program)
    for module in modules:
        scripts.append((Path(), f"{module.replace('.', '/')}.py"))
        imported.update(with_packages(f"{module}.__main__"))
    files: list[str] = []
    hints = ImportHints(tuple(imported))
    for root, script in scripts:
        with suppress(InputError):  # it may be missing, or written for another Python
            sources = with_imports(folder / root, [script])
            files += [str(root / file) for file in sources]
            hints |= hints_in(sources, folder / root, folder)
    return files, hints


def _imported_by_launcher(program: Path) -> set[str]:
    """Returns what a program imports if it is itself a Python script, such as pip installs."""
    with suppress(OSError, InputError), program.open("rb") as file:
        if re.match(rb"#!.*python", file.read(_LONGEST_SHEBANG)):
            return set(imported_modules(read_bytes(program), program, ()))
    return set()
