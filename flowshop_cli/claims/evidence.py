"""Revising the roles of a table's columns by what their numbers could be.

A false accusation is an audit's worst failure. So a column counts as a method's values only if its
numbers lie near the instances' bounds.
"""

from collections.abc import Iterator
from contextlib import suppress

from flowshop_cli.claims import titles
from flowshop_cli.claims.cases import Case, Cases
from flowshop_cli.claims.cells import Rounded, number_in
from flowshop_cli.claims.columns import ColumnRole, ResultColumn
from flowshop_cli.claims.method_names import method_labelled
from flowshop_cli.claims.rows import ResultRow, Skipped
from flowshop_cli.claims.tables import ResultTable
from flowshop_cli.claims.values import score_sequence
from flowshop_cli.model.errors import InputError
from flowshop_cli.model.problem import Problem
from flowshop_cli.vocabulary import matches, mentions

_SAMPLE = 40  # rows
_FAR_BELOW = 0.75  # of the lower bound, which no slip of a method comes near
_FAR_BELOW_BEST = 0.2  # of the best known, for objectives whose bounds are weak
_FEWEST_ROWS = 3  # that tell another kind of number from a few wrong values
_GAPS = -50, 200


def revise_roles(table: ResultTable, cases: Cases, is_mark_stated: bool) -> None:
    _take_objectives_from_titles(table, cases)
    _take_method_from_sheet(table)
    _leave_out_rows_of_bounds(table)
    reviser = _Reviser(table, cases)
    if not is_mark_stated:
        for column in table.with_role(ColumnRole.VALUE, ColumnRole.GAP, ColumnRole.BEST_KNOWN):
            reviser.settle_mark(column)
    small = _leave_out_other_numbers(table, reviser)
    if not table.with_role(ColumnRole.VALUE):
        gaps = [column for column in small if reviser.may_be_gaps(column)]
        # Small whole numbers alone are more likely counts.
        are_counts = not any(map(reviser.has_decimals, gaps)) and not mentions(table.caption, "gap")
        _find_other_claims(table, [] if are_counts else gaps)
    if table.with_role(ColumnRole.VALUE):
        for column in table.with_role(ColumnRole.GAP):
            if not column.is_said:
                column.leave_out("gaps beside values")
    reviser.assign_sequences()


def _leave_out_other_numbers(table: ResultTable, reviser: "_Reviser") -> list[ResultColumn]:
    """Returns those of the supposed values that were left out for being far too small."""
    small = []
    for column in table.with_role(ColumnRole.VALUE, ColumnRole.BEST_KNOWN):
        is_value = column.role == ColumnRole.VALUE
        if column.is_said:
            continue
        if reviser.is_far_below(column):
            column.leave_out("far below the bounds")
            if is_value:
                small.append(column)
        elif is_value and reviser.holds_lower_bounds(column):
            column.leave_out("lower bounds")
        elif is_value and (why := reviser.why_no_method(column)):
            column.leave_out(why)
    return small


def _take_objectives_from_titles(table: ResultTable, cases: Cases) -> None:
    """The user's --objective comes before a title, unless the titles name several objectives."""
    columns = table.with_role(ColumnRole.VALUE, ColumnRole.GAP)
    captioned = titles.only_objective_in(table.caption)
    named = {column: titles.objective_in(column.title) or captioned for column in columns}
    if cases.default.objective == "makespan" or len(set(named.values()) - {""}) > 1:
        for column, objective in named.items():
            column.objective = objective


def _take_method_from_sheet(table: ResultTable) -> None:
    """A workbook may have a sheet for each method."""
    is_sheet = table.body.origin.lettered and f"sheet '{table.caption}'" in table.body.origin.source
    if (
        is_sheet
        and not table.with_role(ColumnRole.METHOD)
        and not titles.objective_in(table.caption)
    ):
        for column in table.with_role(ColumnRole.VALUE):
            column.method = column.method or table.caption


def _leave_out_rows_of_bounds(table: ResultTable) -> None:
    """A long table may list a lower bound among its methods."""
    rows = table.rows
    table.rows = []
    for row in rows:
        if matches(row.method.partition(" ")[0], "lower_bound"):
            table.skipped.append(Skipped(table.body.place(row.position), "a lower bound", False))
        else:
            table.rows.append(row)


def _find_other_claims(table: ResultTable, small: list[ResultColumn]) -> None:
    """A table without methods' values has gaps, or else it claims its best-known values."""
    has_sequences = bool(table.with_role(ColumnRole.SEQUENCE))
    bounds = [column for column in table.with_role(ColumnRole.BEST_KNOWN) if not column.is_said]
    has_gaps = small or table.with_role(ColumnRole.GAP)
    if bounds and (has_sequences or not has_gaps):
        for column in bounds:
            column.role = ColumnRole.VALUE
            column.method = "" if table.with_role(ColumnRole.METHOD) else column.title
    elif not titles.is_measure(table.caption) or mentions(table.caption, "gap"):
        is_titled = any(not column.statistic for column in table.with_role(ColumnRole.GAP))
        for column in [] if is_titled else small:
            column.role = ColumnRole.GAP
            column.remark = ""
            column.is_guessed = not mentions(table.caption, "gap")


