"""Recomputing each printed number, and judging it without a look at the recorded verdict."""

from collections.abc import Iterable, Iterator
from functools import cache
from statistics import fmean
from typing import Literal, NamedTuple

from flowshop_cli.catalog.index import entries
from flowshop_cli.catalog.load import Loader, NotInstalledError
from flowshop_cli.claims.baseline import Baseline, is_randomised
from flowshop_cli.claims.cells import Rounded
from flowshop_cli.methods.registry import method_named
from flowshop_cli.methods.running.runner import solve
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.numbers import Number
from flowshop_cli.papers.published import Printed
from flowshop_cli.papers.reasons import reason_for

Verdict = Literal["match", "tie-order", "differs", "random", "skipped"]

# Percent by which a randomised method may average above its printed values.
RANDOM_TOLERANCE = 1.0


class Finding(NamedTuple):
    printed: Printed
    value: Number | None
    verdict: Verdict
    reason: str = ""

    def as_json(self) -> dict[str, object]:
        keys = "paper", "table", "instance", "method", "params"
        return {key: getattr(self.printed, key) for key in keys} | {
            "printed": self.printed.value,
            "value": self.value,
            "verdict": self.verdict,
            "reason": self.reason or None,
        }


def audit(numbers: Iterable[Printed]) -> Iterator[Finding]:
    loader = Loader()

    @cache
    def installed(name: str) -> Instance | None:
        try:
            return loader.benchmark(entries()[name])
        except NotInstalledError:
            return None

    for printed in numbers:
        instance = installed(printed.instance)
        yield _judge(printed, instance) if instance else Finding(printed, None, "skipped")


def random_excess(findings: Iterable[Finding]) -> float | None:
    """The mean percentage by which the randomised runs end above their printed values."""
    excesses = [
        100 * (value / printed.value - 1)
        for printed, value, verdict, _ in findings
        if verdict == "random" and value is not None
    ]
    return fmean(excesses) if excesses else None


def departures(findings: list[Finding]) -> Iterator[str]:
    """Where this installation disagrees with the record, which should be nowhere."""
    for printed, value, verdict, _ in findings:
        recorded = printed.recorded_value or value, printed.recorded_verdict
        if verdict != "skipped" and (value, verdict) != recorded:
            yield (
                f"{printed.paper}, {printed.table}, {printed.method} on {printed.instance}:"
                f" {value} ({verdict}) here, but {recorded[0]} ({recorded[1]}) on record"
            )
    excess = random_excess(findings)
    if excess is not None and excess > RANDOM_TOLERANCE:
        yield (
            f"the randomised runs average {excess:.2f}% above their printed values, and"
            f" {RANDOM_TOLERANCE:g}% is allowed"
        )


def _judge(printed: Printed, instance: Instance) -> Finding:
    if is_randomised(method_named(printed.method)):
        value = solve(instance, printed.method, params=printed.params).value
        return Finding(printed, value, "random")
    baseline = Baseline(printed.method, printed.params)
    value, verdict, reason = baseline.compare(Rounded(printed.value), instance)
    if verdict == "differs":
        reason = reason_for(printed, instance)
    return Finding(printed, value, verdict, reason)
