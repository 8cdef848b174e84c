"""An experiment's runs, in one SQLite file.

It uses the rollback journal and not the write-ahead log, which fails on the network file systems
of clusters. Rows carry a checksum, because SQLite's own check misses a changed digit.
"""

import json
import sqlite3
import time
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple, Self

from flowshop_cli.experiment.design import Design, Families, RunKey
from flowshop_cli.experiment.outcome import Failure, Provenance, RunOutcome, Success
from flowshop_cli.model.errors import FlowshopError, InputError
from flowshop_cli.model.numbers import Number
from flowshop_cli.model.result import Stop
from flowshop_cli.system import system

FORMAT = 2

_APPLICATION_ID = int.from_bytes(b"FLOW")
_PATIENCE_SECONDS = 60  # for a report and a bench to wait for each other
_SCHEMA = f"""
BEGIN;
PRAGMA application_id = {_APPLICATION_ID};
PRAGMA user_version = 1;
CREATE TABLE experiment (outline TEXT NOT NULL, checksum INTEGER NOT NULL);
CREATE TABLE settings (id TEXT PRIMARY KEY, description TEXT NOT NULL);
CREATE TABLE machines (id INTEGER PRIMARY KEY, description TEXT NOT NULL UNIQUE);
CREATE TABLE runs (
    fingerprint TEXT NOT NULL,
    objective TEXT NOT NULL,
    settings TEXT NOT NULL REFERENCES settings,
    seed INTEGER NOT NULL,
    machine INTEGER NOT NULL REFERENCES machines,
    ended INTEGER NOT NULL,  -- Unix time
    failure TEXT,
    value TEXT,  -- a flowtime can pass 64 bits
    sequence TEXT,
    stop TEXT,
    iterations INTEGER,
    microseconds INTEGER,
    trace TEXT,
    checksum INTEGER NOT NULL,
    PRIMARY KEY (fingerprint, objective, settings, seed)
);
COMMIT;
"""
# A new store is made as one of format 1, and takes the same steps as an old one. Format 2 also has
# more keys for each method in the experiment's outline.
_MIGRATIONS = {2: "ALTER TABLE runs ADD COLUMN lower_bound TEXT"}
_CHECKSUM_POSITIONS = {"experiment": 1, "related": 1, "runs": 13}
# A store is whole without this table, and a version that does not know it leaves it alone.
_RELATED = "CREATE TABLE IF NOT EXISTS related (fingerprints TEXT NOT NULL, checksum INTEGER)"
_OUTSIDE_CAUSES = {
    sqlite3.SQLITE_FULL: "the disk is full",
    sqlite3.SQLITE_IOERR: "the disk is full, over its quota or failing",
    sqlite3.SQLITE_BUSY: "another program keeps it locked",
    sqlite3.SQLITE_READONLY: "it is read-only",
    sqlite3.SQLITE_CANTOPEN: "permission is denied, or the disk is full",
}
_PRIMARY_ERROR_CODE = 0xFF  # the bits of SQLite's extended code that hold it


class _RunRow(NamedTuple):
    """A row of the table `runs`, without its checksum."""

    fingerprint: str
    problem: str
    settings_id: str
    seed: int
    machine_id: int
    ended: int
    failure: str | None = None
    value: Any = None
    sequence: Any = None
    stop: Any = None
    iterations: Any = None
    microseconds: Any = None
    trace: Any = None
    lower_bound: str | None = None  # since format 2

    @classmethod
    def of(cls, key: RunKey, outcome: RunOutcome, machine_id: int, ended: int) -> Self:
        if isinstance(outcome, Failure):
            return cls(*key, machine_id, ended, failure=outcome.reason)
        return cls(
            *key,
            machine_id,
            ended,
            value=json.dumps(outcome.value),
            sequence=outcome.sequence,
            stop=str(outcome.stop),
            iterations=outcome.iterations,
            microseconds=round(outcome.seconds * 1e6),
            trace=outcome.trace,
            lower_bound=None if outcome.lower_bound is None else json.dumps(outcome.lower_bound),
        )

    @property
    def key(self) -> RunKey:
        return RunKey(self.fingerprint, self.problem, self.settings_id, self.seed)

    def outcome(self, provenance: Provenance) -> RunOutcome:
        if self.failure is not None:
            return Failure(self.failure, provenance)
        value = _number(self.value)
        stop = Stop(self.stop)
        lower_bound = None
        if self.lower_bound is not None:
            lower_bound = _number(self.lower_bound)
        elif stop is Stop.OPTIMAL:
            lower_bound = value
        seconds = self.microseconds / 1e6
        return Success(
            value,
            self.sequence,
            stop,
            self.iterations,
            seconds,
            self.trace,
            provenance,
            lower_bound,
        )


