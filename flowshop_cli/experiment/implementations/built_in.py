"""A method of this package."""

from typing import NamedTuple, Self

from flowshop_cli.experiment.implementations import Loaded
from flowshop_cli.methods.registry import Method, all_methods, method_named
from flowshop_cli.model.budget import Budget
from flowshop_cli.model.errors import FlowshopError

# What revision 1 is called in the stores of version 0.1, and so in all.
_FIRST_CODES = {
    "auto": "9e1fc0db0f8eb79865e0c6d3",
    "beam": "ab6283d3074fa9734a414d56",
    "bnb": "9fcb5ee79e4417f8459c8435",
    "cds": "6b0744e6f4adb8af67777f0c",
    "gupta": "75bb97de2b79c28ec1fc5824",
    "gupta-chauhan": "9642f21557bf906e5bfa5693",
    "harmonic": "59cc7757828a4e5827e8c903",
    "hga": "a75f7dd1a5b8c836ea27d84a",
    "hundal": "0859cde2ceaf45e5f8721870",
    "ig": "39a94eac932a5076f19fae38",
    "johnson": "8dc32f4daa1d1dc0c5d9ff96",
    "mod": "a7969077a45eed2a57d1103a",
    "neh": "474caae468688488f3c8f503",
    "neh-ff": "474caae468688488f3c8f503",
    "palmer": "9e1f264cee1a44695315431b",
    "ra": "48bb6ff2f279619ac00e8234",
    "rkga-topsis": "8f6be6cb54b6b7510661e93e",
    "sh": "ba3c411fe79fd576263d394a",
    "slope": "285c4a23e2912adde3cb9e14",
    "topsis": "5aeb58993e3ed96f0e4e9cca",
}


class BuiltIn(NamedTuple):
    name: str
    code: str
    budget: Budget

    @classmethod
    def of(cls, method: Method, budget: Budget) -> Self:
        return cls(method.name, code_of(method.name, budget), budget)

    @property
    def process_key(self) -> None:
        return None

    def load(self) -> Loaded:
        if code_of(self.name, self.budget) != self.code:
            raise FlowshopError(
                f"the worker has another revision of {self.name}: install the same flowshop there"
            )
        return Loaded(method_named(self.name))


def code_of(name: str, budget: Budget) -> str:
    """It changes with the method's declared revisions, and with no edit of its source."""
    if (method := all_methods().get(name)) is None:
        return "unknown"
    revision = method.revision
    first = _FIRST_CODES.get(name) if revision == 1 else None
    timed = budget.time_limit or budget.time_factor
    speed = f", speed {method.speed_revision}" if timed and method.speed_revision > 1 else ""
    return (first or f"revision {revision}") + speed
