"""Bringing a store up to date with a plan."""

from collections.abc import Callable
from contextlib import closing

from flowshop_cli.experiment.edits import EditCheck, warn_of_other_code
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
    """Returns the number of workers, which is by default that of the cores."""
    workers = system.cores() if workers is None else workers
    check_whole("the number of workers", workers, least=1, most=MAX_THREADS)
    return workers


class Bench:
    """A plan together with the runs that its folder holds, or with none if it is `fresh`."""

    def __init__(self, plan: Plan, folder: ResultsFolder, fresh: bool = False) -> None:
        self._folder = folder
        self._outcomes = {} if fresh else folder.read().outcomes
        edits = EditCheck(self._outcomes)
        self._plan = plan.with_algorithms(list(map(edits.numbered, plan.design.algorithms)))
        self._amended = edits.amended
        self._outcomes |= edits.amended
        self.workload = Workload(self._plan.design, self._outcomes)

    def carry_out(
        self,
        workers: int | list[Supervisor],
        scheduler: str | None = None,
        advance: Callable[[int], None] | None = None,
    ) -> None:
        """Makes the missing runs and saves them. The caller must have claimed the folder.

        Args:
            workers: How many runs to make at a time, or supervisors whose processes are to be used.
            scheduler: The address of a Dask scheduler, to run there instead.
            advance: Is called with the number of runs after each save.
        """
        design = self._plan.design
        missing = self.workload.missing
        tasks = ((planned.key, self._plan.task(planned)) for planned in missing)
        if scheduler is not None and missing:
            from flowshop_cli.experiment.execution.cluster import run_on_cluster

            batches = run_on_cluster(tasks, scheduler)
        else:
            batches = run_locally(tasks, workers, len(missing))
        with open_store(self._folder.store) as store, closing(batches):
            store.begin(design)
            store.amend(self._amended)
            # Runs that end during one save share the next, so short ones do not wait for the disk.
            for outcomes in batches:
                store.save(outcomes)
                self._outcomes |= outcomes
                if advance:
                    advance(len(outcomes))
        just_ended = {planned.key: self._outcomes[planned.key] for planned in missing}
        warn_of_other_code(design.algorithms, just_ended)

    def results(self) -> Results:
        return Results.of(self._plan.design, self._outcomes)
