"""The folder of an experiment's results."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import count
from pathlib import Path
from typing import Self

from flowshop_cli.experiment.lock import locked
from flowshop_cli.experiment.results import Results
from flowshop_cli.experiment.store import StoreContents, open_store
from flowshop_cli.formats.files import check_writable, exists, reason, safe_name
from flowshop_cli.model.errors import InputError

_STORE = "store.sqlite"


class ResultsFolder:
    """Where an experiment keeps its store, and the two tables that each bench writes."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.store = path / _STORE
        self.summary = path / "summary.md"
        self.runs = path / "runs.csv"

    @classmethod
    def of(cls, name: str, given: Path | None) -> Self:
        """Returns the folder that the user gives, or else the experiment's usual one."""
        return cls(given or Path("results", safe_name(name)))

    @classmethod
    def around(cls, path: Path) -> Self:
        """Returns the folder at this path, which may be that of its store."""
        return cls(path.parent if path.name == _STORE else path)

    def read(self) -> StoreContents:
        if not exists(self.store):
            return StoreContents(None, {})
        with open_store(self.store) as store:
            return store.read()

    def results(self) -> Results:
        design, outcomes = self.read()
        if design is None:
            raise InputError(
                f"{self.path} holds no store of results. Name the folder that `flowshop bench`"
                " wrote to, by default results/<name>."
            )
        return Results.of(design, outcomes)

    @contextmanager
    def claimed(self) -> Iterator[None]:
        """Makes the folder, and keeps any other bench out of it during the block."""
        for file in self.store, self.summary, self.runs:
            check_writable(file)
        with ExitStack() as stack:
            try:
                self.path.mkdir(parents=True, exist_ok=True)
                stack.enter_context(locked(self.path / ".lock"))
            except BlockingIOError:
                raise InputError(
                    f"another flowshop bench is running in {self.path}. Wait for it to end, or"
                    " choose another folder with --out."
                ) from None
            except OSError as error:
                raise InputError(f"cannot write to {self.path}: {reason(error)}") from None
            yield

    def set_aside(self, with_runs: bool = True) -> Path | None:
        """Moves any store with its tables to a new subfolder, and returns that."""
        if not exists(self.store):
            return None
        names = (self.path / f"earlier-{number}" for number in count(1))
        aside = next(path for path in names if not exists(path))
        # After a crash, the store is whole only together with its journal.
        journal = self.store.with_name(f"{self.store.name}-journal")
        files = [self.store, journal, self.summary]
        if with_runs:
            files.append(self.runs)
        try:
            aside.mkdir()
            for file in filter(exists, files):
                file.rename(aside / file.name)
        except OSError as error:
            raise InputError(f"cannot move the store to {aside}: {reason(error)}") from None
        return aside
