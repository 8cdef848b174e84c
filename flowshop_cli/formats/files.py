"""The one place where files are read, decoded and written."""

import codecs
import io
import os
import re
import secrets
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from flowshop_cli.formats.limits import MAX_FILE_BYTES
from flowshop_cli.model.errors import InputError

GUESSED_ENCODING = "cp1252"

_LENIENT = "utf-8", GUESSED_ENCODING
# UTF-32 first: its little-endian mark begins with UTF-16's.
_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size <= MAX_FILE_BYTES:
            with path.open("rb") as file:
                return read_stream(file, str(path))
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
    return data.startswith(b"PK\x03\x04")


def read_text(path: Path) -> str:
    return decode(read_bytes(path), str(path))


def decode(data: bytes, source: str, chosen: str | None = None) -> str:
    """Text with plain newlines and spaces, from any Unicode or else the Western code page."""
    encoding = chosen or encoding_of(data)
    try:
        text = data.decode(encoding, "replace" if not chosen and encoding in _LENIENT else "strict")
    except UnicodeError:
        what = f"text in the encoding {chosen}" if chosen else "a text file, or is cut short"
        raise InputError(f"{source} is not {what}") from None
    if "\0" in text:
        raise InputError(f"{source} is not a text file")
    # Files that were joined have marks in the middle, and DOS ended a file with Ctrl-Z.
    text = text.replace("\ufeff", "").removesuffix("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ")


def write_atomically(path: Path, content: str | bytes) -> None:
    """Write all of the file or none of it."""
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
    """Refuse a path that cannot or must not be written, before the work that it is meant for."""
    if exists(path) and any(one and exists(one) and path.samefile(one) for one in inputs):
        raise InputError(f"cannot write {path}: it would overwrite the input")
    nearest = next(parent for parent in path.absolute().parents if exists(parent))
    if exists(path) and path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if not nearest.is_dir():
        raise InputError(f"cannot write {path}: {nearest} is not a folder")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"cannot write {path}: permission denied")


def safe_name(name: str) -> str:
    """A user's text as one file name, on any system."""
    return re.sub(r"[^\w.#+=-]+", "_", name).strip(".")[:100] or "_"


def exists(path: Path) -> bool:
    """Unlike `Path.exists`, this is simply false for text that cannot be a path."""
    return os.path.exists(path)  # noqa: PTH110


def is_file(path: Path) -> bool:
    return exists(path) and path.is_file()


def files_under(folder: Path) -> list[Path]:
    """Every file in a fixed order, but for hidden ones and Python's caches."""
    found = []
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith((".", "__pycache__"))]
        found += [Path(parent, name) for name in names if not name.startswith(".")]
    return sorted(path for path in found if path.is_file())


def reason(error: OSError) -> str:
    return (error.strerror or str(error)).lower()


def encoding_of(data: bytes) -> str:
    for mark, encoding in _MARKED_ENCODINGS:
        if data.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows by the empty half of each digit and space.
    start = data[:200]
    for offset, encoding in (1, "utf-16-le"), (0, "utf-16-be"):
        if start[offset::2].count(0) > len(start) // 3 and 0 not in start[1 - offset :: 2]:
            return encoding
    if data.isascii():
        return "utf-8"
    # A stray byte does not turn UTF-8 into a code page.
    sample = data[: 2**22].decode(errors="replace")
    invalid = sample.count("\ufffd")
    valid = len(sample) - len(sample.encode("ascii", "ignore")) - invalid
    return "utf-8" if valid >= invalid else GUESSED_ENCODING
