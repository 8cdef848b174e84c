"""The audit of a file's tables of results: a verdict on each number, and an account of the rest."""

import copy
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from flowshop_cli.catalog.best_known import published
from flowshop_cli.catalog.index import Entry
from flowshop_cli.claims import titles
from flowshop_cli.claims.blocks import Block, blocks_in
from flowshop_cli.claims.cases import Case, Cases
from flowshop_cli.claims.cells import Rounded
from flowshop_cli.claims.columns import USER_ROLES, ColumnRole, ResultColumn
from flowshop_cli.claims.consistency import (
    notes_on_order,
    with_gaps_checked,
    with_statistics_checked,
)
from flowshop_cli.claims.evidence import revise_roles
from flowshop_cli.claims.findings import Finding
from flowshop_cli.claims.gaps import Gap, judge_gap
from flowshop_cli.claims.instance_names import is_numbered_by_size, members_of_size
from flowshop_cli.claims.method_names import baseline_named
from flowshop_cli.claims.rows import ResultRow, Skipped
from flowshop_cli.claims.tables import ResultTable
from flowshop_cli.claims.titles import Statistic
from flowshop_cli.claims.values import judge_value
from flowshop_cli.claims.verdicts import Judgement, joined
from flowshop_cli.formats.options import Mark, place_key
from flowshop_cli.model.errors import InputError, unknown
from flowshop_cli.model.numbers import Number
from flowshop_cli.model.problem import ProblemKey
from flowshop_cli.model.shop import all_shops
from flowshop_cli.wording import quote, some

_SETS_BY_SIZE = "taillard", "vrf", "vrm"
_OTHER_OBJECTIVES = "makespan", "flowtime", "tardiness", "weighted-tardiness"
_EXTREMES = Statistic.BEST, Statistic.WORST
_TRIED_CLAIMS = 3  # under each other problem


