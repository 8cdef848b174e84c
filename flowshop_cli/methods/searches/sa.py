from flowshop_cli.clock import off_the_clock
from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.model.instance import Instance


@register("sa", "Osman and Potts 1989", search=True, takes_start=True)
def sa(instance: Instance, run: Run) -> list[int]:
    """Simulated annealing with random insertion moves, from NEH.

    The temperature falls from a fifth of the mean time to 1 by T/(1 + bT), with b set so that this
    takes the whole budget. An iteration tries one move.
    """
    with off_the_clock():
        from flowshop_cli.methods.steps.trajectory import Walker
    return Walker(run).anneal()
