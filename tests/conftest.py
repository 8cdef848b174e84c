import json
import os
import signal
import sys
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from flowshop_cli.cli.app import run
from tests.support import PATIENCE, SHARED

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# One process that compiles many kernels shares their parts. test_compilers.py has helpers.
os.environ["FLOWSHOP_COMPILERS"] = "0"
# A shell starts background jobs with Ctrl-C ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def data_folder(tmp_path_factory, monkeypatch):
    """No test sees, or writes to, the user's own data folder."""
    folder = tmp_path_factory.mktemp("data")
    monkeypatch.setenv("FLOWSHOP_DATA", str(folder))
    return folder


@pytest.fixture(autouse=True)
def patient_timeouts(monkeypatch):
    """A run with a time budget fails on a slow machine only if its config sets a timeout."""
    monkeypatch.setattr("flowshop_cli.experiment.plan._GRACE_SECONDS", PATIENCE)


@pytest.fixture
def shared():
    if not SHARED.is_dir():
        pytest.skip("needs the third-party files in ../shared, which may not be redistributed")
    return SHARED


@pytest.fixture
def with_orlib(shared, monkeypatch):
    monkeypatch.setenv("FLOWSHOP_DATA", str(shared / "data/orlib"))


class Outcome(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def objects(self):
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture
def flowshop(capsys, monkeypatch, tmp_path):
    """Runs the command in this process, from an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("COLUMNS", raising=False)

    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["flowshop", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            run()
        return Outcome(stop.value.code, *capsys.readouterr())

    return call
