"""An experiment's runs, in one SQLite file.

It uses the rollback journal and not the write-ahead log, which fails on the network file systems
of clusters. Rows carry a checksum, because SQLite's own check misses a changed digit.
"""

import json
import sqlite3
import time
import zlib
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from flowshop_cli.experiment.design import Design, Families, RunKey
from flowshop_cli.experiment.outcome import Failure, Provenance, RunOutcome, Success
from flowshop_cli.model.errors import FlowshopError, InputError
from flowshop_cli.model.numbers import Number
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
_CHECKSUM_COLUMNS = {"experiment": 1, "related": 1, "runs": 13}
# A store is whole without this table, and a version that does not know it leaves it alone.
_RELATED = "CREATE TABLE IF NOT EXISTS related (fingerprints TEXT NOT NULL, checksum INTEGER)"


class Contents(NamedTuple):
    design: Design | None  # of the latest bench
    outcomes: dict[RunKey, RunOutcome]  # of all of them


class Store:
    def __init__(self, path: Path, connection: sqlite3.Connection) -> None:
        self._path, self._db = path, connection

    def read(self) -> Contents:
        with self._explaining_errors("read"), self._db:
            self._db.execute("BEGIN")
            if self._is_new():
                return Contents(None, {})
            [(verdict,)] = self._db.execute("PRAGMA integrity_check(1)")
            if verdict != "ok":
                raise self._damaged("SQLite's own check fails")
            texts, related = self._checked_rows("experiment"), self._related()
            designs = [Design.from_json(text, related) for (text,) in texts]
            machines = dict(self._db.execute("SELECT id, description FROM machines"))
            outcomes = {
                RunKey(*row[:4]): _record(row, machines) for row in self._checked_rows("runs")
            }
            return Contents(designs[0] if designs else None, outcomes)

    def begin(self, design: Design) -> None:
        """Make this the experiment to report on. The runs of earlier ones stay."""
        with self._explaining_errors("write to"), self._db:
            if self._is_new():
                self._db.executescript(_SCHEMA)
            self._db.execute("BEGIN IMMEDIATE")
            [(version,)] = self._db.execute("PRAGMA user_version")
            for later in range(version + 1, FORMAT + 1):
                self._db.execute(_MIGRATIONS[later])
                self._db.execute(f"PRAGMA user_version = {later}")
            self._db.execute("DELETE FROM experiment")
            self._db.execute("INSERT INTO experiment VALUES (?, ?)", _sealed(design.to_json()))
            self._db.execute(_RELATED)
            self._db.execute("DELETE FROM related")
            families = (_sealed(" ".join(family)) for family in design.related)
            self._db.executemany("INSERT INTO related VALUES (?, ?)", families)
            settings = ((one.settings_id, one.settings) for one in design.algorithms)
            self._db.executemany("INSERT OR IGNORE INTO settings VALUES (?, ?)", settings)

    def save(self, outcomes: dict[RunKey, RunOutcome]) -> None:
        self._write(outcomes, dict.fromkeys(outcomes, int(time.time())))

    def amend(self, outcomes: dict[RunKey, RunOutcome]) -> None:
        """Stored runs, which keep the time at which they ended."""
        if outcomes:
            with self._explaining_errors("read"):
                rows = self._checked_rows("runs")
                ended = {RunKey(*row[:4]): row[5] for row in rows}
            self._write(outcomes, ended)

    def _write(self, outcomes: dict[RunKey, RunOutcome], ended: dict[RunKey, int]) -> None:
        with self._explaining_errors("write to"), self._db:
            machines = self._machine_ids({record.provenance.text for record in outcomes.values()})
            rows = (
                _run_row(*key, machines[record.provenance.text], ended[key], *_outcome(record))
                for key, record in outcomes.items()
            )
            self._db.executemany(f"INSERT OR REPLACE INTO runs VALUES (?{', ?' * 14})", rows)

    def _is_new(self) -> bool:
        """Refuses any file that is neither empty nor a store that this version can read."""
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
        """Later columns follow the checksum, and count towards it where they are filled."""
        at = _CHECKSUM_COLUMNS[table]
        for number, stored in enumerate(self._db.execute(f"SELECT * FROM {table}"), 1):
            row = [*stored[:at], *(one for one in stored[at + 1 :] if one is not None)]
            if stored[at : at + 1] != (_checksum(row),):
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
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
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


_OUTSIDE_CAUSES = {
    sqlite3.SQLITE_FULL: "the disk is full",
    sqlite3.SQLITE_IOERR: "the disk is full, over its quota or failing",
    sqlite3.SQLITE_BUSY: "another program keeps it locked",
    sqlite3.SQLITE_READONLY: "it is read-only",
    sqlite3.SQLITE_CANTOPEN: "permission is denied, or the disk is full",
}


@contextmanager
def open_store(path: Path) -> Iterator[Store]:
    """Makes an empty file if there is none."""
    try:
        if options := system.sqlite_options(path.parent):
            _outwait(path.with_name(f"{path.name}.lock"))
        target = f"{path.absolute().as_uri()}?{options}" if options else path
        connection = sqlite3.connect(target, timeout=_PATIENCE_SECONDS, uri=bool(options))
    except sqlite3.Error as error:
        raise InputError(f"cannot open {path}: {error}") from None
    with closing(connection):
        yield Store(path, connection)


def _outwait(lock: Path) -> None:
    """The folder that stands in for a lock stays behind when its holder is killed."""
    with suppress(OSError):
        while time.time() - lock.stat().st_mtime < _PATIENCE_SECONDS:
            time.sleep(0.05)
        lock.rmdir()


def _outcome(record: RunOutcome) -> tuple[object, ...]:
    if isinstance(record, Failure):
        return record.reason, *[None] * 7
    value, sequence, stop, iterations, seconds, trace, _, bound = record
    lower = None if bound is None else json.dumps(bound)
    return None, json.dumps(value), sequence, stop, iterations, round(seconds * 1e6), trace, lower


def _run_row(*row: object) -> tuple[object, ...]:
    return *row[:-1], _checksum(row[:-1] if row[-1] is None else row), row[-1]


def _record(row: list[Any], machines: dict[int, str]) -> RunOutcome:
    machine_id, _, failure, value, sequence, stop, iterations, microseconds, trace, *more = row[4:]
    machine = Provenance(machines.get(machine_id, "{}"))
    if failure is not None:
        return Failure(failure, machine)
    number, seconds = _number(value), microseconds / 1e6
    bound = _number(more[0]) if more else number if stop == "optimal" else None
    return Success(number, sequence, stop, iterations, seconds, trace, machine, bound)


def _number(text: str) -> Number:
    return int(text) if text.isdigit() else float(text)


def _sealed(*row: object) -> tuple[object, ...]:
    return *row, _checksum(row)


def _checksum(row: Iterable[object]) -> int:
    return zlib.crc32("\t".join(map(str, row)).encode())
