"""The error for a temporary folder that is full, or cannot be written for another reason."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

from flowshop_cli.model.errors import FlowshopError
from flowshop_cli.system import system


class TemporaryFolderError(FlowshopError):
    """The computer is at fault and not the method, so an experiment stops and records nothing."""


@contextmanager
def writing_temporary_files() -> Iterator[None]:
    """Turns an `OSError` in this block into a message that names the temporary folder."""
    try:
        yield
    except OSError as error:
        if tempfile.tempdir is None:  # Python has tried each of the usual folders
            problem = "cannot write to any temporary folder"
        else:
            problem = (
                f"cannot write to the temporary folder {tempfile.tempdir}: {system.explain(error)}"
            )
        raise TemporaryFolderError(
            f"{problem}. Make room, or set TMPDIR to another folder."
        ) from None
