"""What each row of a table of results is about: its instance, its method and its problem."""

import re
from typing import NamedTuple

from flowshop_cli.catalog.index import Entry
from flowshop_cli.claims import instance_names, titles
from flowshop_cli.claims.blocks import Block
from flowshop_cli.claims.cells import number_in, whole_number
from flowshop_cli.claims.columns import ColumnRole, ResultColumn
from flowshop_cli.claims.instance_names import Size
from flowshop_cli.wording import quote

# Our own CSV has this mark, so that a spreadsheet does not run a label as a formula.
_GUARD = re.compile(r"^'(?=\s*[=+@-])")
_OUR_CAPTION = re.compile(
    r"(?:Per instance:|gap to the best[- ]known(?: or best found)?|gap to the best found)"
    r" (?:value of )?(?P<objective>[\w=.,-]+?)(?: in the (?P<shop>\S+) shop)?(?:, ?(?:and|%)| in %)"
)


class ResultRow(NamedTuple):
    """A row about one instance, or about the mean over several."""

    position: int  # in the table's body
    instance: str  # as the table names it
    benchmarks: tuple[Entry, ...]  # that the name stands for, if it is a benchmark's or a range
    size: Size | None  # if that is all that the row says of its instances
    instance_count: int | None
    method: str
    replicate: int | None
    objective: str
    shop: str
    has_failed: bool
    statistic: titles.Statistic | None

    @property
    def is_mean(self) -> bool:
        return self.size is not None or len(self.benchmarks) > 1


class Skipped(NamedTuple):
    """A cell or a row that is left out. One that `is_fault` may have been meant as a claim."""

    place: str
    reason: str
    is_fault: bool

    def __str__(self) -> str:
        return f"{self.place}: {self.reason}"


def unguarded(text: str) -> str:
    return _GUARD.sub("", text)


def rows_of(
    block: Block, columns: list[ResultColumn], from_zero: bool = False
) -> tuple[list[ResultRow], list[Skipped]]:
    """`from_zero` says that a name such as tai20_5_1 is the second instance of its size."""
    reader = _RowReader(block, columns, from_zero)
    rows = []
    skipped = []
    for index in range(block.body.height):
        try:
            row = reader.read(index)
        except ValueError as error:
            skipped.append(Skipped(block.body.place(index), str(error), is_fault=True))
            continue
        if row:
            rows.append(row)
        elif block.body.filled[index].any():
            skipped.append(Skipped(block.body.place(index), block.body.shown_row(index), False))
    return rows, skipped


