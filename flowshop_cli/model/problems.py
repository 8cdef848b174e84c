"""A problem is a kind of shop with an objective. Methods declare the ones that they take."""

from dataclasses import dataclass
from typing import NamedTuple, Self

from flowshop_cli.model.instance import Instance
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.shop import CLASSIC


class Problem(NamedTuple):
    shop: str
    objective: str

    def __str__(self) -> str:
        """Stores know it by this."""
        return self.objective if self.shop == CLASSIC else f"{self.shop} {self.objective}"

    @classmethod
    def parse(cls, text: str) -> Self:
        shop, _, objective = text.rpartition(" ")
        return cls(shop or CLASSIC, objective)

    @classmethod
    def of(cls, instance: Instance, objective: Objective) -> Self:
        return cls(instance.shop, str(objective))


@dataclass(frozen=True)
class Problems:
    """All of them, but for what is stated."""

    shops: tuple[str, ...] = ()
    criteria: tuple[str, ...] = ()  # each as the whole objective
    plain: bool = False  # without setups, ready times and release dates
    most_machines: int | None = None
    need_due_dates: bool = False

    def include(self, instance: Instance, objective: Objective) -> bool:
        return (
            instance.shop in (self.shops or [instance.shop])
            and (
                not self.criteria
                or any({one: 1} == objective.coefficients for one in self.criteria)
            )
            and not (self.plain and (instance.has_gaps or instance.release is not None))
            and instance.machines <= (self.most_machines or instance.machines)
            and (not self.need_due_dates or "due dates" in instance.extras)
        )

    def __str__(self) -> str:
        parts = [
            " or ".join(self.criteria) or "any objective",
            f"in the {' or '.join(self.shops)} shop" if self.shops else "in any shop",
            "without setups and release dates" * self.plain,
            f"with up to {self.most_machines} machines" * bool(self.most_machines),
            "with due dates" * self.need_due_dates,
        ]
        return " ".join(filter(None, parts))


PLAIN_MAKESPAN = Problems((CLASSIC,), ("makespan",), plain=True)
