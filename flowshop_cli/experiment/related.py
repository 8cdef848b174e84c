"""Instances that share their numbers, and so are not the independent samples that tests need."""

from collections.abc import Iterable

from flowshop_cli.catalog.index import entry_of
from flowshop_cli.experiment.design import Families, InstanceInfo
from flowshop_cli.model.instance import Instance
from flowshop_cli.wording import some

# Fewer processing times may agree by chance.
_LEAST_TIMES = 8


def related_families(instances: Iterable[Instance]) -> Families:
    """Returns the groups of instances whose processing times start with the same numbers.

    The generator draws machine by machine, so one seed starts every size with the same times.
    Going by the numbers also finds such instances in files, copies, and one shop with different
    setups or dates. Published benchmarks among themselves are taken as the field takes them.
    """
    # Sorted, the times of a family follow those of its smallest member, which start them all.
    in_drawn_order = sorted(
        (instance.times.T.tobytes(), instance.numbers_fingerprint)
        for instance in instances
        if instance.times.size >= _LEAST_TIMES
    )
    families: Families = []
    shared_start = b""
    for times, fingerprint in in_drawn_order:
        if not families or not times.startswith(shared_start):
            shared_start = times
            families.append([])
        families[-1].append(fingerprint)
    return [family for family in families if len(family) > 1 and not all(map(entry_of, family))]


def related_warning(families: Families, among: Iterable[InstanceInfo]) -> str | None:
    """Returns a warning if any two of these instances are of one family."""
    family_of = {member: family[0] for family in families for member in family}
    by_family: dict[str, list[str]] = {}
    for instance in among:
        if instance.fingerprint in family_of:
            by_family.setdefault(family_of[instance.fingerprint], []).append(instance.name)
    groups = [group for group in by_family.values() if len(group) > 1]
    if not groups:
        return None
    return (
        f"{sum(map(len, groups))} instances are related, for they share processing times, as"
        f" {some(groups[0], 3)} do. Tests and intervals take them as independent, and so overstate"
        " the evidence. Generated sizes need a seed each, such as 7919 and 104729, or one entry"
        " with lists for jobs and machines."
    )
