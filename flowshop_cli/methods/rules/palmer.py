from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps import explain
from flowshop_cli.methods.steps.ordering import Ties, falling, weighted_sums
from flowshop_cli.model.instance import Instance


@register("palmer", "Palmer 1965")
def palmer(instance: Instance, run: Run, *, ties: Ties = "first") -> list[int]:
    """Jobs whose times grow from machine to machine go first.

    The order is by falling slope index, the sum of (2i - m - 1) p(j,i).
    """
    return slope_order(run, "Palmer's weights", 0, ties)


def slope_order(run: Run, name: str, shift: int, ties: Ties) -> list[int]:
    index = slope_indices(run.instance, shift)
    order = falling(index, ties)
    if run.explaining:
        columns = {"Index": explain.in_units(run, index)}
        run.explanations.append(explain.per_job(f"Falling index, {name}", columns, order))
    return order


def slope_indices(instance: Instance, shift: int = 0) -> list[int]:
    """The sums of (2i - m - 1 + shift) p(j,i)."""
    machines = instance.machines
    return weighted_sums(instance, range(1 - machines + shift, machines + shift, 2))
