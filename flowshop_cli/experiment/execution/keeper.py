"""The parent of a worker. When the worker or the bench ends, it kills all that is left.

A killed bench cannot do that, and neither can a worker that has crashed or is stuck in C.
"""

import os
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress

import psutil

from flowshop_cli.experiment.execution import python_running
from flowshop_cli.experiment.processes import adopt_orphans, is_alive, kill_descendants

_LOOK_SECONDS = 0.1


def main() -> None:
    adopt_orphans()
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    with tempfile.TemporaryDirectory(prefix="flowshop-", ignore_cleanup_errors=True) as scratch:
        # With the keeper's standard input and output, which lead to the supervisor.
        worker = subprocess.Popen([*python_running("worker"), scratch], process_group=_own_group())
        try:
            code = _wait(worker, supervisor=int(sys.argv[1]))
        finally:
            if sys.platform != "win32":
                with suppress(OSError):
                    os.killpg(worker.pid, signal.SIGKILL)
            kill_descendants(psutil.Process())
    sys.exit(code if code >= 0 else 128 - code)


def _own_group() -> int | None:
    return None if sys.platform == "win32" else 0


def _wait(worker: "subprocess.Popen[bytes]", supervisor: int) -> int:
    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(supervisor)
        while is_alive(process):
            with suppress(subprocess.TimeoutExpired):
                return worker.wait(_LOOK_SECONDS)
    return 1