class StoreContents(NamedTuple):
    """All that a store holds."""

    design: Design | None  # of the latest bench
    outcomes: dict[RunKey, RunOutcome]  # of all of them


class Store:
    """An open store. Each change is one transaction, so a crash leaves it whole."""

    def __init__(self, path: Path, connection: sqlite3.Connection) -> None:
        self._path = path
        self._db = connection

    def read(self) -> StoreContents:
        with self._explaining_errors("read"), self._db:
            self._db.execute("BEGIN")
            if self._is_new():
                return StoreContents(None, {})
            [(verdict,)] = self._db.execute("PRAGMA integrity_check(1)")
            if verdict != "ok":
                raise self._damaged("SQLite's own check fails")
            related = self._related()
            designs = [
                Design.from_json(text, related) for (text,) in self._checked_rows("experiment")
            ]
            return StoreContents(designs[0] if designs else None, self._outcomes())

    def begin(self, design: Design) -> None:
        """Makes this the experiment to report on. The runs of earlier ones stay."""
        with self._explaining_errors("write to"), self._db:
            if self._is_new():
                self._db.executescript(_SCHEMA)
            self._db.execute("BEGIN IMMEDIATE")
            self._migrate()
            self._db.execute("DELETE FROM experiment")
            self._db.execute(
                "INSERT INTO experiment VALUES (?, ?)", _sealed("experiment", [design.to_json()])
            )
            self._db.execute(_RELATED)
            self._db.execute("DELETE FROM related")
            families = (_sealed("related", [" ".join(family)]) for family in design.related)
            self._db.executemany("INSERT INTO related VALUES (?, ?)", families)
            settings = (
                (algorithm.settings_id, algorithm.settings) for algorithm in design.algorithms
            )
            self._db.executemany("INSERT OR IGNORE INTO settings VALUES (?, ?)", settings)

    def save(self, outcomes: dict[RunKey, RunOutcome]) -> None:
        self._write(outcomes, dict.fromkeys(outcomes, int(time.time())))

    def amend(self, outcomes: dict[RunKey, RunOutcome]) -> None:
        """Replaces stored runs, which keep the time at which they ended."""
        if outcomes:
            with self._explaining_errors("read"):
                ended = {row.key: row.ended for row in self._run_rows()}
            self._write(outcomes, ended)

    def _write(self, outcomes: dict[RunKey, RunOutcome], ended: dict[RunKey, int]) -> None:
        with self._explaining_errors("write to"), self._db:
            ids = self._machine_ids({outcome.provenance.text for outcome in outcomes.values()})
            rows = (
                _sealed("runs", _RunRow.of(key, outcome, ids[outcome.provenance.text], ended[key]))
                for key, outcome in outcomes.items()
            )
            slots = ", ".join("?" for _ in (*_RunRow._fields, "checksum"))
            self._db.executemany(f"INSERT OR REPLACE INTO runs VALUES ({slots})", rows)

    def _migrate(self) -> None:
        [(version,)] = self._db.execute("PRAGMA user_version")
        for later in range(version + 1, FORMAT + 1):
            self._db.execute(_MIGRATIONS[later])
            self._db.execute(f"PRAGMA user_version = {later}")

    def _outcomes(self) -> dict[RunKey, RunOutcome]:
        machines = self._db.execute("SELECT id, description FROM machines")
        provenances = {machine_id: Provenance(text) for machine_id, text in machines}
        unknown = Provenance()
        return {
            row.key: row.outcome(provenances.get(row.machine_id, unknown))
            for row in self._run_rows()
        }

    def _run_rows(self) -> Iterator[_RunRow]:
        return (_RunRow(*row) for row in self._checked_rows("runs"))

    def _is_new(self) -> bool:
        """Returns whether the file is empty, and refuses any other that is no readable store."""
        [(application, version, tables)] = self._db.execute(
            "SELECT *, (SELECT count(*) FROM sqlite_master)"
            " FROM pragma_application_id, pragma_user_version"
        )
        if version > FORMAT and application == _APPLICATION_ID:
            raise InputError(
                f"{self._path} is a store of format {version}, from a newer flowshop than this one,"
                f" which reads up to format {FORMAT}. Upgrade flowshop, or use another folder."
            )
        if (tables or version) and (application != _APPLICATION_ID or version < 1):
            raise self._damaged("it is not marked as a store of flowshop's")
        return not tables

    def _related(self) -> Families:
        if not self._db.execute("SELECT 1 FROM sqlite_master WHERE name = 'related'").fetchall():
            return []
        return [family.split() for (family,) in self._checked_rows("related")]

    def _checked_rows(self, table: str) -> Iterator[list[Any]]:
        """Yields each row without its checksum, and refuses one that does not match it."""
        position = _CHECKSUM_POSITIONS[table]
        for number, stored in enumerate(self._db.execute(f"SELECT * FROM {table}"), 1):
            row = [*stored[:position], *stored[position + 1 :]]
            if stored != _sealed(table, row):
                raise self._damaged(f"row {number} of its table '{table}' has changed")
            yield row

    def _machine_ids(self, descriptions: Iterable[str]) -> dict[str, int]:
        rows = ((description,) for description in descriptions)
        self._db.executemany("INSERT OR IGNORE INTO machines (description) VALUES (?)", rows)
        return dict(self._db.execute("SELECT description, id FROM machines"))

    @contextmanager
    def _explaining_errors(self, action: str) -> Iterator[None]:
        try:
            yield
        except UnicodeDecodeError:  # from SQLite's own message, which quotes the damage
            raise self._damaged("its schema is unreadable") from None
        except sqlite3.Error as error:
            code = getattr(error, "sqlite_errorcode", 0) & _PRIMARY_ERROR_CODE
            if code not in _OUTSIDE_CAUSES:
                raise self._damaged(str(error)[:80]) from None
            raise FlowshopError(
                f"cannot {action} {self._path}: {_OUTSIDE_CAUSES[code]}. The runs saved so far are"
                " safe, and the same command goes on from them."
            ) from None

    def _damaged(self, cause: str) -> InputError:
        return InputError(
            f"{self._path} is damaged: {cause}. It was left as it is. Restore a copy, or run"
            " `flowshop bench` with --fresh, which sets it aside and starts anew."
        )


