"""How kernels are compiled, and kept off the clock."""

import gc
import pickle
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib import import_module
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import entrypoints, event

from flowshop_cli.clock import off_the_clock
from flowshop_cli.kernels.cache import KernelCache
from flowshop_cli.kernels.compilers import announce, is_kernel_module
from flowshop_cli.kernels.pipeline import Pipeline

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing. Without Numba's runtime they cannot, and passing a tuple of arrays
# costs no reference counting.
OPTIONS = {
    "nogil": True,
    "_nrt": False,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
    "pipeline_class": Pipeline,
}


def compiled(function: Function) -> Function:
    """Compiles a function for other kernels to call. Python must not: it has no wrapper."""
    return cast(Function, _dispatcher(function, no_cpython_wrapper=True))


def inlined(function: Function) -> Function:
    """Compiles a function for other kernels to call, which must vanish into its caller's loop."""
    return cast(Function, _dispatcher(function, no_cpython_wrapper=True, forceinline=True))


def kernel(function: Function) -> Function:
    """Makes a function for Python to call, which is compiled on first use and cached on disk."""
    dispatcher = _dispatcher(function)
    dispatcher._cache = KernelCache(function)
    return cast(Function, dispatcher)


def entry_point(function: Function, arguments: tuple[Any, ...]) -> Function:
    """Returns the kernel for just these arguments' types, which saves microseconds in each call."""
    dispatcher: Any = function
    return cast(Function, dispatcher.compile(tuple(map(dispatcher.typeof_pyval, arguments))))


def cache_other_kernels_in(folder: str) -> None:
    numba.config.CACHE_DIR = folder


def serve() -> None:
    """Compiles the kernels that arrive on standard input, in a process of `compilers.py`."""
    with suppress(EOFError):
        while True:
            modules, request = pickle.load(sys.stdin.buffer)
            for module in modules:
                import_module(module)
            getattr(sys.modules[request.module], request.kernel).compile(request.signature)
            print("done", flush=True)


def _dispatcher(function: Function, **options: bool) -> Any:
    with _jit_enabled():
        return numba.njit(**options, **OPTIONS)(function)


@contextmanager
def _jit_enabled() -> Iterator[None]:
    """Overrides NUMBA_DISABLE_JIT for our kernels, for Python cannot run vector instructions."""
    disabled = numba.config.DISABLE_JIT
    numba.config.DISABLE_JIT = 0
    try:
        yield
    finally:
        numba.config.DISABLE_JIT = disabled


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Pauses garbage collection, which makes compiling a tenth slower."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()


class _WhileCompiling(event.Listener):  # type: ignore[misc]
    """Stops the clock while Numba holds its compiler lock, to compile or to load a kernel."""

    def __init__(self) -> None:
        self._holders: list[ExitStack] = []

    def on_start(self, _: object) -> None:
        holder = ExitStack()
        self._holders.append(holder)
        holder.enter_context(off_the_clock())
        holder.enter_context(_jit_enabled())
        holder.enter_context(_without_collecting())

    def on_end(self, _: object) -> None:
        if self._holders:
            self._holders.pop().close()


class _Announcer(event.Listener):  # type: ignore[misc]
    """Tells the user when one of our kernels is compiled.

    Numba calls it for all code in the process. A function that is generated, such as the
    constructor of a `jitclass`, has no module.
    """

    def on_start(self, started: Any) -> None:
        function = getattr(started.data["dispatcher"], "py_func", None)
        if is_kernel_module(getattr(function, "__module__", None)):
            announce()

    def on_end(self, _: object) -> None:
        pass


# Numba does these on a first call, before it takes its lock, and so on that run's clock.
entrypoints.init_all()
numba.typeof(np.empty(0))
event.register("numba:compiler_lock", _WhileCompiling())
event.register("numba:compile", _Announcer())
