"""Results go to standard output; progress, warnings and errors to standard error."""

import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from rich.console import Console
from rich.text import Text

from flowshop_cli.report.render.terminal import hanging_lines, print_table, prose_lines
from flowshop_cli.report.table import Table, printable

Item = TypeVar("Item")

out = Console(markup=False, highlight=False, emoji=False)
err = Console(markup=False, highlight=False, emoji=False, stderr=True)


def say(text: str = "", style: str = "") -> None:
    """Prints a line of the results."""
    _print_prose(out, text, style)


def tell(text: str, style: str = "") -> None:
    """Prints a message about the work, on standard error."""
    for line in text.split("\n"):
        _print_prose(err, line, style)


def say_beside(label: str, text: str, style: str = "", label_style: str = "") -> None:
    """Prints text after a label. It wraps only between words, so a sequence stays whole."""
    lines = hanging_lines(printable(text), len(label), _room(out))
    out.print(Text.assemble((label, label_style), ("\n".join(lines), style)), soft_wrap=True)


def _print_prose(console: Console, text: str, style: str) -> None:
    lines = prose_lines(printable(text), _room(console))
    console.print(Text("\n".join(lines), style), soft_wrap=True)


def _room(console: Console) -> int:
    """Returns the width to wrap at. In a file or a pipe a line stays one line, for grep."""
    return console.width if console.is_terminal else sys.maxsize


def show_table(table: Table) -> None:
    """Fits a table to the terminal. A file or a pipe has no width, unless COLUMNS gives one."""
    limited = out.is_terminal or "COLUMNS" in os.environ
    print_table(out, table, out.width if limited else sys.maxsize)


def show_facts(facts: Sequence[tuple[str, str]]) -> None:
    width = max(len(label) for label, _ in facts) + 2
    for label, text in facts:
        say_beside(label.ljust(width), text, label_style="dim")


def show_json(fields: dict[str, Any]) -> None:
    print(json.dumps(fields), flush=True)


@contextmanager
def live_line(text: Callable[[], str]) -> Iterator[None]:
    """Shows a line that keeps itself up to date and then vanishes, on a terminal only."""
    if not err.is_terminal:
        yield
        return
    from rich.live import Live

    def line() -> Text:
        return Text(printable(text()), no_wrap=True, overflow="ellipsis")

    with Live(console=err, get_renderable=line, refresh_per_second=5, transient=True):
        yield


@contextmanager
def progress(total: int, title: str) -> Iterator[Callable[[int], None]]:
    """Yields a function that advances a bar. Without a terminal, each quarter gets a line."""
    from rich import progress as bars

    columns = (
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(),
        bars.MofNCompleteColumn(),
        bars.TimeElapsedColumn(),
    )
    bar = bars.Progress(
        *columns, console=err, transient=True, refresh_per_second=4, disable=not err.is_terminal
    )
    task = bar.add_task(printable(title), total=total)
    done = 0

    def advance(steps: int) -> None:
        nonlocal done
        done += steps
        bar.update(task, completed=done)
        if not err.is_terminal and 4 * done // total > 4 * (done - steps) // total:
            tell(f"{title}: {done}/{total}")

    with bar:
        yield advance


def tracked(items: Iterable[Item], total: int, title: str) -> Iterator[Item]:
    """Yields the items, and shows the progress through them."""
    with progress(total, title) as advance:
        for item in items:
            yield item
            advance(1)
