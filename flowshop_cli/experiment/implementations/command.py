"""A user's executable as a method."""

import os
import re
import subprocess
import tempfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, NamedTuple, Self

import psutil

from flowshop_cli.clock import off_the_clock
from flowshop_cli.experiment.implementations.imports import ImportTracker
from flowshop_cli.experiment.implementations.programs import find_program, python_sources
from flowshop_cli.experiment.implementations.sources import ImportHints, digest, file_digest
from flowshop_cli.experiment.processes import kill_descendants
from flowshop_cli.formats.files import exists, is_file, reason
from flowshop_cli.formats.write import to_text
from flowshop_cli.methods.registry import Method
from flowshop_cli.methods.running.run import Run
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.errors import FlowshopError, InputError, unknown
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.sequence import parse_sequence
from flowshop_cli.system import system
from flowshop_cli.temporary import writing_temporary_files
from flowshop_cli.wording import quote

PLACEHOLDERS = ("instance", "seed", "seconds", "milliseconds", "iterations", "objective", "shop")

_PLACEHOLDER = re.compile(r"\{([\w-]+)\}")
_TAIL_BYTES = 2**20
_LONGEST_COMPLAINT = 300


class Command(NamedTuple):
    """A command line with placeholders such as {instance}, which prints a sequence last."""

    words: tuple[str, ...]
    folder: str  # where it runs
    files: dict[str, bytes]  # the digests of the words that are paths
    code: str
    hints: ImportHints  # of its Python scripts

    @classmethod
    def find(cls, words: list[str], folder: Path) -> Self:
        folder = folder.absolute()
        program = find_program(words[0], folder)
        named = [word for word in words if is_file(folder / word)]
        scripts, hints = python_sources(words, program, folder)
        files = {file: file_digest(folder / file) for file in [*named, *scripts]}
        code = digest(files | {"": file_digest(program)})
        return cls(tuple(words), str(folder), files, code, hints)

    @property
    def name(self) -> str:
        return subprocess.list2cmdline(self.words)

    @property
    def title(self) -> str:
        """Returns the script's name in `python3 script.py`, and else the program's."""
        return Path(next(iter(self.files), self.words[0])).stem

    @property
    def placeholders(self) -> set[str]:
        return {name for word in self.words for name in _PLACEHOLDER.findall(word)}

    @property
    def takes_start(self) -> bool:
        return False

    @property
    def process_key(self) -> None:
        return None

    def code_under(self, budget: Budget) -> str:
        return self.code

    def check_parameters(self, params: Collection[str]) -> None:
        """Refuses a parameter without a placeholder, and a placeholder without a meaning."""
        for name in params:
            if name in PLACEHOLDERS and name != "shop":  # version 0.1 left that name free
                raise InputError(f"{{{name}}} has its own meaning, so rename the parameter {name}")
            if name not in self.placeholders:
                raise InputError(f"the command has no {{{name}}} to take the parameter {name}")
        known = [*PLACEHOLDERS, *params]
        for name in sorted(self.placeholders.difference(known)):
            # Braces inside a longer word stay as they are, for it may be a script.
            if any(re.fullmatch(rf"(-\S*)?\{{{name}\}}", word) for word in self.words):
                raise unknown("placeholder", name, known)

    @contextmanager
    def loaded(self, budget: Budget, facts: dict[str, Any]) -> Iterator[Method]:
        for word, expected in self.files.items():
            path = Path(self.folder, word)
            if not is_file(path):
                raise FlowshopError(f"the worker has no file {path}")
            if file_digest(path) != expected:
                raise FlowshopError(f"{word} is not the file that this bench started with")
        imports: dict[str, str] = {}
        ImportTracker(self.folder, imports.__setitem__).follow(self.hints)
        facts["imports"] = dict(sorted(imports.items()))
        yield Method(self.title, self._call, "", search=True)

    def _call(self, instance: Instance, run: Run, /, **params: Any) -> list[int]:
        with (
            writing_temporary_files(),
            tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
        ):
            with off_the_clock():
                file = Path(scratch, "instance.txt")
                file.write_text(to_text(instance))
                values = _placeholder_values(file, run) | params
                arguments = [_filled_in(word, values) for word in self.words[1:]]
                program = find_program(self.words[0], Path(self.folder))
            answer = self._answer_of([str(program), *arguments])
        try:
            return parse_sequence(answer, instance.jobs)
        except InputError as error:
            raise FlowshopError(f"its last line, {quote(answer)}, is no order: {error}") from None

    def _answer_of(self, command: list[str]) -> str:
        """Runs the command, and returns the last line that it prints."""
        # Files, because a process that the command leaves behind would hold a pipe open.
        with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
            folder = self.folder if exists(Path(self.folder)) else None
            try:
                with system.timing_a_child():
                    exit_code = subprocess.call(command, stdout=out, stderr=err, cwd=folder)
            except OSError as error:
                raise FlowshopError(f"cannot start {self.words[0]}: {reason(error)}") from None
            with off_the_clock():
                kill_descendants(psutil.Process())
                # If a full disk cut the answer short, this fails and says so.
                out.seek(0, os.SEEK_END)
                os.write(out.fileno(), b"\n")
            answer = _last_line(out)
            complaint = _last_line(err)[:_LONGEST_COMPLAINT]
        if exit_code == 0 and answer:
            return answer
        failure = f"it {system.describe_exit(exit_code)}" if exit_code else "it printed no order"
        raise FlowshopError(f"{failure}: {complaint}" if complaint else failure)


def _placeholder_values(instance_file: Path, run: Run) -> dict[str, object]:
    seconds = run.budget.seconds(run.instance) or 0
    return {
        "instance": instance_file,
        "seed": run.seed,
        "seconds": f"{seconds:.6f}".rstrip("0").rstrip("."),
        "milliseconds": round(1000 * seconds),
        "iterations": run.budget.iterations,
        "objective": run.objective,
        "shop": run.instance.shop,
    }


def _filled_in(word: str, values: dict[str, object]) -> str:
    return _PLACEHOLDER.sub(lambda match: str(values.get(match[1], match[0])), word)


def _last_line(file: IO[bytes]) -> str:
    """Returns the last line that holds anything."""
    size = file.seek(0, os.SEEK_END)
    file.seek(max(size - _TAIL_BYTES, 0))
    lines = file.read().decode("utf-8-sig", errors="replace").strip().splitlines()
    return lines[-1].strip() if lines else ""
