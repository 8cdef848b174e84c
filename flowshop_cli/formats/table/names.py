"""Whether a table's first column holds names or times."""

import math
import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from flowshop_cli.formats.labels import heads_names, kind_of, role_of
from flowshop_cli.formats.notation import is_count
from flowshop_cli.formats.questions import Question
from flowshop_cli.formats.table.framing import InputTable
from flowshop_cli.formats.table.grid import Grid, counts_up
from flowshop_cli.formats.table.patterns import are_permutations
from flowshop_cli.formats.table.treatment import Treatment, advice, treated
from flowshop_cli.vocabulary import mentions
from flowshop_cli.wording import quote

_SAMPLE = 200
_MISTYPED = re.compile(r"[0-9][0-9.,]*[oOlI]?[0-9.,]*")
_FEWEST_RISING = 4  # distinct times, which would seldom be in order by chance
_FEWEST_SHUFFLED = 5
_RARE = math.log(1e-4)


def with_names(table: InputTable, treatment: Treatment) -> InputTable:
    body = table.body
    titles = table.titles or [""] * body.width
    named = replace(table, has_names=True)
    if role := treatment.role(body.column_key(0), titles[0]):
        return named if role == "names" else table
    if body.width == 1 or role_of(titles[0]):
        return table
    has_empty_corner = table.has_titles and not titles[0] and not table.has_few_titles
    if heads_names(titles[0]) or has_empty_corner:
        ids = {text for text in body.column(0) if is_count(text)}
        if body.numeric[:, 0].all() and len(ids) < body.height:
            raise _ask(body, titles[0])  # ids do not repeat, and Batch can be a machine
        return named
    if kind_of(titles[0]) and kind_of(titles[0]) == kind_of(titles[1]):
        return table
    if body.worded[:, 0].any():
        _refuse_mistyped_numbers(body)
        return named
    return _with_ids(table, titles)


def _refuse_mistyped_numbers(body: Grid) -> None:
    """One mistyped number must not turn a machine into names."""
    sample = body.column(0)[:_SAMPLE]
    if 2 * sum(bool(_MISTYPED.fullmatch(text)) for text in sample) <= len(sample):
        return
    row = int(body.worded[:, 0].argmax())
    found = f"expected a number, found {quote(body.text(row, 0))}"
    if row == 0 and body.worded[0].sum() > 1:
        doubt = f"{found}, so these may be titles"
        raise body.ask_role(doubt, body.row_key(0), ["names", "ignore"], row=0, column=0)
    key = body.column_key(0)
    message = f"{found}. If this column holds names, use {advice(key, 'names')}."
    if _MISTYPED.fullmatch(body.text(row, 0)):
        raise body.error(message, row, 0)
    drop_row = treated(body.row_key(row), "ignore")
    raise body.question(message, treated(key, "names"), row, 0, rivals=[drop_row])


def _with_ids(table: InputTable, titles: list[str]) -> InputTable:
    """Decides on a first column of numbers under a title that says nothing."""
    body = table.body
    texts = body.column(0)
    if not all(map(is_count, texts)) or len(set(texts)) < len(texts) or len(texts) < 2:
        return table
    if _is_titled_as_machine(titles):
        return table
    if counts_up(texts, starts=(0, 1)) and kind_of(titles[1]):
        return replace(table, has_names=True)
    numbers = list(map(int, texts))
    rows = range(min(body.height, _SAMPLE))
    others = [text for row in rows for text in body.row(row)[1:_SAMPLE]]
    is_lettered = len(titles[0]) == len(titles[1]) == 1
    if not is_lettered and _is_unlikely_order(numbers, others):
        key = titles[0] or body.column_key(0)
        return replace(table, has_names=True).doubting(
            f"{_shown(body, titles[0])} numbers the rows, and was read as their ids. Say which with"
            f" {advice(key, 'names', 'times')}."
        )
    if len(texts) > 2 and (counts_up(texts) or _are_like_ids(texts, others, titles[0])):
        raise _ask(body, titles[0])
    return table


def _is_titled_as_machine(titles: list[str]) -> bool:
    """Recognises a first title that counts like the second, as in `Puesto 1, Puesto 2`."""
    first, second = (re.sub(r"\d+", "#", title) for title in titles[:2])
    return ("#" in first and first == second) or mentions(titles[0], "operation")


def _are_like_ids(texts: list[str], other_cells: list[str], title: str) -> bool:
    """Ids are longer than the times beside them, or they are sorted."""
    numbers = list(map(int, texts))
    is_rising = all(earlier < later for earlier, later in pairwise(numbers))
    if is_rising and len(numbers) >= _FEWEST_RISING and len(title) > 1:
        return True
    more_digits = min(map(len, texts)) - max(map(len, other_cells))
    return min(numbers) >= 100 and more_digits > (0 if is_rising else 1)


def _is_unlikely_order(numbers: list[int], other_cells: list[str]) -> bool:
    """Returns whether these are 1 to n, and times like the others would seldom be so by chance."""
    count = len(numbers)
    if count < _FEWEST_SHUFFLED or not are_permutations(np.array([numbers], float))[0]:
        return False
    spread = max([count, *(int(text) for text in other_cells if is_count(text))])
    return math.lgamma(count + 1) - count * math.log(spread) < _RARE


def _shown(body: Grid, title: str) -> str:
    return f"{quote(title) if title else 'this column'} ({', '.join(body.column(0)[:3])}...)"


def _ask(body: Grid, title: str) -> Question:
    doubt = f"{_shown(body, title)} may hold ids or times"
    return body.ask_role(doubt, title or body.column_key(0), ["names", "times"], column=0)
