"""What can be said about a printed value that no tie rule gives."""

from collections.abc import Iterator

from flowshop_cli.claims.baseline import Baseline
from flowshop_cli.claims.cells import Rounded
from flowshop_cli.model.instance import Instance
from flowshop_cli.model.schedule import evaluate
from flowshop_cli.papers.published import Printed, printed_numbers


def reason_for(printed: Printed, instance: Instance) -> str:
    baseline = Baseline(printed.method, printed.params)
    candidates = baseline.worse_candidates(Rounded(printed.value), instance)
    causes = [printed.note, *_own_sequence(printed, instance), *candidates]
    return "; ".join([*(list(filter(None, causes)) or ["cause not known"]), *_elsewhere(printed)])


def _own_sequence(printed: Printed, instance: Instance) -> Iterator[str]:
    if printed.note or sorted(printed.sequence) != list(range(instance.jobs)):
        return
    makespan = evaluate(instance, printed.sequence).makespan
    if makespan == printed.value:
        yield "right for the printed sequence, which is not the rule's"
    else:
        yield f"the printed sequence gives {makespan}"


def _elsewhere(printed: Printed) -> Iterator[str]:
    case = printed.instance, printed.method, printed.params
    for other in printed_numbers():
        if other.paper != printed.paper and (other.instance, other.method, other.params) == case:
            yield f"{other.paper} prints {other.value}{' too' * (other.value == printed.value)}"
