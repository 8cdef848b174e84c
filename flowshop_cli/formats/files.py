"""The one place where files are read and written."""

import io
import os
import re
import secrets
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from flowshop_cli.formats.decoding import decode
from flowshop_cli.formats.limits import MAX_FILE_BYTES
from flowshop_cli.model.errors import InputError
from flowshop_cli.system import system

STDIN = Path("/dev/stdin")  # stands for it on every system


def read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size <= MAX_FILE_BYTES:
            with path.open("rb") as file:
                return file.read() if path.is_file() else read_stream(file, str(path))
    except OSError as error:
        raise InputError(f"cannot read {path}: {reason(error)}") from None
    raise too_large(str(path))


def read_stream(file: BinaryIO, source: str) -> bytes:
    """Pipes and devices report no size, and may have no end."""
    data = io.BytesIO()
    while chunk := file.read(2**20):
        data.write(chunk)
        if data.tell() > MAX_FILE_BYTES:
            raise too_large(source)
    return data.getvalue()


def too_large(what: str) -> InputError:
    return InputError(f"{what} is larger than the limit of {MAX_FILE_BYTES // 2**20} MB")


def is_workbook(data: bytes) -> bool:
    """Recognises a zip archive, and the compound file of an xls."""
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_text(path: Path) -> str:
    return decode(read_bytes(path), str(path))


def write_atomically(path: Path, content: str | bytes) -> None:
    """Writes all of the file or none of it."""
    data = content.encode() if isinstance(content, str) else content
    partial = path.parent / f".{secrets.token_hex(6)}.partial"
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # a pipe or a device must not be replaced by a file
            return
        path.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        raise InputError(f"cannot write {path}: {reason(error)}") from None
    finally:
        with suppress(OSError):
            partial.unlink()


def check_writable(path: Path, inputs: Iterable[Path | None] = ()) -> None:
    """Refuses a path that cannot or must not be written, before the work that it is meant for."""
    if exists(path) and any(_is_same(path, source) for source in inputs if source):
        raise InputError(f"cannot write {path}: it would overwrite the input")
    if is_folder(path):
        raise InputError(f"cannot write {path}: it is a folder")
    nearest = next(filter(exists, path.absolute().parents), None)
    if nearest is None:
        raise InputError(f"cannot write {path}: there is no drive {path.absolute().anchor}")
    if not nearest.is_dir():
        raise InputError(f"cannot write {path}: {nearest} is not a folder")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"cannot write {path}: permission denied")


def _is_same(path: Path, source: Path) -> bool:
    with suppress(OSError, ValueError):
        return os.path.samestat(path.stat(), os.fstat(0) if source == STDIN else source.stat())
    return False


def safe_name(name: str) -> str:
    """Makes a user's text into one file name that any system takes."""
    safe = re.sub(r"[^\w.#+=-]+", "_", name).strip(".")[:100] or "_"
    return f"_{safe}" if system.is_reserved(safe) else safe


def exists(path: Path) -> bool:
    """Unlike `Path.exists`, this is simply false for text that cannot be a path."""
    return os.path.exists(path)  # noqa: PTH110


def is_file(path: Path) -> bool:
    return exists(path) and path.is_file()


def is_folder(path: Path) -> bool:
    return exists(path) and path.is_dir()


def files_under(folder: Path) -> list[Path]:
    """Returns every file in a fixed order, but for hidden ones and Python's caches."""
    found = []
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith((".", "__pycache__"))]
        found += [Path(parent, name) for name in names if not name.startswith(".")]
    return sorted(path for path in found if path.is_file())


def reason(error: OSError) -> str:
    return system.explain(error)
