"""Compiling in other processes: on all cores, and so that Ctrl-C need not wait for LLVM.

A helper compiles a kernel into the cache, from where this process loads it. Warm-ups find out
which kernels will be needed: each is a call that is cut short at the first one that is missing,
and tried again once that is there. Whatever a helper fails at, this process compiles itself.
"""

import logging
import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any, NamedTuple

from flowshop_cli.system import system

WarmUp = Callable[[], object]

_MOST_HELPERS = 8  # each takes about 300 MB
_SECONDS_BETWEEN_NOTICES = 10
_SECONDS_BETWEEN_LOOKS = 0.1
_HELPER = """
import pickle, sys
sys.path[:] = pickle.load(sys.stdin.buffer)
from flowshop_cli.kernels.jit import serve
serve()
"""


class CompileRequest(NamedTuple):
    """A kernel and the argument types for which a helper is to compile it."""

    module: str
    kernel: str
    signature: Any
    cache: str  # the folder


class _Missing(BaseException):
    """Cuts a warm-up short at a missing kernel. The warm-up might catch a plain `Exception`."""


class Compilers:
    """The helper processes, and the kernels that they have been asked for."""

    def __init__(self) -> None:
        self._users = 0
        self._expected: list[WarmUp] = []
        self._started: float | None = None  # while compiling
        self._asked: dict[CompileRequest, Future[None]] = {}
        self._helpers: list[subprocess.Popen[bytes]] = []
        self._idle: list[subprocess.Popen[bytes]] = []

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Allows helpers within the block. Outside it, a process compiles for itself."""
        self._users += 1
        try:
            yield
        finally:
            self._users -= 1
            if not self._users:
                self._dismiss()

    @contextmanager
    def expecting(self, warm_ups: Iterable[WarmUp]) -> Iterator[None]:
        """Compiles the warm-ups' kernels too, if any kernel is missing within the block."""
        self._expected = list(warm_ups)
        try:
            yield
        finally:
            self._expected = []

    def provide(self, request: CompileRequest) -> None:
        """Puts a kernel into the cache, if helpers can."""
        if not (self._users and _helpers_allowed()):
            return
        if self._started is None:
            expected = self._expected
            self._expected = []
            self.warm_up([*expected, lambda: self.provide(request)])
        elif not (request in self._asked and self._asked[request].done()):
            raise _Missing(request)

    def warm_up(self, warm_ups: Iterable[WarmUp]) -> None:
        """Runs the warm-ups, and compiles what they lack, until all have run to their end."""
        ready = list(warm_ups)
        waiting: list[tuple[WarmUp, Future[None]]] = []
        threads = ThreadPoolExecutor(max(_helpers_allowed(), 1))
        self._started = noticed = time.perf_counter()
        try:
            while ready or waiting:
                for warm_up in ready:
                    try:
                        warm_up()
                    except _Missing as missing:
                        waiting.append((warm_up, self._ask(threads, missing.args[0])))
                asked = [future for _, future in waiting]
                done = wait(asked, _SECONDS_BETWEEN_LOOKS, FIRST_COMPLETED).done
                ready = [warm_up for warm_up, future in waiting if future in done]
                waiting = [(warm_up, future) for warm_up, future in waiting if future not in done]
                if waiting and time.perf_counter() > noticed + _SECONDS_BETWEEN_NOTICES:
                    noticed = time.perf_counter()
                    logging.getLogger("flowshop").warning(f"Still {self.status()}.")
        finally:
            threads.shutdown(wait=False, cancel_futures=True)
            self._started = None
            self._asked = {}

    def status(self) -> str | None:
        """Returns a phrase on the progress, or None unless helpers are at work."""
        started = self._started
        asked = list(self._asked.values())
        if started is None:
            return None
        done = sum(future.done() for future in asked)
        seconds = time.perf_counter() - started
        return f"compiling after {seconds:.0f} s, with {done} of {len(asked)} kernels done"

    def _ask(self, threads: ThreadPoolExecutor, request: CompileRequest) -> Future[None]:
        announce()
        if request not in self._asked:
            # Importing a module registers what it implements.
            modules = [name for name in list(sys.modules) if is_kernel_module(name)]
            self._asked[request] = threads.submit(self._compile, modules, request)
        return self._asked[request]

    def _compile(self, modules: list[str], request: CompileRequest) -> None:
        with suppress(Exception):
            try:
                helper = self._idle.pop()
            except IndexError:
                helper = self._start(request.cache)
            _send(helper, (modules, request))
            if helper.stdout and helper.stdout.readline():
                self._idle.append(helper)

    def _start(self, cache: str) -> subprocess.Popen[bytes]:
        helper = subprocess.Popen(
            [sys.executable, "-P", "-c", _HELPER],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"NUMBA_CACHE_DIR": cache, "OPENBLAS_NUM_THREADS": "1"},
        )
        self._helpers.append(helper)
        if not self._users:  # dismissed meanwhile
            self._dismiss()
        _send(helper, sys.path)
        return helper

    def _dismiss(self) -> None:
        helpers = self._helpers
        self._helpers = []
        self._idle = []
        for helper in helpers:
            with suppress(OSError), helper:
                helper.kill()


def is_kernel_module(name: object) -> bool:
    return isinstance(name, str) and name.startswith("flowshop_cli.kernels.")


def _send(helper: subprocess.Popen[bytes], message: object) -> None:
    assert helper.stdin is not None
    helper.stdin.write(pickle.dumps(message))
    helper.stdin.flush()


def _helpers_allowed() -> int:
    stated = os.environ.get("FLOWSHOP_COMPILERS", "")
    if stated.isdecimal():
        return int(stated)
    # A frozen program's executable is no Python.
    return 0 if hasattr(sys, "frozen") else min(system.cores(), _MOST_HELPERS)


@cache
def announce() -> None:
    logging.getLogger("flowshop").warning(
        "Compiling for this CPU. It takes some seconds, is cached, and is not timed."
    )


compilers = Compilers()
