"""Runs on a Dask cluster."""

import asyncio
import logging
import pickle
import warnings
from collections.abc import Generator, Iterator
from concurrent.futures import CancelledError as DaskCancelledError
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from itertools import count, islice
from queue import SimpleQueue
from typing import Any

from flowshop_cli.experiment.design import RunKey
from flowshop_cli.experiment.execution.local import drained
from flowshop_cli.experiment.execution.messages import PICKLE_PROTOCOL, Task
from flowshop_cli.experiment.outcome import Failure, RunOutcome
from flowshop_cli.model.errors import FlowshopError, InputError

try:
    import distributed

    from flowshop_cli.experiment.execution.dask_worker import close_idle
except ImportError:
    raise InputError(
        "--scheduler needs Dask. Install it with: python -m pip install distributed"
    ) from None

_CONNECT_SECONDS = 10
_FETCH_SECONDS = 1.0
_TASKS_PER_THREAD = 4
_LONGEST_MESSAGE = 300
# A worker dies of a function that it cannot unpickle, so it imports ours inside the task.
_CARRY_OUT = f"__import__('pkgutil').resolve_name('{close_idle.__module__}:carry_out')(packed)"
_OUR_PACKAGE = "flowshop_cli"
_DASK_LOGS = "distributed", "distributed.client", "tornado", "tornado.application", "asyncio"


def run_on_cluster(
    tasks: Iterator[tuple[RunKey, Task]], address: str
) -> Generator[dict[RunKey, RunOutcome]]:
    """Yields whatever has ended since the last time. Closing it cancels the rest."""
    _silence_dask()
    _tell_once.cache_clear()
    mismatch = _mismatch_at(address)
    _tell_once(mismatch)
    with _connect(address, mismatch) as client:
        try:
            yield from _Dispatch(client, tasks).batches()
        except (OSError, DaskCancelledError):
            fate = f"dropped the runs. {mismatch}" if mismatch else "is gone."
            raise FlowshopError(
                f"the scheduler at {address} {fate} The runs that ended are saved, and the same"
                " command goes on from them."
            ) from None
        with suppress(Exception):
            client.run(close_idle, on_error="ignore")


def _silence_dask() -> None:
    """Hides the tracebacks of faults that Dask recovers from, or that are reported here."""
    for dask_log in map(logging.getLogger, _DASK_LOGS):
        dask_log.handlers = [logging.NullHandler()]
        dask_log.propagate = False
    warnings.filterwarnings("ignore", "Sending large graph")
    warnings.filterwarnings("ignore", "Mismatched versions")


def version_mismatch(
    here: dict[str, Any], scheduler: dict[str, Any], *workers: dict[str, Any]
) -> str:
    """Returns a sentence on the packages that differ, if any. Each argument has their versions."""
    places = [("the scheduler", scheduler, "distributed")]  # which needs no flowshop
    for worker in workers:
        places += [("a worker", worker, "distributed"), ("a worker", worker, _OUR_PACKAGE)]
    differences = dict.fromkeys(
        f"{package} is {here[package]} here and {there.get(package) or 'missing'} on {place}"
        for place, there, package in places
        if here[package] and there.get(package) != here[package]
    )
    if not differences:
        return ""
    return f"Dask needs the same versions everywhere, but {'; '.join(differences)}."


def _mismatch_at(address: str) -> str:
    """Asks for the versions without a client, which a scheduler of another one may refuse."""

    async def ask() -> list[dict[str, Any]]:
        security = distributed.Security().get_connection_args("client")
        request = [_OUR_PACKAGE]
        async with distributed.rpc(address, connection_args=security) as scheduler:
            answers = [await asyncio.wait_for(scheduler.versions(), _CONNECT_SECONDS)]
            with suppress(Exception):
                message = {"op": "versions", "packages": request}
                asking = scheduler.broadcast(msg=message, on_error="ignore")
                answers += (await asyncio.wait_for(asking, _CONNECT_SECONDS)).values()
        here = distributed.versions.get_versions(request)
        return [process["packages"] for process in (here, *answers)]

    try:
        distributed.comm.resolve_address(address)
    except (ValueError, TypeError):
        raise InputError(f"'{address}' is not an address like tcp://host:8786") from None
    except OSError:
        raise _no_scheduler(address) from None
    try:
        with ThreadPoolExecutor(1) as thread:  # the caller's may have an event loop
            return version_mismatch(*thread.submit(asyncio.run, ask()).result())
    except (OSError, RuntimeError, ValueError):
        raise _no_scheduler(address) from None


def _connect(address: str, mismatch: str) -> Any:
    client = distributed.Client.__new__(distributed.Client)
    try:
        client.__init__(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except Exception:
        client.status = "closed"  # or its finaliser waits, and then prints a traceback
        if mismatch:
            raise InputError(
                f"the scheduler at {address} refuses this client. {mismatch}"
            ) from None
        raise _no_scheduler(address) from None
    return client


@cache
def _tell_once(text: str) -> None:
    if text:
        logging.getLogger("flowshop").warning(text)


def _no_scheduler(address: str) -> InputError:
    return InputError(f"no Dask scheduler answers at {address}. Start one with `dask scheduler`.")


class _Dispatch:
    """Keeps a few tasks ahead of the workers: all at once would fill the scheduler's memory."""

    def __init__(self, client: Any, tasks: Iterator[tuple[RunKey, Task]]) -> None:
        self._client = client
        self._tasks = tasks
        self._submitted = count()
        self._keys: dict[Any, RunKey] = {}  # by future
        self._ended = SimpleQueue[Any]()

    def batches(self) -> Iterator[dict[RunKey, RunOutcome]]:
        threads = None
        while True:
            before = threads
            threads = sum(self._client.nthreads().values())
            if not threads and before != 0:
                logging.getLogger("flowshop").warning("Waiting for a Dask worker to join.")
            if before is not None and threads > before:
                with suppress(InputError):  # a lost scheduler shows below
                    _tell_once(_mismatch_at(self._client.scheduler.address))
            self._submit(_TASKS_PER_THREAD * (threads + 1))
            if not self._keys:
                return
            if futures := drained(self._ended):
                yield self._collect(futures)

    def _submit(self, ahead: int) -> None:
        for key, task in islice(self._tasks, max(ahead - len(self._keys), 0)):
            # As bytes, or Dask would search the task for keys of its own.
            packed = pickle.dumps(task, PICKLE_PROTOCOL)
            priority = -next(self._submitted)  # so the longest runs still come first
            future = self._client.submit(
                eval, _CARRY_OUT, {"packed": packed}, pure=False, priority=priority
            )
            self._keys[future] = key
            future.add_done_callback(self._ended.put)

    def _collect(self, futures: list[Any]) -> dict[RunKey, RunOutcome]:
        outcomes = {}
        for future in futures:
            if future.status == "cancelled":
                raise DaskCancelledError
            try:
                outcome = future.result(_FETCH_SECONDS)
            except TimeoutError:
                # Its worker died before handing it over, and another runs it again.
                future.add_done_callback(self._ended.put)
                continue
            except DaskCancelledError:
                raise
            except Exception as error:
                outcome = _failure_on_cluster(error)
            outcomes[self._keys.pop(future)] = outcome
        return outcomes


def _failure_on_cluster(error: Exception) -> Failure:
    cause = f"on the cluster, {type(error).__name__}: {str(error)[:_LONGEST_MESSAGE]}"
    if isinstance(error, ImportError | AttributeError | TypeError):
        cause += ". Install the same flowshop on each worker"
    return Failure(cause)