class Audit:
    """Reads a file and judges it. `treat` has the user's roles for columns, by title or place."""

    def __init__(
        self, path: Path, default: ProblemKey, treat: Mapping[str, str], decimal: Mark | None
    ) -> None:
        said = {place_key(title): _role(role) for title, role in treat.items()}
        blocks, self.unread = blocks_in(path)
        blocks = self._without_tables_of_times(blocks)
        self.tables = [ResultTable(block, said, decimal) for block in blocks]
        _check_all_used(treat, self.tables, path)
        self.notes: list[str] = []
        self.failed_runs = 0
        self._cases = Cases(path.parent, default)
        self.findings: list[Finding] = []
        for index, block in enumerate(blocks):
            if not any(is_numbered_by_size(row.instance) for row in self.tables[index].rows):
                continue
            from_zero = ResultTable(block, said, decimal, from_zero=True)
            if self._fits_better(from_zero, self.tables[index]):
                self.tables[index] = from_zero
                self.notes.append("Its baselines fit only if each size's instances count from 0.")
        for table in self.tables:
            revise_roles(table, self._cases, is_mark_stated=decimal is not None)
            self.findings += self._judged(table)
            self.notes += [*self._notes_on_best_known(table), *notes_on_order(table)]

    def _without_tables_of_times(self, blocks: list[Block]) -> list[Block]:
        """A paper's table of running times has the shape of its table of values."""
        timed = [block for block in blocks if titles.is_about_times(block.caption)]
        if len(timed) == len(blocks):
            return blocks
        self.unread += [f"the table {quote(block.caption)}" for block in timed]
        return [block for block in blocks if not titles.is_about_times(block.caption)]

    def _fits_better(self, table: ResultTable, other: ResultTable) -> bool:
        """Returns whether our baselines give most of a table's values, and fewer of the other's."""
        if [row.benchmarks for row in table.rows] == [row.benchmarks for row in other.rows]:
            return False
        hits = []
        for candidate in table, other:
            values = self._unjudged(copy.deepcopy(candidate))  # judging adds to what it has skipped
            tried = [self._judge(finding).judgement.is_reproduced for finding in values]
            hits.append(tried.count(True) - tried.count(False))
        return hits[0] > max(hits[1], 0)

    def _judged(self, table: ResultTable) -> list[Finding]:
        findings = list(self._unjudged(table))
        # Going by instance loads each once.
        for index in sorted(range(len(findings)), key=lambda at: findings[at].claim.instance):
            findings[index] = self._judge(findings[index])
        findings = with_gaps_checked(with_statistics_checked(findings), table)
        findings = self._with_other_problems_tried(findings)
        findings = _with_namesakes_excused(self._with_set_confirmed(findings))
        return self._without_guesses_that_failed(findings)

    def _unjudged(self, table: ResultTable) -> Iterator[Finding]:
        claims = list(table.claims())
        gaps = defaultdict(list)
        for row, column, claim in claims:
            if column.role == ColumnRole.GAP:
                gaps[row.instance].append(claim.value)
        is_to_best_found = len(gaps) > 1 and all(0 in values for values in gaps.values())
        for row, column, claim in claims:
            if claim.value is None:
                self.failed_runs += 1
                continue
            try:
                problem = self._cases.problem(claim.shop, claim.objective)
                members = self._members(table, row, column, problem)
            except InputError as error:
                table.skipped.append(Skipped(table.body.place(row.position), str(error), True))
                continue
            gap = None
            if column.role == ColumnRole.GAP:
                printed = Rounded(claim.value, claim.decimals)
                is_extreme = row.is_mean and (column.statistic or row.statistic) in _EXTREMES
                gap = Gap(printed, table.best_known(row), is_to_best_found, is_extreme)
            yield Finding(claim, row, column, problem, members, gap)

    def _members(
        self, table: ResultTable, row: ResultRow, column: ResultColumn, problem: ProblemKey
    ) -> list[Case]:
        if not row.is_mean:
            return [self._cases.case(self._cases.source(row), problem)]
        if column.role == ColumnRole.VALUE:
            raise InputError(
                f"{quote(row.instance)} is not one instance. Give each value with its instance's"
                " name, such as ta001, or give mean gaps."
            )
        entries = row.benchmarks or self._listed(row) or _by_size(table, row, problem)
        return [self._cases.case(entry, problem) for entry in entries]

    def _listed(self, row: ResultRow) -> list[Entry]:
        """Returns the file's instances of a row's size, if they are as many as the row says."""
        named = (other.benchmarks for table in self.tables for other in table.rows)
        entries = dict.fromkeys(benchmarks[0] for benchmarks in named if len(benchmarks) == 1)
        listed = [entry for entry in entries if (entry.jobs, entry.machines) == row.size]
        return listed if len(listed) == row.instance_count else []

    def _judge(self, finding: Finding) -> Finding:
        claim = finding.claim
        baseline = baseline_named(claim.method)
        if not finding.members:
            caution = "not checked: the table does not say which instances the mean is over"
            return finding.revised(Judgement("plausible", caution, caution=caution))
        if finding.gap:
            return finding.revised(judge_gap(finding.gap, baseline, finding.members, self._cases))
        [case] = finding.members
        judgement = judge_value(finding.printed, claim.sequence, baseline, case, self._cases)
        return finding.revised(judgement)

    def _with_other_problems_tried(self, findings: list[Finding]) -> list[Finding]:
        """Says so if a method's numbers, which we mostly fail to reproduce, fit another problem."""
        by_method = defaultdict(list)
        for index, finding in enumerate(findings):
            if finding.judgement.is_reproduced is not None:
                by_method[finding.column, finding.claim.method, finding.problem].append(index)
        for (column, method, problem), indices in by_method.items():
            missed = [index for index in indices if not findings[index].judgement.is_reproduced]
            if 2 * len(missed) <= len(indices):
                continue
            other = self._fitting_problem([findings[index] for index in missed])
            if other is None:
                continue
            options = _options_for(other, problem)
            whose = quote(method) if method else column.shown
            self.notes.append(f"The numbers of {whose} fit {options}. Audit the table with that.")
            for index in missed:
                judgement = findings[index].judgement
                reason = joined(judgement.reason, f"it may be of {options}")
                findings[index] = findings[index].revised(judgement._replace(reason=reason))
        return findings

    def _fitting_problem(self, missed: list[Finding]) -> ProblemKey | None:
        tried = sorted(missed, key=lambda finding: finding.members[0].jobs)[:_TRIED_CLAIMS]
        stated = tried[0].problem
        for objective in dict.fromkeys([stated.objective, *_OTHER_OBJECTIVES]):
            for problem in (ProblemKey(shop, objective) for shop in all_shops()):
                if problem != stated and self._mostly_fit(tried, problem):
                    return problem
        return None

    def _mostly_fit(self, findings: list[Finding], problem: ProblemKey) -> bool:
        fitting = 0
        for finding in findings:
            with suppress(InputError):  # the instance may lack what the problem needs
                members = [self._cases.case(case.source, problem) for case in finding.members]
                judgement = self._judge(replace(finding, members=members)).judgement
                is_only_near = finding.gap and judgement.verdict == "plausible"
                fitting += bool(judgement.is_reproduced and not is_only_near)
        return 2 * fitting > len(findings)

    def _with_set_confirmed(self, findings: list[Finding]) -> list[Finding]:
        """Other instances have these sizes too. Only baselines that fit confirm our choice."""
        guessed = [
            index
            for index, finding in enumerate(findings)
            if finding.members and finding.row.size and not self._listed(finding.row)
        ]
        if not guessed:
            return findings
        entry = findings[guessed[0]].members[0].entry
        assert entry is not None
        choice = f"The sizes were taken for those of the set {entry.family}"
        tried = [findings[index].judgement.is_reproduced for index in guessed]
        if tried.count(True) >= max(tried.count(False), 1):
            self.notes.append(f"{choice}, which its baselines fit.")
            return findings
        self.notes.append(f"{choice}. That is a guess, for no baseline confirms it.")
        for index in guessed:
            if findings[index].judgement.verdict in ("impossible", "differs"):
                caution = f"at fault only if the instances are of the set {entry.family}"
                findings[index] = findings[index].excused(caution)
        return findings

    def _without_guesses_that_failed(self, findings: list[Finding]) -> list[Finding]:
        """Small numbers may be times or differences. They are no gaps if most would be at fault."""
        by_column = defaultdict(list)
        for finding in findings:
            if finding.column.is_guessed:
                by_column[finding.column].append(finding)
        has_fitting_baseline = any(finding.judgement.is_reproduced for finding in findings)
        for column, own in by_column.items():
            if 2 * sum(finding.is_fault for finding in own) <= max(len(own), 2):
                continue
            if not has_fitting_baseline and any(finding.judgement.value for finding in own):
                for other in by_column:
                    other.leave_out("far below the bounds, and its baselines do not fit as gaps")
                break
            if not has_fitting_baseline:
                column.leave_out("far below the bounds, and unlike gaps")
        return [finding for finding in findings if finding.column.role != ColumnRole.IGNORE]

    def _notes_on_best_known(self, table: ResultTable) -> Iterator[str]:
        differences: dict[str, None] = {}
        for row in table.rows:
            stated = table.best_known(row)
            if stated is None or row.is_mean:
                continue
            with suppress(InputError):
                problem = self._cases.problem(row.shop, row.objective)
                case = self._cases.case(self._cases.source(row), problem)
                if case.known and case.known.upper != stated:
                    differences[_difference(case, stated)] = None
        if differences:
            yield f"Its best-known values differ from ours: {some(list(differences))}."


