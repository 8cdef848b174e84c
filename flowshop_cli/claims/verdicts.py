"""What an audit can say of a printed number."""

from typing import Literal, NamedTuple

from flowshop_cli.model.numbers import Number

# The gravest comes first.
Verdict = Literal[
    "impossible",
    "wrong-sequence",
    "inconsistent",
    "differs",
    "record",
    "tie-order",
    "match",
    "plausible",
]
FAULTS: tuple[Verdict, ...] = "impossible", "wrong-sequence", "inconsistent", "differs"


class Judgement(NamedTuple):
    verdict: Verdict
    reason: str
    value: Number | None = None  # of our method, or else of the claim's sequence
    caution: str = ""  # what could not be checked, or holds only under a condition
    # Whether our method or the claim's sequence gives the number, if either was tried.
    is_reproduced: bool | None = None


def joined(*reasons: str) -> str:
    return "; ".join(filter(None, reasons))
