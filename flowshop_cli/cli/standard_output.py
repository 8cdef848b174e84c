"""Standard output that reports a full disk once, as an ordinary error."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from flowshop_cli.model.errors import FlowshopError
from flowshop_cli.system import system


class _RedirectedOutput(io.FileIO):
    """The file or pipe behind standard output, through which every kind of printing passes."""

    def write(self, data: Any, /) -> int:
        try:
            return super().write(data)
        except OSError as error:
            # What is still buffered must go nowhere, or Python would complain as it exits.
            os.dup2(os.open(os.devnull, os.O_WRONLY), self.fileno())
            if system.is_closed_pipe(error):
                raise
            raise FlowshopError(
                f"cannot write to standard output: {system.explain(error)}"
            ) from None


@contextmanager
def checked_standard_output() -> Iterator[None]:
    """Ensures that all that the block prints has been written when it ends, or else raises."""
    usual = sys.__stdout__
    if sys.stdout is None:  # the command was started without one
        sys.stdout = io.TextIOWrapper(io.BytesIO(), "utf-8")
    elif usual and usual is sys.stdout and not usual.isatty():
        file = io.BufferedWriter(_RedirectedOutput(usual.fileno(), "w", closefd=False))
        sys.stdout = io.TextIOWrapper(file, usual.encoding, line_buffering=True)
    if hasattr(sys.stdout, "reconfigure"):
        # A name that the terminal's encoding lacks must not cost the result.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        yield
    finally:
        sys.stdout.flush()
