"""The printed makespans, with the values and verdicts on record for them."""

from dataclasses import dataclass
from functools import cache

from flowshop_cli.catalog.index import read_table
from flowshop_cli.papers.printed import DATA, PrintedNumber, Verdict

PAPERS = {
    "gupta-chauhan-2015": "Johnson's rule on m-1 weighted two-machine problems",
    "gupta-kumar-2016": "TOPSIS with five weighting schemes",
    "abdulaal-bafail-2021": "a slope index, against six older rules",
    "karacan-2021": "a random-key GA that tunes TOPSIS's weights",
    "dhingra-chandna-2009": "a hybrid GA for setups, due dates and three criteria",
}


@dataclass(frozen=True)
class PrintedMakespan(PrintedNumber):
    """A makespan in one of the five papers, with its entry in the record."""

    sequence: list[int]  # 0-based; empty if the paper prints none
    recorded_value: int | None  # from a separate implementation; None for a randomised method
    recorded_verdict: Verdict
    note: str  # a reason for a difference that cannot be worked out


@cache
def printed_numbers() -> list[PrintedMakespan]:
    return [
        PrintedMakespan(
            paper=row["paper"],
            table=row["table"],
            instance=row["instance"],
            method=row["method"],
            params=dict(setting.split("=") for setting in row["params"].split()),
            value=int(row["printed"]),
            sequence=[int(job) - 1 for job in row["printed_sequence"].split()],
            recorded_value=int(row["recomputed"]) if row["recomputed"] else None,
            recorded_verdict=Verdict(row["verdict"]),
            note=row["note"],
        )
        for row in read_table(DATA / "published.csv")
    ]
