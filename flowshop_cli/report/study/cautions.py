"""What a reader must know before trusting a comparison."""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache

from flowshop_cli.catalog.best_known import is_doubtful, is_impossible, published
from flowshop_cli.catalog.index import entry_of
from flowshop_cli.experiment.related import related_warning
from flowshop_cli.report.grouping import grouped
from flowshop_cli.report.study.scores import Scores
from flowshop_cli.wording import plural, some


def about_sample(scores: Scores) -> list[str]:
    """Warns of instances that share their numbers, and so are no independent evidence."""
    warning = related_warning(scores.design.related, scores.instances)
    return [warning] if warning else []


def about_bounds(scores: Scores) -> list[str]:
    """Names the doubtful built-in values, or says how those of a bounds file differ from ours."""
    if scores.design.bounds_file is not None:
        return _about_bounds_file(scores)
    if doubtful := [name for name, known in scores.best_known.items() if is_doubtful(known)]:
        return [f"Doubtful values, which `instances show` explains: {some(doubtful)}."]
    return []


def about_methods(scores: Scores) -> list[str]:
    """Names the methods that were not run, because they are published or do not apply."""
    from_papers = [algorithm for algorithm in scores.algorithms if algorithm.is_published]
    notes = []
    for file, algorithms in grouped(from_papers, lambda algorithm: algorithm.method).items():
        labels = ", ".join(algorithm.label for algorithm in algorithms)
        notes.append(
            f"Not run here, but taken from {file}: {labels}. Their hardware and budgets may differ."
        )
    left_out = [
        algorithm.label
        for algorithm in scores.design.algorithms
        if algorithm.label not in scores.labels and not algorithm.is_published
    ]
    if left_out:
        notes.append(f"Left out, for it cannot take this problem: {', '.join(left_out)}.")
    return notes


@lru_cache(maxsize=16)  # every table asks, and it looks at every run
def about_runs(scores: Scores) -> list[str]:
    """Says where the methods did not compete on equal terms."""
    penalty = "" if all(scores.may_win) else ", and never in bold"
    notes = [
        f"{label} {overrun}, so its results are not comparable{penalty}."
        for label, overrun in scores.overruns.items()
    ]
    notes += dict.fromkeys(_about_own_code(scores))
    processors = {
        run.provenance.facts.get("cpu")
        for planned, run in scores.successes
        if planned.algorithm.budget.seconds(planned.instance)
    }
    if len(processors) > 1:
        kinds = plural(len(processors), "kind")
        notes.append(f"The time budgets ran on {kinds} of CPU, which need not be equally fast.")
    return notes


def _about_own_code(scores: Scores) -> Iterator[str]:
    """Yields what users' own methods did that is unfair, and which of their imports changed."""
    distinct = dict.fromkeys(
        (planned.algorithm.label, run.provenance) for planned, run in scores.successes
    )
    first_digests: dict[tuple[str, str], str] = {}
    for label, provenance in distinct:
        for caution in provenance.cautions:
            yield f"{label} {caution}."
        for module, digest in provenance.imports.items():
            if first_digests.setdefault((label, module), digest) != digest:
                yield f"{label} ran with more than one version of {module}."


def _about_bounds_file(scores: Scores) -> list[str]:
    errors = []
    sides = Counter[str]()
    for instance in scores.design.instances:
        given = scores.best_known.get(instance.name)
        entry = entry_of(instance.fingerprint)
        built_in = published(entry.name, scores.problem) if entry else None
        if given is None or built_in is None:
            continue
        if is_impossible(given.upper, built_in):
            errors.append(f"{instance.name} ({given.upper} < {built_in.lower})")
        elif given.upper != built_in.upper:
            sides["above" if given.upper > built_in.upper else "below"] += 1
    notes = []
    if sides:
        counts = ", ".join(f"{count} {side}" for side, count in sorted(sides.items()))
        notes.append(f"Values that differ from the built-in ones: {counts}.")
    if errors:
        notes.append(f"Error in the data, below a published lower bound: {some(errors)}.")
    return notes
