"""The words that say what a table or a figure rests on."""

from collections import Counter

from flowshop_cli.experiment.design import Algorithm
from flowshop_cli.experiment.results import Results
from flowshop_cli.model.criteria import CRITERIA
from flowshop_cli.model.problem import ProblemKey
from flowshop_cli.model.shop import CLASSIC
from flowshop_cli.report.grouping import grouped
from flowshop_cli.report.study import cautions
from flowshop_cli.report.study.measure import Measure
from flowshop_cli.report.study.scores import Scores
from flowshop_cli.wording import plural

_MOST_COMPUTERS = 5
_MOST_NAMES = 3
_RDI = (
    "On each instance the RDI is 0 for the best run and 100 for the worst, and 0 if all tie."
    " So it depends on which methods are compared."
)


def problem_name(scores: Scores) -> str:
    """Returns the objective, and the shop unless the whole experiment is in the classic one."""
    shop, objective = scores.problem
    if all(ProblemKey.parse(problem).shop == CLASSIC for problem in scores.whole_design.problems):
        return objective
    return f"{objective} in the {shop} shop"


def objective_name(scores: Scores) -> str:
    """Returns `problem_name` as it reads in a sentence, where a weighted sum needs a noun."""
    name = problem_name(scores)
    return name if scores.problem.objective in CRITERIA else f"value of {name}"


def reference_name(scores: Scores) -> str:
    if not scores.best_known:
        return "best found"
    all_known = len(scores.best_known) == len(scores.design.instances)
    return "best-known" if all_known else "best-known or best found"


def measure_name(scores: Scores, measure: Measure) -> str:
    if measure.is_gap:
        return f"gap to the {reference_name(scores)} {objective_name(scores)}"
    return f"relative deviation index (RDI) of the {objective_name(scores)}"


def basis(scores: Scores, measure: Measure | None = None) -> list[str]:
    """Returns notes on the instances, bounds and budgets behind the means of a measure."""
    measure = measure or scores.measure
    count = len(scores.instances)
    planned = len(scores.design.instances)
    notes = [] if measure.is_gap else [_RDI]
    if count < planned:
        notes.append(f"Only the {count} of {planned} instances that all methods finished.")
    if zeros := count - len(measure.scales):
        notes.append(f"Left out of the gaps: {zeros} with a best value of 0.")
    return notes + (bounds_and_budget(scores) if measure.is_gap else _budget_notes(scores))


def bounds_and_budget(scores: Scores) -> list[str]:
    design = scores.design
    notes = []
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
    """Returns sentences on how far the experiment has got, and on which computers it ran."""
    planned = results.design.run_count
    ended = len(results.runs)
    failed = len(results.failures)
    progress = f"{ended - failed:,} of {planned:,} runs are done"
    if failed:
        progress += f", {failed:,} failed"
    if ended < planned:
        progress += f", {planned - ended:,} are to come"
    if results.whole:
        progress = f"A part of an experiment of {results.whole.design.run_count:,} runs: {progress}"
    computers = Counter[str]()
    for provenance, count in Counter(run.provenance for _, run in results.successes).items():
        computers[_computer(provenance.facts)] += count
    where = [
        f"{plural(count, 'run')} on {computer}."
        for computer, count in computers.most_common(_MOST_COMPUTERS)
    ]
    return [f"{progress}.", *where]


def _budget_notes(scores: Scores) -> list[str]:
    return [_budget_note(scores), *cautions.about_methods(scores), *cautions.about_runs(scores)]


def _budget_note(scores: Scores) -> str:
    algorithms = [algorithm for algorithm in scores.algorithms if not algorithm.is_published]
    if not algorithms:
        return "No method was run."
    if not any(algorithm.budget for algorithm in algorithms):
        return "Budget: none, for every method runs to its end."
    replicates = [algorithm.replicates for algorithm in algorithms]
    runs = f"Mean of {max(replicates)} runs" if max(replicates) > 1 else "One run"
    runs += f" from seed {scores.design.seed}"
    if min(replicates) < max(replicates):
        runs += "; deterministic methods run once"
    return f"Budget: {_who_has_which_budget(algorithms)}. {runs}."


def _who_has_which_budget(algorithms: list[Algorithm]) -> str:
    limited = [algorithm for algorithm in algorithms if algorithm.budget]
    by_budget = grouped(limited, lambda algorithm: str(algorithm.budget))
    if len(by_budget) == 1 and len(limited) > _MOST_NAMES:
        exception = " but the rules" if len(limited) < len(algorithms) else ""
        return f"{limited[0].budget} for every method{exception}"
    return "; ".join(
        f"{budget} for {', '.join(algorithm.label for algorithm in group)}"
        for budget, group in by_budget.items()
    )


def _computer(facts: dict[str, str]) -> str:
    """Describes a computer without its host name, which a paper under review must not show."""
    names = "flowshop", "Python", "NumPy", "Numba"
    versions = ", ".join(f"{name} {facts.get(name.lower())}" for name in names)
    return f"{facts.get('cpu') or 'an unknown CPU'} ({facts.get('system')}) with {versions}"
