"""Instances that share their numbers, and so are not the independent samples that tests need."""

from collections.abc import Iterable

from flowshop_cli.catalog.index import entry_of
from flowshop_cli.experiment.design import Families, InstanceInfo
from flowshop_cli.model.instance import Instance
from flowshop_cli.wording import some

# Fewer may agree by chance.
_LEAST_TIMES = 8


def related_families(instances: Iterable[Instance]) -> Families:
    """The generator draws machine by machine, so one seed starts every size with the same times.

    Going by the numbers also finds such instances in files, copies, and one shop with different
    setups or dates. Published benchmarks among themselves are taken as the field takes them.
    """
    drawn = sorted(
        (one.times.T.tobytes(), one.numbers_fingerprint)
        for one in instances
        if one.times.size >= _LEAST_TIMES
    )
    families: Families = []
    shortest = b""
    for times, fingerprint in drawn:
        if not families or not times.startswith(shortest):
            shortest = times
            families.append([])
        families[-1].append(fingerprint)
    return [family for family in families if len(family) > 1 and not all(map(entry_of, family))]


def related_warning(families: Families, among: Iterable[InstanceInfo]) -> str | None:
    family_of = {member: family[0] for family in families for member in family}
    by_family: dict[str, list[str]] = {}
    for instance in among:
        if instance.fingerprint in family_of:
            by_family.setdefault(family_of[instance.fingerprint], []).append(instance.name)
    if not (groups := [group for group in by_family.values() if len(group) > 1]):
        return None
    return (
        f"{sum(map(len, groups))} instances are related, for they share processing times, as"
        f" {some(groups[0], 3)} do. Tests and intervals take them as independent, and so overstate"
        " the evidence. Generated sizes need a seed each, such as 7919 and 104729, or one entry"
        " with lists for jobs and machines."
    )
