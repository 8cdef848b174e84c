"""What each column of a table of results holds, by its title and by the look of its cells."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise

from flowshop_cli.claims import titles
from flowshop_cli.claims.blocks import Block
from flowshop_cli.claims.cells import number_in, whole_number
from flowshop_cli.claims.instance_names import (
    benchmarks_seeded,
    is_benchmark_size,
    names_instances,
    size_in,
    size_of,
)
from flowshop_cli.claims.method_names import method_labelled
from flowshop_cli.claims.sequences import looks_like_sequence
from flowshop_cli.claims.titles import Statistic
from flowshop_cli.formats.options import Mark, place_key
from flowshop_cli.vocabulary import matches
from flowshop_cli.wording import quote

_SAMPLE = 200


class ColumnRole(StrEnum):
    INSTANCE = "instance"
    METHOD = "method"
    VALUE = "value"
    GAP = "gap"
    SEQUENCE = "sequence"
    BEST_KNOWN = "best-known"
    IGNORE = "ignore"
    # Only the roles above can be given with --treat.
    SIZE = "size"
    JOBS = "jobs"
    MACHINES = "machines"
    SEED = "seed"
    COUNT = "count"  # of the instances behind a mean
    REPLICATE = "replicate"
    STATISTIC = "statistic"  # whether a row has the best, mean or worst run
    OBJECTIVE = "objective"
    SHOP = "shop"
    STATUS = "status"


USER_ROLES = list(ColumnRole)[: list(ColumnRole).index(ColumnRole.IGNORE) + 1]


@dataclass(eq=False)
class ResultColumn:
    """A column and its role. The audit revises the role if the numbers speak against it."""

    index: int
    title: str
    key: str  # such as column3, for --treat
    role: ColumnRole | None = None
    is_said: bool = False  # by the user
    is_guessed: bool = False  # from its numbers alone
    remark: str = ""  # why it is left out, or how it is read
    method: str = ""  # whose values or gaps it has, unless each row names its own
    statistic: Statistic | None = None
    group: str = ""  # which the best, mean and worst of one method share
    objective: str = ""  # where it is not the whole table's
    sequences: "ResultColumn | None" = None  # that should give its values
    mark: Mark | None = None

    @property
    def shown(self) -> str:
        return quote(self.title) if self.title else re.sub(r"(?=\d)", " ", self.key, count=1)

    def leave_out(self, why: str = "") -> None:
        self.role = ColumnRole.IGNORE
        self.remark = why


class ColumnFinder:
    """Gives every column of a block its role, the surest signs first.

    `said` has the user's roles, by title or place. `methods` are titles of values for sure.
    """

    def __init__(self, block: Block, said: dict[str, ColumnRole], methods: Collection[str]) -> None:
        self._body = block.body
        self._methods = methods
        self._sample = block.body.part(slice(_SAMPLE))
        self._columns = [
            ResultColumn(index, title, block.body.column_key(index))
            for index, title in enumerate(block.header)
            if title or block.body.filled[:, index].any()
        ]
        for column in self._columns:
            column.role = said.get(column.key) or said.get(place_key(column.title))
            column.is_said = column.role is not None

    def columns(self) -> list[ResultColumn]:
        self._find_instances()
        self._give(ColumnRole.STATISTIC, list(filter(self._names_statistics, self._open())))
        self._find_by_titles()
        for column in self._open():
            if self._holds_sequences(column):
                column.role = ColumnRole.SEQUENCE
        self._find_methods()
        self._find_statistics()
        for column in self._open():
            self._decide_on_numbers(column)
        self._find_best_run()
        self._name_the_methods()
        self._assign_sequences()
        return self._columns

    def _open(self) -> list[ResultColumn]:
        return [column for column in self._columns if column.role is None]

    def _with(self, *roles: ColumnRole) -> list[ResultColumn]:
        return [column for column in self._columns if column.role in roles]

    def _titled(self, role: str) -> list[ResultColumn]:
        columns = self._open()
        found = titles.columns_titled(role, [column.title for column in columns])
        return [columns[index] for index in found]

    def _cells(self, column: ResultColumn) -> list[str]:
        return list(filter(None, self._sample.column(column.index)))

    def _mostly(self, column: ResultColumn, test: Callable[[str], object]) -> bool:
        cells = self._cells(column)
        return 2 * sum(bool(test(text)) for text in cells) >= len(cells) > 0

    def _holding(self, test: Callable[[str], object]) -> list[ResultColumn]:
        return [column for column in self._open() if self._mostly(column, test)]

    def _has_numbers(self, column: ResultColumn) -> bool:
        return any(number_in(self._body, row, column.index) for row in range(self._body.height))

    def _give(self, role: ColumnRole, candidates: list[ResultColumn]) -> None:
        """Gives a role that only one column can have to the first candidate."""
        if candidates and not self._with(role):
            candidates[0].role = role

    def _find_instances(self) -> None:
        naming = self._holding(names_instances)
        if len(naming) == 1 and naming == self._titled("instance")[:1]:
            self._give(ColumnRole.INSTANCE, naming)
        self._give(ColumnRole.SIZE, self._holding(size_in))
        self._give(ColumnRole.SEED, self._holding(benchmarks_seeded))
        naming = self._holding(names_instances)
        if self._with(ColumnRole.SIZE, ColumnRole.INSTANCE) and not naming:
            counts = self._holding(whole_number)
            titled = [column for column in counts if matches(column.title, "instance_count")]
            self._give(ColumnRole.COUNT, titled)
        titled = self._titled("instance")
        # Under `Problem` there may also be the problem's name, or a running number.
        is_useful = titled and len(set(self._cells(titled[0]))) > 1
        is_useful = is_useful and not self._mostly(titled[0], whole_number)
        self._give(ColumnRole.INSTANCE, titled if is_useful or not naming else naming)
        self._find_jobs_and_machines()
        if not self._with(ColumnRole.SIZE, ColumnRole.SEED, ColumnRole.JOBS):
            self._give(ColumnRole.INSTANCE, self._open())
        elif not self._with(ColumnRole.SEED):
            self._give(ColumnRole.INSTANCE, list(filter(self._numbers_instances, self._open())))

    def _find_jobs_and_machines(self) -> None:
        instance = self._with(ColumnRole.INSTANCE)
        if self._with(ColumnRole.SIZE) or (
            instance and not self._mostly(instance[0], whole_number)
        ):
            return
        for jobs, machines in pairwise(self._open()):
            if matches(jobs.title, "stage_count") and matches(machines.title, "job_count"):
                jobs, machines = machines, jobs
            pairs = zip(*map(self._sample.column, (jobs.index, machines.index)), strict=True)
            sizes = [size for pair in pairs if (size := size_of(*pair))]
            if 2 * sum(map(is_benchmark_size, sizes)) >= len(sizes) > 0:
                jobs.role = ColumnRole.JOBS
                machines.role = ColumnRole.MACHINES
                return

    def _numbers_instances(self, column: ResultColumn) -> bool:
        """A column of 1, 2, 3 beside the sizes numbers the instances of each."""
        cells = self._cells(column)
        return len(cells) > 1 and cells[:3] == ["1", "2", "3"][: len(cells)] and column.index < 3

    def _names_statistics(self, column: ResultColumn) -> bool:
        named = {titles.statistic_named(text) for text in self._cells(column)} - {None}
        is_methods = column in self._titled("method")
        return len(named) > 1 and not is_methods and self._mostly(column, titles.statistic_named)

    def _find_by_titles(self) -> None:
        for role in ColumnRole.METHOD, ColumnRole.REPLICATE, ColumnRole.SHOP, ColumnRole.STATUS:
            self._give(role, self._titled(role))
        objectives = [
            column for column in self._titled("objective") if not self._has_numbers(column)
        ]
        self._give(ColumnRole.OBJECTIVE, objectives)

    def _holds_sequences(self, column: ResultColumn) -> bool:
        if column.title in self._methods:
            return False
        if titles.owner_of_sequences(column.title) is not None:
            return True
        is_titled = matches(column.title, "solution") and not self._has_numbers(column)
        return is_titled or self._mostly(column, looks_like_sequence)

    def _find_methods(self) -> None:
        """Finds a column of text that names a method of ours, or tells an instance's rows apart."""
        numeric = [column for column in self._open() if self._has_numbers(column)]
        if any(method_labelled(titles.method_in(column.title)) for column in numeric):
            return  # the methods are the titles
        identifying = self._with(ColumnRole.INSTANCE, ColumnRole.SEED, ColumnRole.SIZE)
        keys = list(
            zip(*(self._sample.column(column.index) for column in identifying), strict=True)
        )
        values = [column for column in numeric if not titles.is_no_method(column.title)]
        for column in (column for column in self._open() if column not in numeric):
            cells = self._sample.column(column.index)
            tells_apart = len(set(zip(keys, cells, strict=False))) > len(set(keys))
            is_single = len(values) <= 1 or bool(self._plain_values(values))
            if tells_apart or (is_single and any(map(method_labelled, set(cells)))):
                self._give(ColumnRole.METHOD, [column])

    def _find_statistics(self) -> None:
        """`Best` is the best run only beside a mean or a worst run. Alone, it is the best known."""
        groups: dict[str, list[tuple[ResultColumn, Statistic]]] = {}
        for column in [*self._open(), *self._with(ColumnRole.VALUE, ColumnRole.GAP)]:
            found = titles.statistic_in(column.title)
            if found and self._has_numbers(column) and not titles.is_best_known(found[0] or "-"):
                groups.setdefault(found[0].casefold(), []).append((column, found[1]))
        for group, members in groups.items():
            if len({statistic for _, statistic in members}) == len(members) > 1:
                for column, statistic in members:
                    column.group = group
                    column.statistic = statistic

    def _decide_on_numbers(self, column: ResultColumn) -> None:
        title = column.title
        if not self._has_numbers(column) and not matches(title, "value"):
            column.leave_out()
        elif title in self._methods or matches(title, "objective"):
            column.role = ColumnRole.VALUE
        elif not title and any(other.title for other in self._columns):
            column.leave_out("no title")
        elif column.statistic and not titles.is_measure(title):
            column.role = ColumnRole.VALUE
        elif titles.has_role(title):
            column.leave_out()
        elif not titles.is_no_method(title):
            is_percentage = self._mostly(column, lambda text: text.endswith("%"))
            column.role = ColumnRole.GAP if is_percentage else ColumnRole.VALUE
        elif titles.is_gap(title):
            column.role = ColumnRole.GAP
        elif titles.is_best_known(title):
            column.role = ColumnRole.BEST_KNOWN
        else:
            column.leave_out()

    def _find_best_run(self) -> None:
        """A `Best` beside other best-known values is the paper's own, if nothing else is."""
        known = self._with(ColumnRole.BEST_KNOWN)
        if len(known) < 2 or self._with(ColumnRole.VALUE):
            return
        for column in known:
            if matches(column.title, "best") and not column.is_said:
                column.role = ColumnRole.VALUE

    def _name_the_methods(self) -> None:
        values = self._with(ColumnRole.VALUE)
        plain = self._plain_values(values)
        is_long = bool(self._with(ColumnRole.METHOD))
        if is_long or self._names_no_method(plain, values):
            self._keep_values(plain, values)
            return
        for column in values:
            is_sure = column.title in self._methods
            column.method = column.title if is_sure else titles.method_in(column.title)
        for column in self._with(ColumnRole.GAP):
            column.method = titles.without_gap(column.title)

    def _plain_values(self, values: list[ResultColumn]) -> list[ResultColumn]:
        """Returns those with a title such as `value` or `Makespan`, which names no method."""
        found = titles.columns_titled("value", [column.title for column in values])
        named = [values[index] for index in found]
        return named or [column for column in values if matches(column.title, "objective")]

    def _names_no_method(self, plain: list[ResultColumn], values: list[ResultColumn]) -> bool:
        """A `Makespan` beside other numbers may also be what the methods are compared with."""
        if len(plain) != 1 or titles.method_in(plain[0].title) != plain[0].title:
            return False
        has_sequences = len(self._with(ColumnRole.SEQUENCE)) == 1
        return plain[0].title.lower() == "value" or plain == values or has_sequences

    def _keep_values(self, plain: list[ResultColumn], values: list[ResultColumn]) -> None:
        """Each row is one method's. Beside its values, other numbers are facts about its run."""
        known = self._with(ColumnRole.BEST_KNOWN)
        bests = [column for column in known if matches(column.title, "best")]
        if bests and not bests[0].is_said and self._with(ColumnRole.METHOD) and not plain:
            bests[0].role = ColumnRole.VALUE
            plain = bests[:1]
        for column in values:
            found = titles.statistic_in(column.title)
            if found and not found[0] and (plain or len(values) > 1):
                column.statistic = found[1]
        is_settled = plain or any(column.statistic for column in values)
        for column in values:
            if is_settled and not (column in plain or column.statistic or column.is_said):
                column.leave_out()

    def _assign_sequences(self) -> None:
        """One `Sequence` beside several methods may be of any of them. The audit tries it out."""
        values = [
            column
            for column in self._with(ColumnRole.VALUE)
            if column.statistic in (None, Statistic.BEST)
        ]
        unowned = []
        for sequences in self._with(ColumnRole.SEQUENCE):
            owner = (titles.owner_of_sequences(sequences.title) or "").casefold()
            owners = [other for other in values if owner in (other.method.casefold(), other.group)]
            if owner and owners:
                owners[0].sequences = sequences
            else:
                unowned.append(sequences)
        lacking = [column for column in values if column.sequences is None]
        if len(unowned) == len(lacking):
            for column, sequences in zip(lacking, unowned, strict=True):
                column.sequences = sequences
