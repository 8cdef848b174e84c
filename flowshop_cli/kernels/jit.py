"""How kernels are compiled, cached and kept off the clock."""

import hashlib
import logging
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from platformdirs import user_cache_path

from flowshop_cli.model.clock import off_the_clock

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing. Without Numba's runtime they cannot, and passing a tuple of arrays
# costs no reference counting.
OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def compiled(function: Function) -> Function:
    """A function for other kernels to call. Python must not: it has no wrapper for that."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **OPTIONS)(function))


def inlined(function: Function) -> Function:
    """Like `compiled`, for a function that must vanish into its caller's loop."""
    return cast(
        Function, numba.njit(no_cpython_wrapper=True, forceinline=True, **OPTIONS)(function)
    )


def kernel(function: Function) -> Function:
    """A function for Python to call, compiled on first use and cached on disk."""
    dispatcher = numba.njit(**OPTIONS)(function)
    for_others, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(_CACHE / _SOURCE_HASH)
    # With nowhere to write, kernels still work and compile anew in each process.
    with suppress(RuntimeError):
        dispatcher.enable_caching()
        _save_one_at_a_time(dispatcher._cache)
    numba.config.CACHE_DIR = for_others
    return cast(Function, dispatcher)


def cache_other_kernels_in(folder: str) -> None:
    numba.config.CACHE_DIR = folder


def _save_one_at_a_time(cache: Any) -> None:
    """Numba numbers its files without a lock, so two workers could mix up two signatures' code."""
    save = cache.save_overload

    def save_alone(*arguments: object) -> None:
        from filelock import FileLock

        # A full disk costs only the cache.
        with suppress(OSError), FileLock(Path(cache.cache_path, "lock"), timeout=10):
            save(*arguments)

    cache.save_overload = save_alone


def _hash_sources() -> str:
    """Numba notices edits only in a kernel's own file, so the cache is keyed by all of them."""
    sources = sorted(Path(__file__).parent.rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]


class _PauseClocks(event.Listener):  # type: ignore[misc]
    """Numba holds its compiler lock both to compile and to load from the cache."""

    def __init__(self) -> None:
        self._pauses: list[AbstractContextManager[None]] = []

    def on_start(self, _: object) -> None:
        pause = off_the_clock()
        pause.__enter__()
        self._pauses.append(pause)

    def on_end(self, _: object) -> None:
        if self._pauses:
            self._pauses.pop().__exit__(None, None, None)


class _AnnounceOnce(event.Listener):  # type: ignore[misc]
    announced = False

    def on_start(self, started: Any) -> None:
        ours = started.data["dispatcher"].py_func.__module__.startswith(__package__)
        if ours and not self.announced:
            self.announced = True
            logging.getLogger("flowshop").warning(
                "Compiling for this CPU. It takes some seconds, is cached, and is not timed."
            )

    def on_end(self, _: object) -> None:
        pass


_CACHE = Path(numba.config.CACHE_DIR or user_cache_path("flowshop"))
_SOURCE_HASH = _hash_sources()
event.register("numba:compiler_lock", _PauseClocks())
event.register("numba:compile", _AnnounceOnce())
