"""What runs in a Dask worker: each of its threads supervises one process."""

import pickle
import threading

import distributed

from flowshop_cli.experiment.execution.supervisor import CancelledError, Supervisor
from flowshop_cli.experiment.outcome import Failure, RunOutcome

# A worker's process is kept this long for another task, so that kernels stay loaded.
_IDLE_SECONDS = 3.0

_idle: dict[Supervisor, threading.Timer] = {}  # each with the timer that will close it
_idle_lock = threading.Lock()


def carry_out(pickled_task: bytes) -> RunOutcome:
    worker = distributed.get_worker()
    dask_task = worker.state.tasks.get(worker.get_current_task())

    def is_cancelled() -> bool:
        # Dask only marks a task whose client has gone, and leaves its thread running.
        return bool(dask_task.state == "cancelled")

    supervisor = _take_supervisor()
    try:
        outcome = supervisor.carry_out(pickle.loads(pickled_task), is_cancelled)
    except CancelledError:
        return Failure("it was cancelled on the cluster")
    _keep_for_a_while(supervisor)
    return outcome


def close_idle(*chosen: Supervisor) -> None:
    """Closes those of these supervisors that are still idle, or by default all that are."""
    with _idle_lock:
        to_close = [supervisor for supervisor in chosen or _idle if supervisor in _idle]
        for supervisor in to_close:
            del _idle[supervisor]
    for supervisor in to_close:
        supervisor.close()


def _take_supervisor() -> Supervisor:
    with _idle_lock:
        if not _idle:
            return Supervisor()
        supervisor, timer = _idle.popitem()
    timer.cancel()
    return supervisor


def _keep_for_a_while(supervisor: Supervisor) -> None:
    timer = threading.Timer(_IDLE_SECONDS, close_idle, [supervisor])
    timer.daemon = True
    with _idle_lock:
        _idle[supervisor] = timer
    timer.start()
