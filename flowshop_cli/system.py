"""All that differs between Linux, macOS and Windows. `system` is the one that this runs on."""

import ctypes
import errno
import math
import os
import platform
import re
import shlex
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path, PurePosixPath
from typing import Any, ClassVar

_SIGNAL_EXIT_OFFSET = 128  # a shell reports death by a signal as this plus its number


class Posix:
    """What holds on any Unix. The other systems override what differs there."""

    # For Popen. Ctrl-C does not reach a detached process; a group can be killed as one.
    detached: ClassVar[dict[str, Any]] = {"start_new_session": True}
    grouped: ClassVar[dict[str, Any]] = {"process_group": 0}
    # Whether others see, in a process's CPU time, that of the children it has waited for.
    shows_ended_children = False

    def split_command(self, text: str) -> list[str]:
        return shlex.split(text)

    def quote(self, word: str) -> str:
        """Returns the word as the user can paste it into a shell."""
        return shlex.quote(word)

    def program_names(self, word: str) -> list[str]:
        """Returns the files that a command's first word can mean."""
        return [word]

    def why_not_executable(self, path: Path) -> str | None:
        advice = "Use chmod +x, or name its interpreter before it."
        return None if os.access(path, os.X_OK) else advice

    def is_reserved(self, file_name: str) -> bool:
        """Returns whether the system keeps this name for a device."""
        return False

    def explain(self, error: OSError) -> str:
        """Returns the error's cause, to follow a colon in a message."""
        return (error.strerror or str(error)).lower()

    def is_closed_pipe(self, error: OSError) -> bool:
        return error.errno == errno.EPIPE

    def lock(self, descriptor: int) -> None:
        """Locks a file until it is closed, or raises BlockingIOError if another process has."""
        fcntl = import_module("fcntl")
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)

    def sqlite_options(self, folder: Path) -> str:
        """Returns what makes SQLite lock by a folder, if the file system here has no locks."""
        fcntl = import_module("fcntl")
        tempfile = import_module("tempfile")
        with suppress(OSError), tempfile.TemporaryFile(dir=folder) as probe:
            try:
                fcntl.lockf(probe, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except OSError:
                return "vfs=unix-dotfile"
        return ""

    def cores(self) -> int:
        """Returns how many cores this process may keep busy."""
        return os.cpu_count() or 1

    def processor(self) -> str:
        return platform.processor()

    def gather_descendants(self) -> None:
        """Keeps hold of all processes that descend from this one, as far as the system can."""

    def kill_group(self, leader: int) -> None:
        with suppress(OSError):
            os.killpg(leader, signal.SIGKILL)

    def may_have_children(self) -> bool:
        """Returns whether a child may be alive whose time `children_seconds` lacks.

        Asking this is quick, and finding the children is not.
        """
        if not hasattr(os, "waitid"):
            return bool(import_module("multiprocessing").active_children())
        try:
            os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
        except ChildProcessError:
            return False
        return True

    def children_seconds(self) -> float:
        """Returns the CPU time of the processes that this one has waited for."""
        resource = sys.modules.get("resource") or import_module("resource")
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return float(usage.ru_utime + usage.ru_stime)

    @contextmanager
    def timing_a_child(self) -> Iterator[None]:
        """Makes sure that `children_seconds` counts a command that runs in this block."""
        yield

    def exit_code_like(self, code: int) -> int:
        """Returns what to exit with, to pass on a child's code."""
        return code if code >= 0 else _SIGNAL_EXIT_OFFSET - code

    def describe_exit(self, code: int) -> str:
        """Returns how a process ended, as the predicate of a sentence."""
        # A signal shows as its negative, or with the offset if a shell or a parent passed it on.
        number = -code if code < 0 else code - _SIGNAL_EXIT_OFFSET
        try:
            name = signal.Signals(number).name
        except ValueError:
            return f"ended with exit code {code}"
        if name == "SIGKILL":
            return f"was killed by {name}, perhaps for lack of memory"
        return f"was killed by {name}"


class MacOS(Posix):
    """macOS, which names its processor only when asked through sysctl."""

    def processor(self) -> str:
        with suppress(OSError, subprocess.SubprocessError):
            command = ["/usr/sbin/sysctl", "-n", "machdep.cpu.brand_string"]
            return subprocess.check_output(command, text=True, timeout=5).strip()
        return super().processor()


class Linux(Posix):
    """Linux, perhaps in a container. `root` is where /proc and /sys are."""

    shows_ended_children = True

    def __init__(self, root: str = "/") -> None:
        self._root = Path(root)

    def cores(self) -> int:
        """Keeps to the quota of a container, which may be less than the cores that it sees."""
        quota = min(self._quotas(), default=math.inf)
        return max(int(min(len(os.sched_getaffinity(0)), quota + 0.5)), 1)

    def processor(self) -> str:
        match = re.search(r"model name\s*: (.*)", self._read("proc/cpuinfo"))
        return match[1] if match else super().processor()

    def gather_descendants(self) -> None:
        set_child_subreaper = 36
        ctypes.CDLL(None).prctl(set_child_subreaper, 1, 0, 0, 0)

    def _quotas(self) -> Iterator[float]:
        """Yields the quota, in cores, of this process's control group and of each above it."""
        groups = re.findall(
            r"(?m)^\d+:(|(?:\w+,)*cpu(?:,\w+)*):/(.*)$", self._read("proc/self/cgroup")
        )
        for controllers, group in groups:
            if controllers:  # version 1 of control groups
                mount = "sys/fs/cgroup/cpu"
                files = ["cpu.cfs_quota_us", "cpu.cfs_period_us"]
            else:
                mount = "sys/fs/cgroup"
                files = ["cpu.max"]
            for folder in PurePosixPath(group), *PurePosixPath(group).parents:
                place = PurePosixPath(mount, folder)
                text = " ".join(self._read(place / file) for file in files)
                if match := re.fullmatch(r"(\d+)\s+([1-9]\d*)\s*", text):
                    yield int(match[1]) / int(match[2])

    def _read(self, path: str | PurePosixPath) -> str:
        with suppress(OSError):
            return (self._root / path).read_text(errors="replace")
        return ""


class Windows(Posix):
    """Windows, and Wine."""

    detached: ClassVar[dict[str, Any]] = {"creationflags": 0x200}  # CREATE_NEW_PROCESS_GROUP
    grouped: ClassVar[dict[str, Any]] = {}

    _CRASHES: ClassVar[dict[int, str]] = {
        0xC0000005: "an access violation",
        0xC0000017: "a lack of memory",
        0xC000001D: "an illegal instruction",
        0xC0000094: "a division by zero",
        0xC00000FD: "a stack overflow",
        0xC0000135: "a missing DLL",
        0xC000013A: "Ctrl-C",
        0xC0000374: "a corrupted heap",
        0xC0000409: "an abort or a buffer overrun",
    }
    _CRASH_PREFIX = 0xC  # the first of a status's eight hexadecimal digits
    _ACCESS_DENIED = 5
    _SHARING_VIOLATION = 32
    _LOCK_VIOLATION = 33

    def __init__(self) -> None:
        self._job_object: _JobObject | None = None
        self._unmeasured_seconds = 0.0

    def split_command(self, text: str) -> list[str]:
        """Splits as a Unix shell does, but a backslash separates folders and escapes nothing."""
        lexer = shlex.shlex(text, posix=True)
        lexer.whitespace_split = True
        lexer.commenters = ""
        lexer.escape = ""
        return list(lexer)

    def quote(self, word: str) -> str:
        """Uses double quotes, which work in both cmd and PowerShell."""
        if re.fullmatch(r"[\w.:\\/=+-]+", word):
            return word
        return '"' + re.sub(r'(\\*)("|$)', r"\1\1\2\2", word) + '"'

    def program_names(self, word: str) -> list[str]:
        if word.lower().endswith(self._endings()):
            return [word]
        return [*(word + ending for ending in self._endings()), word]

    def why_not_executable(self, path: Path) -> str | None:
        advice = "Name its interpreter before it, as in [python, script.py]."
        return None if path.name.lower().endswith(self._endings()) else advice

    def is_reserved(self, file_name: str) -> bool:
        return bool(re.match(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\.|$)", file_name))

    def explain(self, error: OSError) -> str:
        code = getattr(error, "winerror", None)
        if code in (self._SHARING_VIOLATION, self._LOCK_VIOLATION):
            return "it is open in another program"
        # Replacing or opening a file that Excel holds gives no more precise a code.
        if isinstance(error, PermissionError) and code in (None, self._ACCESS_DENIED):
            return f"{super().explain(error)}, or it is open in another program"
        return super().explain(error)

    def is_closed_pipe(self, error: OSError) -> bool:
        return error.errno in (errno.EPIPE, errno.EINVAL) and error.filename is None

    def lock(self, descriptor: int) -> None:
        msvcrt = import_module("msvcrt")
        try:
            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        except OSError:  # all of its file systems have locks
            raise BlockingIOError from None

    def sqlite_options(self, folder: Path) -> str:
        return ""

    def processor(self) -> str:
        winreg = import_module("winreg")
        key = r"HARDWARE\DESCRIPTION\System\CentralProcessor\0"
        with suppress(OSError), winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, key) as opened:
            return str(winreg.QueryValueEx(opened, "ProcessorNameString")[0]).strip()
        return super().processor()

    def gather_descendants(self) -> None:
        with suppress(OSError):
            self._job_object = _JobObject(vars(ctypes)["WinDLL"]("kernel32"))

    def kill_group(self, leader: int) -> None:
        """Does nothing, for the worker's job object has ended its descendants."""

    def may_have_children(self) -> bool:
        return False

    def children_seconds(self) -> float:
        """Returns the CPU time of all descendants, living or not."""
        return self._measured_seconds() + self._unmeasured_seconds

    @contextmanager
    def timing_a_child(self) -> Iterator[None]:
        """Counts the wall time where job objects keep no accounts, as under Wine."""
        start = time.perf_counter()
        yield
        if not (self._job_object and self._job_object.seconds()):
            self._unmeasured_seconds += time.perf_counter() - start

    def exit_code_like(self, code: int) -> int:
        """Returns the code as the signed number that Python exits with."""
        return ctypes.c_int32(code).value

    def describe_exit(self, code: int) -> str:
        status = ctypes.c_uint32(code).value
        if status >> 28 != self._CRASH_PREFIX:
            return f"ended with exit code {self.exit_code_like(code)}"
        return f"was ended by {self._CRASHES.get(status, 'an error')} (0x{status:X})"

    def _measured_seconds(self) -> float:
        return (
            max(self._job_object.seconds() - time.process_time(), 0.0) if self._job_object else 0.0
        )

    def _endings(self) -> tuple[str, ...]:
        """Returns those endings of PATHEXT whose programs start without a shell."""
        return ".exe", ".com", ".bat", ".cmd"


class _JobObject:
    """A Windows job object: it counts the CPU time of this process and its descendants, and
    ends them all when this process ends."""

    _ACCOUNTING = 1
    _EXTENDED_LIMITS = 9
    _KILL_ON_CLOSE = 0x2000
    _TICKS_PER_SECOND = 10**7

    def __init__(self, kernel32: Any) -> None:
        kernel32.CreateJobObjectW.restype = ctypes.c_void_p
        self._kernel32 = kernel32
        self._handle = ctypes.c_void_p(kernel32.CreateJobObjectW(None, None))
        # JOBOBJECT_EXTENDED_LIMIT_INFORMATION on 64 bits, with its flags after two 64-bit times.
        limits = (ctypes.c_uint32 * 36)(0, 0, 0, 0, self._KILL_ON_CLOSE)
        kernel32.SetInformationJobObject(
            self._handle, self._EXTENDED_LIMITS, limits, ctypes.sizeof(limits)
        )
        this_process = ctypes.c_void_p(-1)
        if not kernel32.AssignProcessToJobObject(self._handle, this_process):
            raise OSError("this process cannot join a job")

    def seconds(self) -> float:
        # JOBOBJECT_BASIC_ACCOUNTING_INFORMATION, which starts with user and kernel time.
        account = (ctypes.c_int64 * 6)()
        self._kernel32.QueryInformationJobObject(
            self._handle, self._ACCOUNTING, account, ctypes.sizeof(account), None
        )
        return float(account[0] + account[1]) / self._TICKS_PER_SECOND


system: Posix = {"linux": Linux, "darwin": MacOS, "win32": Windows}.get(sys.platform, Posix)()
