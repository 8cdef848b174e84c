"""Small pieces of messages."""

from collections.abc import Sequence


def quote(text: str, most: int = 40) -> str:
    return f"'{text}'" if len(text) <= most else f"'{text[:most]}...'"


def plural(count: int, noun: str) -> str:
    return f"{count} {noun}" + "s" * (count != 1)


def some(items: Sequence[object], most: int = 8) -> str:
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more
