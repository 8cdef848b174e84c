"""A full disk gives one line of error, whether it holds standard output or temporary files."""

import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from flowshop_cli.cli.app import app
from flowshop_cli.experiment.folder import ResultsFolder
from tests.support import COMMAND, posix_only

pytestmark = pytest.mark.slow

PRINTING = [
    "--help",
    "--version",
    "solve ta001 -m ra",
    "solve ta001 -m ra --json",
    "evaluate gk5x5 --sequence 1,2,3,4,5",
    "bench c.yaml --out out",
    "report out",
    "report out --format csv",
    "tune --help",
    "compile --help",
    "reproduce",
    "audit claims.csv",
    "methods",
    "generate --jobs 3 --machines 2 --seed 1",
    "instances list",
    "instances show ta001",
    "instances export ta001",
    "instances export ta111-ta120",
]
ROOM = 100_000  # bytes in a file, which is enough for a store


def run(arguments, stdout=subprocess.DEVNULL, room=None, **environment):
    """Returns the exit code, and the lines of standard error from the first complaint on."""

    def limit_files():
        import resource

        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    done = subprocess.run(
        [*COMMAND, *arguments.split()],
        stdout=stdout,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"} | environment,
        preexec_fn=None if room is None else limit_files,
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done.returncode, done.stderr[done.stderr.find("Error") :].splitlines()


def test_every_command_is_tried():
    commands = {command.callback.__name__ for command in app.registered_commands}
    assert commands <= {arguments.split()[0] for arguments in PRINTING}


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize("arguments", PRINTING)
def test_a_full_standard_output(flowshop, arguments):
    Path("c.yaml").write_text("instances: ta001\nmethods: ra")
    Path("claims.csv").write_text("instance,mine\nta001,1300\nta002,1400")
    if arguments.startswith("report"):
        flowshop("bench", "c.yaml", "--out", "out")
    with Path("/dev/full").open("w") as full:
        outcome = run(arguments, full)
    assert outcome == (1, ["Error: cannot write to standard output: no space left on device"])


@posix_only
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_output_that_fits_in_part_is_an_error_too(tmp_path, unbuffered):
    with (tmp_path / "out.txt").open("w") as file:
        outcome = run("instances export ta001", file, room=100, PYTHONUNBUFFERED=unbuffered)
    assert outcome == (1, ["Error: cannot write to standard output: file too large"])


@posix_only
@pytest.mark.parametrize("room", [0, 500, ROOM])
def test_no_room_for_the_sheets_of_a_workbook(flowshop, tmp_path, room):
    (scratch := tmp_path / "scratch").mkdir()
    code, [line] = run("solve ta081 -m ra --schedule t.xlsx", room=room, TMPDIR=str(scratch))
    assert (code, "temporary folder" in line) == (1, True)
    assert list(tmp_path.rglob("*")) == [scratch]


@posix_only
def test_no_room_for_the_sheets_of_a_report(flowshop):
    Path("c.yaml").write_text("instances: ta001\nmethods: ra")
    flowshop("bench", "c.yaml", "--out", "out")
    code, [line] = run("report out --out t.xlsx", room=500)
    assert (code, "temporary folder" in line) == (1, True)


@posix_only
@pytest.mark.parametrize(("jobs", "printed"), [(2000, 1), (2, 2 * ROOM)])
def test_a_command_is_not_blamed_for_the_temporary_folder(flowshop, jobs, printed):
    flowshop("generate", "--jobs", jobs, "--machines", 20, "--seed", 1, "--out", "shop.txt")
    command = [sys.executable, "-c", f"print(' ' * {printed}, *range(1, {jobs + 1}))"]
    Path("c.yaml").write_text(
        json.dumps({"instances": "shop.txt", "methods": {"command": command, "label": "mine"}})
    )
    code, [line] = run("bench c.yaml --out out", room=ROOM)
    assert (code, "cannot write to the temporary folder" in line) == (1, True)
    assert not ResultsFolder(Path("out")).read().outcomes


def test_a_worker_that_gets_no_temporary_folder(flowshop, tmp_path):
    Path("sitecustomize.py").write_text("import tempfile; tempfile.tempdir = 'missing'")
    Path("c.yaml").write_text("instances: ta001-ta005\nmethods: ra")
    paths = os.pathsep.join([str(tmp_path), *sys.path])
    code, [line] = run("bench c.yaml --out out", PYTHONPATH=paths)
    assert (code, "cannot write to the temporary folder missing" in line) == (1, True)


def test_any_other_fault_of_the_disk_is_one_line(flowshop, monkeypatch):
    def fail(*_):
        raise OSError(errno.ENOSPC, "No space left on device", "a-cache")

    monkeypatch.setattr("flowshop_cli.cli.instances.to_text", fail)
    outcome = flowshop("instances", "export", "ta001")
    assert (outcome.code, outcome.err) == (1, "Error: a-cache: no space left on device\n")
