"""Bringing a store up to date with a plan."""

from collections.abc import Callable
from contextlib import closing

from flowshop_cli.experiment.edits import Edits, warn_of_other_code
from flowshop_cli.experiment.execution.local import run_locally
from flowshop_cli.experiment.execution.supervisor import Supervisor
from flowshop_cli.experiment.folder import ResultsFolder
from flowshop_cli.experiment.plan import Plan
from flowshop_cli.experiment.results import Results
from flowshop_cli.experiment.store import open_store
from flowshop_cli.experiment.workload import Workload
from flowshop_cli.methods.running.runner import MAX_THREADS
from flowshop_cli.model.budget import check_whole
from flowshop_cli.system import system


def checked_workers(workers: int | None) -> int:
    workers = system.cores() if workers is None else workers
    check_whole("the number of workers", workers, least=1, most=MAX_THREADS)
    return workers


class Bench:
    """To carry it out, the caller must have claimed the folder."""

    def __init__(self, plan: Plan, folder: ResultsFolder, fresh: bool = False) -> None:
        self._folder, self._outcomes = folder, {} if fresh else folder.read().outcomes
        edits = Edits(plan, self._outcomes)
        self._plan, self._completed = edits.plan, edits.completed
        self._outcomes |= edits.completed
        self.workload = Workload(self._plan.design, self._outcomes)

    def carry_out(
        self, workers: int | list[Supervisor], scheduler: str | None, advance: Callable[[int], None]
    ) -> None:
        """Runs that end during one save share the next, so short ones do not wait for the disk."""
        missing = self.workload.missing
        tasks = ((planned.key, self._plan.task(planned)) for planned in missing)
        if scheduler is not None and missing:
            from flowshop_cli.experiment.execution.cluster import run_on_cluster

            batches = run_on_cluster(tasks, scheduler)
        else:
            batches = run_locally(tasks, workers, len(missing))
        with open_store(self._folder.store) as store, closing(batches):
            store.begin(self._plan.design)
            store.amend(self._completed)
            for outcomes in batches:
                store.save(outcomes)
                self._outcomes |= outcomes
                advance(len(outcomes))
        warn_of_other_code(
            self._plan, {planned.key: self._outcomes[planned.key] for planned in missing}
        )

    def results(self) -> Results:
        return Results.of(self._plan.design, self._outcomes)
