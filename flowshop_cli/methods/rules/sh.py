from typing import Annotated, Literal

from flowshop_cli.methods.parameters import About
from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps.insertion import insert_in_turn
from flowshop_cli.methods.steps.ordering import Ties, by_index
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.problem import ProblemClass

DueDateOrder = Annotated[
    Literal["edd", "ldd", "epdd", "lpdd"], About("of insertion: the paper's SH1 to SH4")
]


@register(
    "sh", "Dhingra and Chandna 2009", takes=ProblemClass(need_due_dates=True), made_for="due dates"
)
def special_heuristic(
    instance: Instance, run: Run, *, order: DueDateOrder = "edd", ties: Ties = "first"
) -> list[int]:
    """NEH's insertions on any objective, with the jobs taken by due date.

    edd takes them by rising due date and ldd by falling. epdd and lpdd add each job's total time
    to its due date first.
    """
    assert instance.due is not None
    name = "Due date"
    index = instance.due
    if order in ("epdd", "lpdd"):
        name = "Total time + due date"
        index = index + instance.times.sum(axis=1)
    jobs = by_index(run, name, index, ties, rises=order in ("edd", "epdd"))
    return insert_in_turn(run, jobs, "first")
