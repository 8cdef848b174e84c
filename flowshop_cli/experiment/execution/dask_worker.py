"""What runs in a Dask worker: each of its threads supervises one process."""

import pickle
import threading

import distributed

from flowshop_cli.experiment.execution.supervisor import CancelledError, Supervisor
from flowshop_cli.experiment.outcome import Failure, RunOutcome

# A worker's process is kept this long for another task, so that kernels stay loaded.
_IDLE_SECONDS = 3.0

_idle: dict[Supervisor, threading.Timer] = {}
_idle_lock = threading.Lock()


def carry_out(packed: bytes) -> RunOutcome:
    worker = distributed.get_worker()
    state = worker.state.tasks.get(worker.get_current_task())
    with _idle_lock:
        supervisor, timer = _idle.popitem() if _idle else (Supervisor(), None)
    if timer:
        timer.cancel()
    try:
        # Dask only marks a task whose client has gone, and leaves its thread running.
        record = supervisor.carry_out(pickle.loads(packed), lambda: state.state == "cancelled")
    except CancelledError:
        return Failure("it was cancelled on the cluster")
    timer = threading.Timer(_IDLE_SECONDS, close_idle, [supervisor])
    timer.daemon = True
    with _idle_lock:
        _idle[supervisor] = timer
    timer.start()
    return record


def close_idle(*chosen: Supervisor) -> None:
    with _idle_lock:
        closing = [one for one in chosen or list(_idle) if _idle.pop(one, None)]
    for supervisor in closing:
        supervisor.close()
