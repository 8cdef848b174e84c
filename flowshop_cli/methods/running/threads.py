"""Threads for kernels, which release the GIL."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Member = TypeVar("Member")
Outcome = TypeVar("Outcome")


class Threads:
    """A pool in which the caller works too. Its threads start on first use and end with it."""

    def __init__(self, size: int) -> None:
        self._pool = ThreadPoolExecutor(max(size - 1, 1))

    def each(self, task: Callable[[Member], Outcome], members: Iterable[Member]) -> list[Outcome]:
        """Runs the task for all members at once, the first in this thread."""
        first, *others = members
        futures = [self._pool.submit(task, member) for member in others]
        return [task(first), *(future.result() for future in futures)]