class _Reviser:
    """Compares some rows of a table with what is known of their instances."""

    def __init__(self, table: ResultTable, cases: Cases) -> None:
        self._table = table
        self._cases = cases
        rows = [row for row in table.rows if not row.has_failed]
        self._rows = rows[:: len(rows) // _SAMPLE + 1]

    def settle_mark(self, column: ResultColumn) -> None:
        """Reads 1,278 as a whole number where that fits the bounds, and else as a decimal."""
        body = self._table.body
        numbers = (number_in(body, row.position, column.index) for row in self._table.rows)
        mark = next((number.mark for number in numbers if number and number.doubtful), None)
        if mark is None:
            return
        usual = column.mark
        column.mark = "point" if mark == "comma" else "comma"
        sample = list(self._sample(column))
        fits = sample and all(_is_near(printed, case) for _, case, printed in sample)
        if column.role == ColumnRole.GAP or not fits:
            column.mark = usual or mark
        elif column.mark != usual:
            column.remark = f"with a {mark} between thousands"

    def is_far_below(self, column: ResultColumn) -> bool:
        """One such number among others is a misprint. A third of them are something else."""
        if any(row.is_mean for row in self._rows) and self.may_be_gaps(column):
            return True
        are_far = [_is_far_below(printed, case) for _, case, printed in self._sample(column)]
        if sum(are_far) == 1:
            return len(are_far) == 1
        return 3 * sum(are_far) >= len(are_far) > 0

    def may_be_gaps(self, column: ResultColumn) -> bool:
        numbers = [printed for row in self._rows if (printed := self._number(row, column))]
        return 2 * sum(_GAPS[0] < value < _GAPS[1] for value, _ in numbers) > len(numbers)

    def has_decimals(self, column: ResultColumn) -> bool:
        numbers = (self._number(row, column) for row in self._rows)
        return any(printed and printed.decimals > 0 for printed in numbers)

    def why_no_method(self, column: ResultColumn) -> str:
        """Looks at a column whose title does not say that it has values. Returns a reason or ''."""
        is_titled = not column.method or column.statistic or method_labelled(column.method)
        if is_titled or column.sequences or mentions(column.title, "result"):
            return ""
        sample = {case: printed for _, case, printed in self._sample(column)}
        if len(sample) < _FEWEST_ROWS:
            return ""
        if len(set(sample.values())) == 1:
            return "the same on every row"
        simplest = {case: min(self._lower_bounds(case), default=0) for case in sample}
        if all(printed.is_below(simplest[case]) for case, printed in sample.items()):
            return "below even the simplest lower bound on every row"
        return ""

    def holds_lower_bounds(self, column: ResultColumn) -> bool:
        """Recognises a published table of lower bounds, or the simple bound, under any title."""
        below = []
        for _, case, printed in self._sample(column):
            if case.known and printed.is_below(case.known.upper):
                below.append(printed.value in self._lower_bounds(case))
        return 2 * sum(below) > len(below) > 0 and column.sequences is None

    def assign_sequences(self) -> None:
        """Gives each column of sequences to the values that it reproduces, if there are any."""
        columns = self._table.with_role(ColumnRole.VALUE, ColumnRole.BEST_KNOWN)
        values = self._table.with_role(ColumnRole.VALUE)
        for sequences in self._table.with_role(ColumnRole.SEQUENCE):
            owners = [column for column in columns if column.sequences is sequences]
            if titles.owner_of_sequences(sequences.title) and owners:
                continue
            free = owners + [column for column in columns if column.sequences is None]
            hits = {column: self._reproduced(column, sequences) for column in free}
            if any(hits.values()):
                for column in owners:
                    column.sequences = None
                max(free, key=hits.__getitem__).sequences = sequences
            elif len(values) == 1 and values[0].sequences is None:
                values[0].sequences = sequences
        for sequences in self._table.with_role(ColumnRole.SEQUENCE):
            if not any(column.sequences is sequences for column in values):
                sequences.leave_out("sequences, but of no one method. Title them 'NAME sequence'")

    def _reproduced(self, column: ResultColumn, sequences: ResultColumn) -> int:
        hits = 0
        for row, case, printed in self._sample(column):
            with suppress(InputError):
                text = self._table.body.text(row.position, sequences.index)
                value = score_sequence(text, case, self._cases)
                hits += value is not None and printed.equals(value)
        return hits

    def _lower_bounds(self, case: Case) -> list[float]:
        bounds: list[float] = list(case.older_bounds("lower").values())
        if case.known and case.known.lower:
            bounds.append(case.known.lower)
        if case.is_installed:
            instance = self._cases.instance(case)
            bounds.append(
                case.objective.value(Problem(instance, case.objective).lower_bound, instance)
            )
        return bounds

    def _number(self, row: ResultRow, column: ResultColumn) -> Rounded | None:
        try:
            return self._table.number(row, column)
        except ValueError:
            return None

    def _sample(self, column: ResultColumn) -> Iterator[tuple[ResultRow, Case, Rounded]]:
        for row in self._rows:
            printed = self._number(row, column)
            if printed and not row.is_mean:
                with suppress(InputError):  # the row is left out when it is judged
                    problem = self._cases.problem(row.shop, row.objective or column.objective)
                    yield row, self._cases.case(self._cases.source(row), problem), printed


def _is_near(printed: Rounded, case: Case) -> bool:
    is_far_above = case.known is not None and printed.value > 2 * case.known.upper
    return not (is_far_above or _is_far_below(printed, case))


def _is_far_below(printed: Rounded, case: Case) -> bool:
    if case.bound and printed.value < _FAR_BELOW * case.bound.value:
        return True
    return case.known is not None and printed.value < _FAR_BELOW_BEST * case.known.upper
