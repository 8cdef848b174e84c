"""Bytes into text."""

import codecs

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


def decode(data: bytes, source: str, chosen: str | None = None) -> str:
    """Decodes any Unicode, or else the Western code page, and makes newlines and spaces plain."""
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
    for old, new in ("\r\n", "\n"), ("\r", "\n"), ("\xa0", " "):
        if old[0] in text:  # much faster than a replacement that finds nothing
            text = text.replace(old, new)
    return text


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
