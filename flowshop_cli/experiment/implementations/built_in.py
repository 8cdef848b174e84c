"""A method of this package, as an experiment runs it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, Self

from flowshop_cli.experiment.design import is_timed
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
    """A registered method, with the revisions that it has where the experiment is planned."""

    name: str
    revision: int
    speed_revision: int

    @classmethod
    def named(cls, name: str) -> Self:
        method = method_named(name)
        return cls(method.name, method.revision, method.speed_revision)

    @property
    def method(self) -> Method:
        return method_named(self.name)

    @property
    def title(self) -> str:
        return self.name

    @property
    def takes_start(self) -> bool:
        return self.method.takes_start

    @property
    def process_key(self) -> None:
        return None

    def code_under(self, budget: Budget) -> str:
        """Returns a text that changes with the declared revisions, and not with the source."""
        code = f"revision {self.revision}"
        if self.revision == 1:
            code = _FIRST_CODES.get(self.name, code)
        if is_timed(budget) and self.speed_revision > 1:
            code += f", speed {self.speed_revision}"
        return code

    @contextmanager
    def loaded(self, budget: Budget, facts: dict[str, Any]) -> Iterator[Method]:
        if revision_code(self.name, budget) != self.code_under(budget):
            raise FlowshopError(
                f"the worker has another revision of {self.name}: install the same flowshop there"
            )
        yield self.method


def revision_code(name: str, budget: Budget) -> str:
    """Returns the code that a built-in method has in this process."""
    if name not in all_methods():
        return "unknown"
    return BuiltIn.named(name).code_under(budget)
