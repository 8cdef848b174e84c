"""Each system's branch, on any system. What needs the real one is tested through `bench`."""

import ctypes
import errno
import os
import shlex
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

import flowshop_cli as fs
from flowshop_cli.experiment.implementations import programs
from flowshop_cli.formats import files
from flowshop_cli.system import Linux, MacOS, Posix, Windows
from tests.support import posix_only


def test_a_command_keeps_its_backslashes_on_windows_only():
    text = r'bin\solver.exe "C:\my data\a.txt" #1 {seed}'
    assert Windows().split_command(text) == [r"bin\solver.exe", r"C:\my data\a.txt", "#1", "{seed}"]
    assert Posix().split_command(r"my\ solver 'a b'") == ["my solver", "a b"]


@pytest.mark.parametrize(
    ("word", "on_windows"),
    [
        (r"results\quick", r"results\quick"),
        ("Due date=due", '"Due date=due"'),
        (".[cluster]", '".[cluster]"'),
        ("a&b,c", '"a&b,c"'),
        ("my results\\", '"my results\\\\"'),
        ('5" pipe', '"5"" pipe"'),
    ],
)
def test_hints_are_quoted_for_the_systems_shell(word, on_windows):
    assert (Windows().quote(word), shlex.split(Posix().quote(word))) == (on_windows, [word])


def test_windows_finds_a_program_by_its_ending_and_skips_the_stores_stub(tmp_path, monkeypatch):
    monkeypatch.setattr(programs, "system", Windows())
    monkeypatch.setenv("PATH", str(tmp_path / "apps"))
    (tmp_path / "apps").mkdir()
    (tmp_path / "apps/python3.exe").touch()
    for name in "solver", "solver.exe", "script.py", "apps/tool.bat":
        (tmp_path / name).write_text("x")
    found = [programs.find_program(word, tmp_path) for word in ("./solver", "tool", "python3")]
    assert found == [tmp_path / "solver.exe", tmp_path / "apps/tool.bat", Path(sys.executable)]
    with pytest.raises(fs.InputError, match="Name its interpreter"):
        programs.find_program("script.py", tmp_path)


@pytest.mark.parametrize(
    ("code", "words"),
    [
        (0xC0000005, "an access violation (0xC0000005)"),
        (0xC00000FD, "a stack overflow"),
        (0xC0000001, "an error (0xC0000001)"),
        (0xFFFFFFFF, "exit code -1"),
        (139, "exit code 139"),
    ],
)
def test_windows_names_a_crash_also_when_it_was_passed_on(code, words):
    windows = Windows()
    assert -(2**31) <= windows.exit_code_like(code) < 2**31
    assert (
        words in windows.describe_exit(code) == windows.describe_exit(windows.exit_code_like(code))
    )


@posix_only
def test_posix_names_a_signal_also_when_it_was_passed_on():
    posix = Posix()
    assert {posix.describe_exit(code) for code in (-11, posix.exit_code_like(-11))} == {
        "was killed by SIGSEGV"
    }
    assert posix.describe_exit(3) == "ended with exit code 3"


def test_windows_file_names_and_errors(monkeypatch):
    monkeypatch.setattr(files, "system", Windows())
    assert list(map(files.safe_name, ["aux", "NUL.1", "console"])) == ["_aux", "_NUL.1", "console"]
    assert "open in another program" in files.reason(PermissionError(errno.EACCES, "Denied"))
    assert files.reason(OSError(errno.ENOSPC, "No space")) == "no space"
    invalid = OSError(errno.EINVAL, "Invalid argument")
    assert (Windows().is_closed_pipe(invalid), Posix().is_closed_pipe(invalid)) == (True, False)
    monkeypatch.setattr(files, "exists", lambda path: False)
    with pytest.raises(fs.InputError, match="there is no drive"):
        files.check_writable(Path("Q:/chart.svg"))


def test_a_windows_lock_that_is_taken(monkeypatch):
    def locking(*_):
        raise PermissionError

    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(locking=locking, LK_NBLCK=2))
    with pytest.raises(BlockingIOError):
        Windows().lock(3)


@pytest.mark.parametrize(("job_seconds", "children"), [(3.0, 1.0), (0.0, 7.0)])
def test_windows_times_children_by_their_job_or_else_by_the_wall(
    monkeypatch, job_seconds, children
):
    def query(handle, kind, account, size, _):
        account[0] = account[1] = int(job_seconds * 10**7 / 2)

    kernel32 = SimpleNamespace(
        CreateJobObjectW=lambda *_: 4,
        SetInformationJobObject=lambda *_: 1,
        AssignProcessToJobObject=lambda *_: 1,
        QueryInformationJobObject=query,
    )
    windows = Windows()
    with monkeypatch.context() as patch:
        patch.setattr(ctypes, "WinDLL", lambda name: kernel32, raising=False)
        patch.setattr(time, "process_time", lambda: 2.0)
        patch.setattr(time, "perf_counter", [17.0, 10.0].pop)
        windows.gather_descendants()
        with windows.timing_a_child():
            pass
        assert windows.children_seconds() == children


def test_macos_asks_for_its_processors_name(monkeypatch):
    monkeypatch.setattr(subprocess, "check_output", lambda *_, **__: "Apple M2\n")
    assert MacOS().processor() == "Apple M2"


@pytest.mark.parametrize(
    ("groups", "limits", "cores"),
    [
        ("0::/", {"cpu.max": "200000 100000\n"}, 2),
        ("0::/", {"cpu.max": "max 100000\n"}, 64),
        ("0::/", {"cpu.max": "20000 100000\n"}, 1),
        ("0::/a/b", {"a/cpu.max": "350000 100000", "a/b/cpu.max": "800000 100000"}, 4),
        ("0::/", {"cpu.max": "9900000 100000"}, 64),
        (
            "5:cpuset:/x\n4:cpu,cpuacct:/docker/1",
            {"cpu/cpu.cfs_quota_us": "150000\n", "cpu/cpu.cfs_period_us": "50000\n"},
            3,
        ),
        ("4:cpu:/", {"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, 64),
        ("", {}, 64),
    ],
)
def test_linux_keeps_to_a_containers_quota(tmp_path, monkeypatch, groups, limits, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(64)), raising=False)
    texts = {f"sys/fs/cgroup/{name}": text for name, text in limits.items()}
    for name, text in (texts | {"proc/self/cgroup": groups}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert Linux(tmp_path).cores() == cores
