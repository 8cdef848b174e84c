from math import comb, lcm

from flowshop_cli.methods.registry import register
from flowshop_cli.methods.running.run import Run
from flowshop_cli.methods.steps.ordering import Ties, two_machine_order
from flowshop_cli.model.instance import Instance


@register("harmonic", "as compared by Abdulaal and Bafail 2021; reconstructed")
def harmonic(instance: Instance, run: Run, *, ties: Ties = "first") -> list[int]:
    """Johnson's rule on sums weighted by a row of Leibniz's harmonic triangle.

    With w(r) = (r-1)! (m-1-r)! / (m-1)! for r = 1..m-1, the first machine takes the sum of
    w(r) p(j,r) and the second that of w(r) p(j,r+1). The definition is reconstructed from the
    sequences that its source prints.
    """
    # The weights are brought to a common denominator, so that the sums are exact.
    count = instance.machines - 1
    divisors = [count * comb(count - 1, index) for index in range(count)]
    common = lcm(*divisors)
    weights = [common // divisor for divisor in divisors]
    return two_machine_order(run, [*weights, 0], [0, *weights], ties, divisor=common)
