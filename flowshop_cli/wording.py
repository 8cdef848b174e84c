"""Small pieces of messages."""

from collections.abc import Sequence


def quote(text: str, most: int = 40) -> str:
    """Returns the text in quotes, cut off after `most` characters."""
    return f"'{text}'" if len(text) <= most else f"'{text[:most]}...'"


def plural(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def some(items: Sequence[object], most: int = 8) -> str:
    """Lists the first `most` items, and says how many more there are."""
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more