def _role(word: str) -> ColumnRole:
    spelled = word.strip().lower().replace("_", "-")
    if spelled not in USER_ROLES:
        raise unknown("role", word, USER_ROLES)
    return ColumnRole(spelled)


def _check_all_used(treat: Mapping[str, str], tables: list[ResultTable], path: Path) -> None:
    columns = [column for table in tables for column in table.columns]
    keys = {key for column in columns for key in (column.key, place_key(column.title))}
    for title in treat:
        if place_key(title) not in keys:
            choices = dict.fromkeys(column.title or column.key for column in columns)
            raise unknown(f"column of {path}", title, choices)


def _by_size(table: ResultTable, row: ResultRow, problem: ProblemKey) -> list[Entry]:
    """Takes the benchmark set that has most of the table's sizes, and values for the problem."""
    assert row.size is not None
    sizes = [other.size for other in table.rows if other.size and other.method == row.method]
    if sizes.count(row.size) > 1 or "best found" in table.caption:
        return []

    def sizes_in(name: str) -> int:
        firsts = [entry for size in sizes for entry in members_of_size(name, size)[:1]]
        return sum(published(entry.name, problem) is not None for entry in firsts)

    members = members_of_size(max(_SETS_BY_SIZE, key=sizes_in), row.size)
    return members if row.instance_count in (None, len(members)) else []


def _with_namesakes_excused(findings: list[Finding]) -> list[Finding]:
    """Papers use short names such as FF and LPT for other rules than ours, too."""
    by_method = defaultdict(list)
    for finding in findings:
        if finding.row.is_mean and finding.judgement.value is not None:
            by_method[finding.claim.method].append(not finding.judgement.is_reproduced)
    namesakes = {
        method for method, differ in by_method.items() if 2 * sum(differ) > max(len(differ), 6)
    }
    caution = "most of its means are far from ours, so it may be another method of that name"
    return [
        finding.excused(caution)
        if finding.claim.method in namesakes and finding.judgement.verdict == "differs"
        else finding
        for finding in findings
    ]


def _options_for(problem: ProblemKey, instead_of: ProblemKey) -> str:
    options = []
    if problem.shop != instead_of.shop:
        options.append(f"--shop {problem.shop}")
    if problem.objective != instead_of.objective:
        options.append(f"--objective {problem.objective}")
    return " ".join(options)


def _difference(case: Case, stated: Number) -> str:
    assert case.known is not None
    what = "optimum" if case.known.optimal else "best known"
    age = "the older value " if stated in case.older_bounds("upper").values() else ""
    return f"{case.name}'s {what} is {case.known.upper} (it has {age}{stated})"
