"""Whether a table's first column holds names, and whether its rows are jobs or machines."""

import re
from collections import Counter

from flowshop_cli.formats import vocabulary
from flowshop_cli.formats.notation import is_count
from flowshop_cli.formats.options import Rows
from flowshop_cli.formats.table.framing import Framed
from flowshop_cli.formats.table.grid import counts_up
from flowshop_cli.formats.table.treatment import Treatment, advice
from flowshop_cli.model.wording import quote

_SAMPLE = 200


def has_names(framed: Framed, treatment: Treatment) -> bool:
    grid, titles = framed.grid.part(slice(framed.titled, None)), _titles(framed)
    title = titles[0] if titles else ""
    if role := treatment.role(grid.column_key(0), title):
        return role == "names"
    if grid.width == 1 or vocabulary.role_of(title):
        return False
    if vocabulary.heads_names(title) or (framed.titled and not title):
        return True
    if vocabulary.kind_of(title) and vocabulary.kind_of(title) == vocabulary.kind_of(titles[1]):
        return False
    # One mistyped number must not turn a machine into names.
    mistyped = [
        re.fullmatch(r"[0-9][0-9.,]*[oOlI]?[0-9.,]*", text) for text in grid.column(0)[:_SAMPLE]
    ]
    if grid.worded[:, 0].any() and 2 * sum(map(bool, mistyped)) <= len(mistyped):
        return True
    if grid.worded[:, 0].any():
        row = int(grid.worded[:, 0].argmax())
        raise grid.error(
            f"expected a number, found {quote(grid.text(row, 0))}. If this column holds names, use"
            f" {advice(grid.column_key(0), 'names')}.",
            row,
            0,
        )
    return _holds_ids(framed)


def rows_by_labels(framed: Framed, named: bool) -> Rows | None:
    """Titles such as J1 and M1 count first, then the corner, then words such as Welding."""
    titles = _titles(framed)
    across = titles[named:][:_SAMPLE]
    down = framed.grid.column(0)[framed.titled :][:_SAMPLE] if named else []
    votes = Counter[Rows]()
    for labels, same, other in (down, "jobs", "machines"), (across, "machines", "jobs"):
        kinds = Counter(map(vocabulary.kind_of, labels))
        votes["jobs"] += 2 * kinds[same] >= len(labels) > 0  # type: ignore[index]
        votes["machines"] += 2 * kinds[other] >= len(labels) > 0  # type: ignore[index]
    votes["jobs"] += any(map(vocabulary.role_of, across))
    votes["machines"] += any(map(vocabulary.role_of, down))
    corner = vocabulary.kind_under(titles[0]) if named and titles else None
    if votes["jobs"] != votes["machines"]:
        # Parts may be called M8 and M10, under the title Part.
        disputed = corner == "jobs" and votes["machines"] == 1 and _are_operations(across)
        return "jobs" if disputed else votes.most_common(1)[0][0]
    if _are_operations(across) != _are_operations(down):
        # `Job,A,B` over Cutting and Welding: the corner is the title of its row.
        by_words: Rows = "jobs" if _are_operations(across) else "machines"
        if corner in (None, by_words) or all(len(title) <= 2 for title in across):
            return by_words
    return corner


def rows_by_shape(framed: Framed, named: bool, stated: tuple[int, int] | None) -> Rows | None:
    """There are usually more jobs than machines, and lists usually run down the page."""
    height, width = framed.grid.height - framed.titled, framed.grid.width - named
    if stated and height != width and sorted(stated) == sorted((height, width)):
        return "jobs" if stated[0] == height else "machines"
    is_list = framed.titled and not framed.grid.origin.spaced and bool(framed.grid.filled[0, 0])
    return "jobs" if height > width or is_list or height == width == 1 else None


def _titles(framed: Framed) -> list[str]:
    return framed.grid.row(0) if framed.titled else []


def _are_operations(labels: list[str]) -> bool:
    return 2 * sum(map(vocabulary.is_operation, labels)) > len(labels)


def _holds_ids(framed: Framed) -> bool:
    """Whole numbers in a first column whose title says nothing."""
    grid, titles = framed.grid.part(slice(framed.titled, None)), _titles(framed)
    texts = grid.column(0)
    if not all(map(is_count, texts)) or len(set(texts)) < len(texts) or len(texts) < 2:
        return False
    stems = [re.sub(r"\d+", "#", title) for title in titles]
    in_series = len(stems) > 1 and "#" in stems[0] and stems[0] == stems[1]
    if in_series or (titles and vocabulary.is_operation(titles[0])):
        return False
    if counts_up(texts, starts=(0, 1)) and len(titles) > 1 and vocabulary.kind_of(titles[1]):
        return True
    others = [
        len(text) for row in range(min(grid.height, _SAMPLE)) for text in grid.row(row)[1:_SAMPLE]
    ]
    numbers = sorted(map(int, texts))
    shuffled_count = numbers[0] <= 1 and numbers[-1] - numbers[0] == len(numbers) - 1 >= 7
    if len(texts) > 2 and (
        counts_up(texts) or shuffled_count or min(map(len, texts)) > max(others) + 1
    ):
        key = titles[0] if titles else grid.column_key(0)
        what = quote(key) if titles else "this column"
        raise grid.error(
            f"{what} ({', '.join(texts[:3])}...) may hold ids or times. Say which with"
            f" {advice(key, 'names', 'times')}.",
            column=0,
        )
    return False