class _RowReader:
    """Reads rows from the top down, since a merged cell holds for the rows under it."""

    def __init__(self, block: Block, columns: list[ResultColumn], from_zero: bool) -> None:
        self._body = block.body
        self._index_of = {column.role: column.index for column in reversed(columns)}
        roles = ColumnRole.VALUE, ColumnRole.GAP, ColumnRole.BEST_KNOWN
        self._numbers = [column.index for column in columns if column.role in roles]
        titled = [column.index for column in columns if column.title]
        self._width = max(titled) + 1 if titled else block.body.width
        caption = _OUR_CAPTION.search(block.caption[:400])
        self._problem = caption.groupdict("") if caption else {}
        names = self._index_of.get(ColumnRole.INSTANCE)
        texts = [] if names is None else self._body.column(names)
        self._first_number = 0 if from_zero or instance_names.counts_from_zero(texts) else 1
        self._above: dict[ColumnRole, str] = {}

    def read(self, index: int) -> ResultRow | None:
        """Returns None for a mean, a heading or a note. A ValueError says why a row is unfit."""
        if self._is_aside(index):
            self._above.clear()
            return None
        statistic = titles.statistic_named(self._cell(index, ColumnRole.STATISTIC))
        if ColumnRole.STATISTIC in self._index_of and statistic is None:
            return None  # a deviation or a time
        if self._body.filled[index, self._width :].any():
            raise ValueError("this row has more cells than the header")
        cell = self._merged_cell if statistic else self._cell
        method = cell(index, ColumnRole.METHOD)
        if not method and ColumnRole.METHOD in self._index_of:
            raise ValueError("expected the name of a method, found an empty cell")
        name, benchmarks, size = self._identity(index)
        return ResultRow(
            index,
            name,
            tuple(benchmarks),
            size,
            whole_number(self._cell(index, ColumnRole.COUNT)),
            method,
            self._replicate(index),
            self._cell(index, ColumnRole.OBJECTIVE) or self._problem.get("objective", ""),
            self._cell(index, ColumnRole.SHOP) or self._problem.get("shop", ""),
            has_failed=self._cell(index, ColumnRole.STATUS).lower() == "failed",
            statistic=statistic,
        )

    def _cell(self, index: int, role: ColumnRole) -> str:
        if role not in self._index_of:
            return ""
        return unguarded(self._body.text(index, self._index_of[role]))

    def _merged_cell(self, index: int, role: ColumnRole) -> str:
        self._above[role] = self._cell(index, role) or self._above.get(role, "")
        return self._above[role]

    def _is_aside(self, index: int) -> bool:
        body = self._body
        first = next(filter(None, body.row(index)), "")
        if self._cell(index, ColumnRole.STATUS) or self._cell(index, ColumnRole.STATISTIC):
            return False
        if any(number_in(body, index, column) for column in self._numbers):
            return titles.is_summary(self._cell(index, ColumnRole.INSTANCE) or first)
        if titles.is_note(first) or titles.is_summary(first):
            return True
        if body.origin.spaced and body.filled[index].sum() == 1:
            raise ValueError(
                "cannot tell which cell is under which title. Put a dash in each blank cell, and"
                " two spaces between cells."
            )
        return not body.worded[index, self._numbers].any() and not self._cell(
            index, ColumnRole.METHOD
        )

    def _identity(self, index: int) -> tuple[str, list[Entry], Size | None]:
        """Returns the row's name, the benchmarks that it names, or else its size."""
        name = self._cell(index, ColumnRole.INSTANCE)
        # An instance with several rows may be named on the first alone.
        if self._index_of.keys() & {ColumnRole.METHOD, ColumnRole.STATISTIC}:
            name = self._merged_cell(index, ColumnRole.INSTANCE)
        size = self._size(index)
        seed = self._cell(index, ColumnRole.SEED)
        entry = instance_names.benchmark_named(name, self._first_number)
        if seed and (not name or whole_number(name) or instance_names.size_in(name)):
            seeded = instance_names.benchmarks_seeded(seed)
            seeded = [entry for entry in seeded if size in (None, (entry.jobs, entry.machines))]
            if len(seeded) != 1:
                raise ValueError(f"no one instance of Taillard's has this size and the seed {seed}")
            return seeded[0].name, seeded, None
        if entry is None and size and (number := whole_number(name)):
            entry = instance_names.benchmark_numbered(size, number)
            name = entry.name if entry else name
        if name:
            benchmarks = [entry] if entry else instance_names.benchmarks_in_range(name)
            return name, benchmarks, None if benchmarks else instance_names.size_in(name)
        if size is None or ColumnRole.INSTANCE in self._index_of:
            raise ValueError("expected the name of an instance, found an empty cell")
        return f"{size[0]}x{size[1]}", [], size

    def _size(self, index: int) -> Size | None:
        # In a table of means, a row without its size is the mean of all.
        is_merged = ColumnRole.METHOD in self._index_of or ColumnRole.INSTANCE in self._index_of
        cell = self._merged_cell if is_merged else self._cell
        jobs = self._merged_cell(index, ColumnRole.JOBS)
        machines = cell(index, ColumnRole.MACHINES)
        size = instance_names.size_of(jobs, machines)
        return size or instance_names.size_in(cell(index, ColumnRole.SIZE))

    def _replicate(self, index: int) -> int | None:
        column = self._index_of.get(ColumnRole.REPLICATE)
        if column is None or self._body.blank[index, column]:
            return None
        text = self._body.text(index, column)
        replicate = whole_number(text)
        if replicate is None:
            raise ValueError(f"expected a run's number, found {quote(text)}")
        return replicate