@contextmanager
def open_store(path: Path) -> Iterator[Store]:
    """Opens the store for the block, and makes an empty file if there is none."""
    try:
        if options := system.sqlite_options(path.parent):
            _wait_for_release(path.with_name(f"{path.name}.lock"))
        target = f"{path.absolute().as_uri()}?{options}" if options else path
        connection = sqlite3.connect(target, timeout=_PATIENCE_SECONDS, uri=bool(options))
    except sqlite3.Error as error:
        raise InputError(f"cannot open {path}: {error}") from None
    with closing(connection):
        yield Store(path, connection)


def _wait_for_release(lock: Path) -> None:
    """Waits for the folder that stands in for a lock, and removes one that a killed holder left."""
    with suppress(OSError):
        while time.time() - lock.stat().st_mtime < _PATIENCE_SECONDS:
            time.sleep(0.05)
        lock.rmdir()


def _number(text: str) -> Number:
    return int(text) if text.isdigit() else float(text)


def _sealed(table: str, row: Sequence[object]) -> tuple[object, ...]:
    """Returns the row with its checksum in place.

    The columns of later formats follow the checksum, and count towards it where they are filled.
    """
    position = _CHECKSUM_POSITIONS[table]
    first = row[:position]
    later = row[position:]
    counted = [*first, *(value for value in later if value is not None)]
    return *first, zlib.crc32("\t".join(map(str, counted)).encode()), *later
