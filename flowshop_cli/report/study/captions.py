"""The words that say what a table or a figure rests on."""

from collections import Counter

from flowshop_cli.experiment.results import Results
from flowshop_cli.model.problem import ProblemKey
from flowshop_cli.model.shop import CLASSIC
from flowshop_cli.report.study import cautions
from flowshop_cli.report.study.measure import Measure
from flowshop_cli.report.study.scores import Scores
from flowshop_cli.wording import plural

_MOST_MACHINES = 5
_MOST_NAMES = 3
_RDI = (
    "On each instance the RDI is 0 for the best run and 100 for the worst, and 0 if all tie."
    " So it depends on which methods are compared."
)


def objective_name(scores: Scores) -> str:
    """With the shop, unless the whole experiment is in the classic one."""
    shop, objective = scores.problem
    classic = all(ProblemKey.parse(one).shop == CLASSIC for one in scores.experiment.problems)
    return "value of " * ("=" in objective) + objective + f" in the {shop} shop" * (not classic)


def reference_name(scores: Scores) -> str:
    if not scores.best_known:
        return "best found"
    all_known = len(scores.best_known) == len(scores.design.instances)
    return "best-known" if all_known else "best-known or best found"


def target_name(scores: Scores) -> str:
    return f"{reference_name(scores)} {objective_name(scores)}"


def measure_name(scores: Scores, measure: Measure) -> str:
    if measure.is_gap:
        return f"gap to the {target_name(scores)}"
    return f"relative deviation index (RDI) of the {objective_name(scores)}"


def basis(scores: Scores, measure: Measure | None = None) -> list[str]:
    """The instances, bounds and budgets behind a mean, by default of the leading measure."""
    measure = measure or scores.measure
    count, planned = len(scores.instances), len(scores.design.instances)
    notes = [_RDI] * (not measure.is_gap)
    if count < planned:
        notes.append(f"Only the {count} of {planned} instances that all methods finished.")
    if zeros := count - len(measure.scales):
        notes.append(f"Left out of the gaps: {zeros} with a best value of 0.")
    return notes + (bounds_and_budget(scores) if measure.is_gap else _budget_notes(scores))


def bounds_and_budget(scores: Scores) -> list[str]:
    design, notes = scores.design, []
    count = len(design.instances)
    missing = count - len(scores.best_known)
    if missing < count:
        notes.append(f"Best-known values: {design.bounds_file or 'built in'}.")
    if missing:
        notes.append(
            f"No best-known value for {missing} of {count} instances: they are scored against the"
            " best found in this experiment."
        )
    return [*notes, *cautions.about_bounds(scores), *_budget_notes(scores)]


def status(results: Results) -> list[str]:
    """How far the experiment has got, and where it ran."""
    planned, failed = results.design.run_count, len(results.failures)
    parts = [f"{len(results.runs) - failed:,} of {planned:,} runs are done"]
    parts += [f"{failed:,} failed"] * bool(failed)
    parts += [f"{planned - len(results.runs):,} are to come"] * (len(results.runs) < planned)
    machines = Counter[str]()
    for machine, count in Counter(record.provenance for _, record in results.successes).items():
        machines[_machine(machine.facts)] += count
    where = [
        f"{plural(count, 'run')} on {one}." for one, count in machines.most_common(_MOST_MACHINES)
    ]
    if results.whole:
        parts[0] = f"A part of an experiment of {results.whole.design.run_count:,} runs: {parts[0]}"
    return [", ".join(parts) + ".", *where]


def _budget_notes(scores: Scores) -> list[str]:
    return [_budgets(scores), *cautions.about_methods(scores), *cautions.about_runs(scores)]


def _budgets(scores: Scores) -> str:
    algorithms = [one for one in scores.algorithms if one.values is None]
    by_budget: dict[str, list[str]] = {}
    for algorithm in algorithms:
        if algorithm.budget:
            by_budget.setdefault(str(algorithm.budget), []).append(algorithm.label)
    if not algorithms:
        return "No method was run."
    if not by_budget:
        return "Budget: none, for every method runs to its end."
    for labels in by_budget.values():
        if len(by_budget) == 1 and len(labels) > _MOST_NAMES:
            labels[:] = ["every method" + " but the rules" * (len(labels) < len(algorithms))]
    budgets = "; ".join(f"{what} for {', '.join(labels)}" for what, labels in by_budget.items())
    replicates = max(algorithm.replicates for algorithm in algorithms)
    runs = f"Mean of {replicates} runs" if replicates > 1 else "One run"
    once = replicates > min(algorithm.replicates for algorithm in algorithms)
    return (
        f"Budget: {budgets}. {runs} from seed {scores.design.seed}"
        + "; deterministic methods run once" * once
        + "."
    )


def _machine(facts: dict[str, str]) -> str:
    """Without the host's name, which a paper under review must not show."""
    names = "flowshop", "Python", "NumPy", "Numba"
    versions = ", ".join(f"{name} {facts.get(name.lower())}" for name in names)
    return f"{facts.get('cpu') or 'an unknown CPU'} ({facts.get('system')}) with {versions}"
