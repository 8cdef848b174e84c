"""What a reader must know before trusting a comparison."""

from collections import Counter
from functools import lru_cache

from flowshop_cli.catalog.best_known import BestKnown, is_doubtful, is_impossible, published
from flowshop_cli.catalog.index import entry_of
from flowshop_cli.experiment.related import related_warning
from flowshop_cli.report.study.scores import Scores
from flowshop_cli.wording import plural, some


def about_sample(scores: Scores) -> list[str]:
    return list(filter(None, [related_warning(scores.design.related, scores.instances)]))


def about_bounds(scores: Scores) -> list[str]:
    """Doubts about the built-in values, or how those of a bounds file stand to them."""
    if scores.design.bounds_file is None:
        doubtful = [name for name, known in scores.best_known.items() if is_doubtful(known)]
        return [f"Doubtful values, which `instances show` explains: {some(doubtful)}."] * bool(
            doubtful
        )
    errors, differences = [], Counter[str]()
    for name, upper, built_in in _beside_built_in(scores):
        if is_impossible(upper, built_in):
            errors.append(f"{name} ({upper} < {built_in.lower})")
        elif upper != built_in.upper:
            differences["above" if upper > built_in.upper else "below"] += 1
    sides = ", ".join(f"{count} {side}" for side, count in sorted(differences.items()))
    notes = [f"Values that differ from the built-in ones: {sides}."] * bool(sides)
    if errors:
        notes.append(f"Error in the data, below a published lower bound: {some(errors)}.")
    return notes


def about_methods(scores: Scores) -> list[str]:
    """Those that were not run here."""
    by_file: dict[str, list[str]] = {}
    for one in (one for one in scores.algorithms if one.values is not None):
        by_file.setdefault(one.method, []).append(one.label)
    notes = [
        f"Not run here, but taken from {file}: {', '.join(labels)}. Their hardware and budgets may"
        " differ."
        for file, labels in by_file.items()
    ]
    absent = [one for one in scores.design.algorithms if one.label not in scores.labels]
    if left_out := [one.label for one in absent if one.values is None]:
        notes.append(f"Left out, for it cannot take this problem: {', '.join(left_out)}.")
    return notes


@lru_cache(maxsize=16)
def about_runs(scores: Scores) -> list[str]:
    """Where the methods did not compete on equal terms."""
    notes = [
        f"{label} {overrun}, so its results are not comparable"
        + ", and never in bold" * (not all(scores.may_win))
        + "."
        for label, overrun in scores.overruns.items()
    ]
    settings = dict.fromkeys(
        (
            planned.algorithm.label,
            bool(planned.algorithm.budget.seconds(planned.instance)),
            record.provenance,
        )
        for planned, record in scores.successes
    )
    processors, digests = set(), dict[tuple[str, str], str]()
    for label, timed, provenance in settings:
        notes += [f"{label} {caution}." for caution in provenance.cautions]
        for piece, digest in provenance.imports.items():
            if digests.setdefault((label, piece), digest) != digest:
                notes.append(f"{label} ran with more than one version of {piece}.")
        processors |= {provenance.facts.get("cpu")} if timed else set()
    if len(processors) > 1:
        kinds = plural(len(processors), "kind")
        notes.append(f"The time budgets ran on {kinds} of CPU, which need not be equally fast.")
    return list(dict.fromkeys(notes))


def _beside_built_in(scores: Scores) -> list[tuple[str, float, BestKnown]]:
    found = []
    for instance in scores.design.instances:
        given, entry = scores.best_known.get(instance.name), entry_of(instance.fingerprint)
        if given and entry and (built_in := published(entry.name, scores.problem)):
            found.append((instance.name, given.upper, built_in))
    return found
