"""The parent of a worker. When the worker or the bench ends, it kills all that is left.

A killed bench cannot do that, and neither can a worker that has crashed or is stuck in C.
"""

import pickle
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress

import psutil

from flowshop_cli.experiment.execution import python_running
from flowshop_cli.experiment.processes import is_alive, kill_descendants
from flowshop_cli.system import system
from flowshop_cli.temporary import TemporaryFolderError, writing_temporary_files

_POLL_SECONDS = 0.1


def main() -> None:
    system.gather_descendants()
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        with writing_temporary_files():
            folder = tempfile.TemporaryDirectory(prefix="flowshop-", ignore_cleanup_errors=True)
    except TemporaryFolderError as error:
        sys.stdout.buffer.write(pickle.dumps(error))  # for the supervisor to raise
        return
    with folder as scratch:
        # With the keeper's standard input and output, which lead to the supervisor.
        worker = subprocess.Popen([*python_running("execution.worker"), scratch], **system.grouped)
        try:
            exit_code = _wait(worker, supervisor_pid=int(sys.argv[1]))
        finally:
            system.kill_group(worker.pid)
            kill_descendants(psutil.Process())
    sys.exit(system.exit_code_like(exit_code))


def _wait(worker: "subprocess.Popen[bytes]", supervisor_pid: int) -> int:
    """Returns the worker's exit code, or 1 as soon as the supervisor is gone."""
    with suppress(psutil.NoSuchProcess):
        supervisor = psutil.Process(supervisor_pid)
        while is_alive(supervisor):
            with suppress(subprocess.TimeoutExpired):
                return worker.wait(_POLL_SECONDS)
    return 1
