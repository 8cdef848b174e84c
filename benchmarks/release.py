"""The working tree against an earlier commit, side by side.

As one of the benchmarks, it compares with the first release. For any other commit, run
`python -m benchmarks.release COMMIT [PART]...`.
"""

import argparse
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from benchmarks import insertion, quality
from benchmarks.measure import (
    Measurement,
    UnavailableError,
    gap,
    load,
    print_header,
    print_row,
    repeats_for,
    run_command,
    side_by_side,
)
from benchmarks.versions import FIRST_RELEASE, ROOT, Version, running, source_of

NOISE = 1.03  # the highest ratio of times that counts as no slower
GAP_NOISE = 0.03  # likewise for the difference of mean gaps, in percentage points
FIRST_SOLVE_AGAINST_FIRST_RELEASE = 0.6
ROUNDS = 25
FIRST_SOLVE_ROUNDS = 3


class Work(NamedTuple):
    """A search of about a tenth of a second, whose result is the same in both versions."""

    name: str
    method: str
    objective: str
    iterations: int


GREEDY = (
    Work("ta021", "ig", "makespan", 10_000),
    Work("ta051", "ig", "makespan", 3000),
    Work("ta111", "ig", "makespan", 100),
    Work("ta081", "ig", "flowtime", 30),
)
OTHER_SEARCHES = (
    Work("ta081", "beam", "makespan", 500),
    Work("ta021", "bnb", "makespan", 30_000),
    Work("ta081", "beam", "flowtime", 500),
    Work("ta051", "rkga-topsis", "makespan", 500),
)


class Comparison(NamedTuple):
    """Two versions that take turns, so that the machine's noise falls on both alike."""

    now: Version
    then: Version
    title: str  # of the earlier one

    def first_solve(self, most: float = NOISE) -> Iterator[Measurement]:
        """Times the command with an empty cache, so that it compiles."""
        now = partial(_first_solve, self.now.source)
        then = partial(_first_solve, self.then.source)
        yield self._times(
            "the first solve ta051 --time-limit 1", now, then, FIRST_SOLVE_ROUNDS, most
        )

    def insertion(self) -> Iterator[Measurement]:
        for jobs, machines in insertion.SIZES:
            arguments = {"jobs": jobs, "machines": machines, "repeats": repeats_for(jobs, machines)}
            yield self._same_work(f"descent by insertion, {jobs}x{machines}", "descend", arguments)

    def greedy(self) -> Iterator[Measurement]:
        return self._searches(GREEDY)

    def other_searches(self) -> Iterator[Measurement]:
        return self._searches(OTHER_SEARCHES)

    def quality(self) -> Iterator[Measurement]:
        """Compares the makespans that `auto` reaches in equal time."""
        gaps_now = []
        gaps_then = []
        for instance in [load(name) for name in quality.RECORDED]:
            arguments = {"name": instance.name, "method": "auto", "time_limit": quality.SECONDS}
            now = []
            then = []
            for seed in quality.SEEDS:
                now.append(self.now.call("solve", **arguments, seed=seed)["value"])
                then.append(self.then.call("solve", **arguments, seed=seed)["value"])
            gaps_now.append(gap(instance, fmean(now)))
            gaps_then.append(gap(instance, fmean(then)))
            yield Measurement(
                f"Makespan in {quality.SECONDS} s against {self.title}, {instance.name}",
                f"{fmean(now):.1f} against {fmean(then):.1f}",
            )
        yield Measurement(
            f"Mean gap on the ten against {self.title}",
            f"{fmean(gaps_now):.3f}% against {fmean(gaps_then):.3f}%",
            f"at most {GAP_NOISE} points more",
            fmean(gaps_now) <= fmean(gaps_then) + GAP_NOISE,
        )

    def _searches(self, works: Iterable[Work]) -> Iterator[Measurement]:
        for work in works:
            what = f"{work.method}, {work.name}, {work.objective}"
            yield self._same_work(what, "solve", work._asdict())

    def _same_work(self, what: str, function: str, arguments: Mapping[str, object]) -> Measurement:
        now = partial(self.now.call, function, **arguments)
        then = partial(self.then.call, function, **arguments)
        # These first calls also compile.
        if now() != then():
            raise RuntimeError(f"the two versions disagree on {what}")
        return self._times(what, now, then, ROUNDS, NOISE)

    def _times(
        self,
        what: str,
        now: Callable[[], object],
        then: Callable[[], object],
        rounds: int,
        most: float,
    ) -> Measurement:
        seconds_now, seconds_then, ratio = side_by_side(now, then, rounds)
        return Measurement(
            f"Time against {self.title}: {what}",
            f"{ratio:.2f} times ({seconds_now:.3g} against {seconds_then:.3g} s)",
            f"at most {most}",
            ratio <= most,
        )


PARTS: dict[str, Callable[[Comparison], Iterator[Measurement]]] = {
    "first-solve": Comparison.first_solve,
    "insertion": Comparison.insertion,
    "greedy": Comparison.greedy,
    "other-searches": Comparison.other_searches,
    "quality": Comparison.quality,
}


@contextmanager
def comparison_with(commit: str, title: str) -> Iterator[Comparison]:
    with source_of(commit) as source, running(ROOT) as now, running(source) as then:
        yield Comparison(now, then, title)


def measure() -> Iterator[Measurement]:
    with comparison_with(FIRST_RELEASE, "the first release") as comparison:
        yield from comparison.first_solve(FIRST_SOLVE_AGAINST_FIRST_RELEASE)
        yield from comparison.greedy()
        yield from comparison.other_searches()


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.release")
    parser.add_argument("commit", metavar="COMMIT", help="the commit to compare with")
    parser.add_argument(
        "parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)}. All by default"
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"unknown part: {', '.join(unknown)}")
    print_header()
    missed = False
    try:
        with comparison_with(arguments.commit, arguments.commit) as comparison:
            for part in arguments.parts or PARTS:
                for measurement in PARTS[part](comparison):
                    print_row(measurement)
                    missed |= measurement.is_missed
    except UnavailableError as reason:
        parser.error(str(reason))
    return int(missed)


def _first_solve(source: Path) -> None:
    with tempfile.TemporaryDirectory() as cache:
        command = sys.executable, "-m", "flowshop_cli", "solve", "ta051", "--time-limit", "1"
        run_command(*command, cache=cache, source=source)


if __name__ == "__main__":
    sys.exit(main())
