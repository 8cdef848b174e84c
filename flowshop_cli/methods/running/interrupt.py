"""Turning Ctrl-C into the end of a run, wherever it strikes."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from flowshop_cli.methods.running.run import Run
from flowshop_cli.model.result import Stop

_RETRY_SECONDS = 0.01


@contextmanager
def catching_interrupt(run: Run) -> Iterator[None]:
    """Ends the block at Ctrl-C, and marks the run as interrupted in place of raising."""
    trap = _Trap(run)
    # A handler that the caller has installed is left alone.
    may_trap = (
        threading.current_thread() is threading.main_thread()
        and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    )
    try:
        if may_trap:
            trap.set()
        yield
    except KeyboardInterrupt:
        run.stop = Stop.INTERRUPTED
    except Exception:
        # The compiler wraps what is raised inside it.
        if run.stop is not Stop.INTERRUPTED:
            raise
    finally:
        if may_trap:
            trap.release()


class _Trap:
    """A handler of Ctrl-C whose exception gets through even where Python would swallow it."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._usual_hook = sys.unraisablehook
        self._retries: list[threading.Timer] = []
        self._raising = True

    def set(self) -> None:
        sys.unraisablehook = self._swallowed
        signal.signal(signal.SIGINT, self._interrupt)

    def release(self) -> None:
        self._raising = False
        for retry in self._retries:
            retry.join()
        signal.signal(signal.SIGINT, signal.default_int_handler)
        sys.unraisablehook = self._usual_hook

    def _interrupt(self, *_: object) -> None:
        self._run.stop = Stop.INTERRUPTED
        if self._raising:
            raise KeyboardInterrupt

    def _swallowed(self, event: "sys.UnraisableHookArgs") -> None:
        """Raises Ctrl-C anew, for an exception cannot leave a finaliser or LLVM's callbacks."""
        if event.exc_type is not KeyboardInterrupt:
            self._usual_hook(event)
            return
        retry = threading.Timer(_RETRY_SECONDS, signal.raise_signal, [signal.SIGINT])
        retry.start()
        self._retries.append(retry)
