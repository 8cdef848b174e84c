from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps import explain
from flowshop_cli.methods.steps.ordering import Ties, falling, weighted_sums
from flowshop_cli.model.instance import Instance


@register("palmer", "Palmer 1965")
def palmer(instance: Instance, run: Run, *, ties: Ties = "first") -> list[int]:
    """Jobs whose times grow from machine to machine go first.

    The jobs go by falling slope index, the sum of (2i - m - 1) p(j,i).
    """
    return slope_order(run, "Palmer's weights", 0, ties)


def slope_order(run: Run, name: str, shift: int, ties: Ties) -> list[int]:
    """Returns the jobs by falling slope index. `name` says in an explanation which one it is."""
    index = slope_indices(run.instance, shift)
    sequence = falling(index, ties)
    if run.explaining:
        columns = {"Index": explain.in_units(run, index)}
        run.explanations.append(explain.per_job(f"Falling index, {name}", columns, sequence))
    return sequence


def slope_indices(instance: Instance, shift: int = 0) -> list[int]:
    """Returns each job's sum of (2i - m - 1 + shift) p(j,i)."""
    machines = instance.machines
    return weighted_sums(instance, range(1 - machines + shift, machines + shift, 2))
