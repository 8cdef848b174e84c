"""Whether a table's first column holds names or times."""

import re
from itertools import pairwise

from flowshop_cli.formats.labels import (
    heads_names,
    kind_of,
    role_of,
)
from flowshop_cli.formats.notation import is_count
from flowshop_cli.formats.table.framing import Framed
from flowshop_cli.formats.table.grid import Grid, counts_up
from flowshop_cli.formats.table.treatment import Treatment, advice, treated
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.wording import quote
from flowshop_cli.vocabulary import mentions

_SAMPLE = 200
_MISTYPED = re.compile(r"[0-9][0-9.,]*[oOlI]?[0-9.,]*")
# So many distinct times would seldom be in order, or be just 1 to n, by chance.
_FEWEST_RISING, _FEWEST_SHUFFLED = 4, 8


def has_names(framed: Framed, treatment: Treatment) -> bool:
    body, titles = framed.body, framed.titles
    title = titles[0] if titles else ""
    if role := treatment.role(body.column_key(0), title):
        return role == "names"
    if body.width == 1 or role_of(title):
        return False
    if heads_names(title) or (framed.titled and not title):
        numbers = [text for text in body.column(0) if is_count(text)]
        if body.numeric[:, 0].all() and len(set(numbers)) < body.height:
            raise _ask(body, title)  # ids do not repeat, and Batch can be a machine
        return True
    if kind_of(title) and kind_of(title) == kind_of(titles[1]):
        return False
    return _holds_words(body) if body.worded[:, 0].any() else _holds_ids(body, titles)


def _holds_words(body: Grid) -> bool:
    """One mistyped number must not turn a machine into names."""
    sample = body.column(0)[:_SAMPLE]
    if 2 * sum(bool(_MISTYPED.fullmatch(text)) for text in sample) > len(sample):
        row = int(body.worded[:, 0].argmax())
        found, key = f"expected a number, found {quote(body.text(row, 0))}", body.column_key(0)
        if row == 0 and body.worded[0].sum() > 1:
            raise body.which(
                f"{found}, so these may be titles",
                body.row_key(0),
                "names",
                "ignore",
                row=0,
                column=0,
            )
        message = f"{found}. If this column holds names, use {advice(key, 'names')}."
        if _MISTYPED.fullmatch(body.text(row, 0)):
            raise body.error(message, row, 0)
        raise body.question(message, treated(key, "names"), row, 0)
    return True


def _holds_ids(body: Grid, titles: list[str]) -> bool:
    """Whole numbers under a title that says nothing."""
    texts = body.column(0)
    if not all(map(is_count, texts)) or len(set(texts)) < len(texts) or len(texts) < 2:
        return False
    stems = [re.sub(r"\d+", "#", title) for title in titles]
    if titles and (("#" in stems[0] and stems[0] == stems[1]) or mentions(titles[0], "operation")):
        return False
    if counts_up(texts, starts=(0, 1)) and titles and kind_of(titles[1]):
        return True
    numbers, rows = list(map(int, texts)), range(min(body.height, _SAMPLE))
    digits = max(len(text) for row in rows for text in body.row(row)[1:_SAMPLE])
    longer_by = min(map(len, texts)) - digits
    rising = all(earlier < later for earlier, later in pairwise(numbers))
    signs = (
        counts_up(texts),
        longer_by > (not rising) and min(numbers) >= 100,
        rising and bool(titles) and len(texts) >= _FEWEST_RISING and len(titles[0]) > 1,
        min(numbers) <= 1 and max(numbers) - min(numbers) + 1 == len(texts) >= _FEWEST_SHUFFLED,
    )
    if len(texts) > 2 and any(signs):
        raise _ask(body, titles[0] if titles else "")
    return False


def _ask(body: Grid, title: str) -> InputError:
    shown = f"{quote(title) if title else 'this column'} ({', '.join(body.column(0)[:3])}...)"
    key = title or body.column_key(0)
    return body.which(f"{shown} may hold ids or times", key, "names", "times", column=0)
