"""Running kernels in short slices, between which Python looks at the clock and at Ctrl-C.

Work is counted in cells: a cell is about one job on one machine. A slice is a count of cells
rather than a time, so that threads stay in step and an iteration budget fixes the result.
"""

from collections.abc import Callable

from flowshop_cli.methods.running.sub_budget import SubBudget

CELLS_PER_SLICE = 1_000_000  # a few milliseconds
CELLS_PER_CALL = 200  # what a step of a search costs even on the smallest instance


def steps_per_slice(cells_per_step: int, slices: int = 1) -> int:
    """Returns how many steps of this size fill a slice, or several. It is at least one."""
    return 1 + slices * CELLS_PER_SLICE // cells_per_step


def run_in_slices(budget: SubBudget, work: Callable[[int], int]) -> None:
    """Calls `work` until the budget is spent or the run is solved, and counts its iterations.

    `work` is given the number of iterations that are left. It works for one slice, reports any
    better sequence to the run, and returns the number of iterations that it made.
    """
    while not budget.over():
        budget.run.iterations += work(budget.iterations_left())
