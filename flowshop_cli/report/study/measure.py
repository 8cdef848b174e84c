"""How far from the best a method is, in percent, so that instances can be averaged."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from statistics import fmean
from typing import NamedTuple

from flowshop_cli.experiment.design import InstanceInfo


class PercentScale(NamedTuple):
    """The value that counts as 0% on one instance, and how much more counts as 100%."""

    zero: Fraction
    unit: Fraction

    def percent(self, value: float | Fraction) -> float:
        """Returns 100 (value - zero) / unit. With a unit of 0, any excess counts as 100%."""
        # Numerators and denominators are as exact as fractions, and many times as fast.
        zero, zero_denominator = self.zero.as_integer_ratio()
        unit, unit_denominator = self.unit.as_integer_ratio()
        if not unit:
            return 100.0 if float(value) > zero / zero_denominator else 0.0
        if isinstance(value, float):
            # A single run's value is the float nearest to a decimal, so the zero must be too.
            return 100 * (value - zero / zero_denominator) * unit_denominator / unit
        numerator, denominator = value.as_integer_ratio()
        excess = numerator * zero_denominator - zero * denominator
        return 100 * excess * unit_denominator / (denominator * zero_denominator * unit)


@dataclass(frozen=True)
class Measure:
    """The gap, 100 (value - best) / best, or the relative deviation index (RDI).

    The mean gap is also known as the average relative percentage deviation (ARPD). The RDI is
    100 (value - best) / (worst - best), with the best and the worst of all runs on an instance.
    """

    is_gap: bool
    scales: dict[InstanceInfo, PercentScale]  # of the instances on which it is defined
    mean_values: Mapping[tuple[str, str], Fraction]  # by an instance's name and a label
    _percents: dict[str, dict[str, float]] = field(default_factory=dict)  # a cache, by label

    @property
    def instances(self) -> list[InstanceInfo]:
        return list(self.scales)

    def percents(self, instances: Iterable[InstanceInfo], label: str) -> list[float]:
        """Returns the measure of an algorithm's mean value on each of the instances."""
        if label not in self._percents:
            self._percents[label] = {
                instance.name: scale.percent(self.mean_values[instance.name, label])
                for instance, scale in self.scales.items()
            }
        by_name = self._percents[label]
        return [by_name[instance.name] for instance in instances]

    def mean(self, instances: Iterable[InstanceInfo], label: str) -> float | None:
        percents = self.percents(instances, label)
        return fmean(percents) if percents else None
