"""Which printed column stands for which method of ours, and against which reference values."""

from collections.abc import Mapping
from typing import NamedTuple

from flowshop_cli.claims.baseline import is_randomised
from flowshop_cli.methods.registry import method_named
from flowshop_cli.model.shop import CLASSIC


class PrintedColumn(NamedTuple):
    """A column of a printed table, and our method for it."""

    title: str
    method: str
    params: Mapping[str, str] = {}
    iterations: int | None = None  # the budget that we give a search

    @property
    def is_randomised(self) -> bool:
        return is_randomised(method_named(self.method))


class References(NamedTuple):
    """The makespans that gaps are measured against."""

    file: str
    column: str
    are_stand_ins: bool  # for the paper's own, which are not available
    note: str


class PrintedTable(NamedTuple):
    """A paper's table. It holds mean gaps by size if it has references, and else makespans."""

    paper: str
    name: str
    columns: list[PrintedColumn]
    references: References | None = None
    decimals: int = 0
    shop: str = CLASSIC
    note: str = ""


_STAND_INS = References(
    "benavides-ritt-makespans.csv",
    "reference_2018",
    are_stand_ins=True,
    note="The paper's reference values are not available. Benavides and Ritt's of 2018 stand in.",
)
_PAN_AND_WANGS = References(
    "pan-wang-2012-references.csv",
    "reference",
    are_stand_ins=False,
    note="Gaps are to the paper's own reference values, with its misprint of ta101.",
)
_BLOCKING_RULES = "MM", "PF", "wPF", "PW", "NEH", "MME", "PFE", "wPFE", "PWE"
_SA_MOVES = 50_000

PRINTED_TABLES = [
    PrintedTable(
        "benavides-ritt",
        "makespans",
        [
            PrintedColumn("NEH", "neh"),
            PrintedColumn("NEH_FF", "neh-ff", {"order": "avg-dev"}),
            PrintedColumn("NEH_LJP", "neh-ljp"),
            PrintedColumn("NEH_KK2", "neh-kk2"),
        ],
    ),
    PrintedTable(
        "fernandez-viagas-framinan-2014",
        "neh",
        [
            PrintedColumn("neh", "neh"),
            PrintedColumn("kk2", "neh", {"position": "kk1"}),
            PrintedColumn("ff", "neh-ff"),
        ],
        _STAND_INS,
        decimals=3,
        note="Its column kk2 was paired by trial with the tie rule that we call kk1.",
    ),
    PrintedTable(
        "fernandez-viagas-framinan-2014",
        "ig",
        [
            PrintedColumn("r1.neh", "ig", {"descent": "single"}, 100),
            PrintedColumn("r1.ff", "ig", {"descent": "single", "position": "idle"}, 100),
        ],
        _STAND_INS,
        decimals=3,
    ),
    PrintedTable(
        "pan-wang-2012",
        "heuristics",
        [
            *(PrintedColumn(rule, rule.lower()) for rule in _BLOCKING_RULES),
            *(
                PrintedColumn(f"{base}-NEH({x})", "pf-neh", {"x": x, "base": base.lower()})
                for base in ("PF", "wPF", "PW")
                for x in ("1", "2", "5")
            ),
        ],
        _PAN_AND_WANGS,
        decimals=2,
        shop="blocking",
        note="mme's alpha of 0.75 was found by trial on this table.",
    ),
    PrintedTable(
        "ruiz-maroto-2005",
        "heuristics",
        [
            *(PrintedColumn(rule, rule) for rule in ("spt", "lpt")),
            PrintedColumn("palme", "palmer"),
            *(PrintedColumn(rule, rule) for rule in ("cds", "gupta", "ra", "neh")),
            PrintedColumn("hunra", "hundal"),
        ],
        _STAND_INS,
        decimals=2,
    ),
    PrintedTable(
        "reeves-1995",
        "searches",
        [
            PrintedColumn("GA", "ga", {}, 20_000),
            PrintedColumn("SA_Osman_Potts", "sa", {}, _SA_MOVES),
        ],
        _STAND_INS,
        decimals=2,
    ),
    PrintedTable(
        "zobolas-2009",
        "searches",
        [PrintedColumn("saop", "sa", {}, _SA_MOVES)],
        _STAND_INS,
        decimals=2,
    ),
]

BASELINE_PAPERS = list(dict.fromkeys(table.paper for table in PRINTED_TABLES))
