"""Which printed column stands for which method of ours, and against which reference values."""

from collections.abc import Mapping
from typing import NamedTuple

from flowshop_cli.claims.baseline import is_randomised
from flowshop_cli.methods.parameters import labelled
from flowshop_cli.methods.registry import method_named
from flowshop_cli.model.shop import CLASSIC


class Series(NamedTuple):
    """A printed column and our method for it."""

    column: str
    method: str
    params: Mapping[str, str] = {}
    iterations: int | None = None  # of a search

    @property
    def label(self) -> str:
        return labelled(self.method, self.params)

    @property
    def randomised(self) -> bool:
        return is_randomised(method_named(self.method))


class References(NamedTuple):
    """The makespans that gaps are measured against."""

    file: str
    column: str
    own: bool  # the paper's, and not stand-ins
    note: str


class Source(NamedTuple):
    """A printed table: of makespans by instance, or with references of mean gaps by size."""

    paper: str
    table: str
    series: list[Series]
    references: References | None = None
    decimals: int = 0
    shop: str = CLASSIC
    note: str = ""


_STAND_INS = References(
    "benavides-ritt-makespans.csv",
    "reference_2018",
    own=False,
    note="The paper's reference values are not available. Benavides and Ritt's of 2018 stand in.",
)
_PAN_AND_WANGS = References(
    "pan-wang-2012-references.csv",
    "reference",
    own=True,
    note="Gaps are to the paper's own reference values, with its misprint of ta101.",
)
_BLOCKING_RULES = "MM", "PF", "wPF", "PW", "NEH", "MME", "PFE", "wPFE", "PWE"
_SA_MOVES = 50_000

SOURCES = [
    Source(
        "benavides-ritt",
        "makespans",
        [
            Series("NEH", "neh"),
            Series("NEH_FF", "neh-ff", {"order": "avg-dev"}),
            Series("NEH_LJP", "neh-ljp"),
            Series("NEH_KK2", "neh-kk2"),
        ],
    ),
    Source(
        "fernandez-viagas-framinan-2014",
        "neh",
        [Series("neh", "neh"), Series("kk2", "neh", {"position": "kk1"}), Series("ff", "neh-ff")],
        _STAND_INS,
        decimals=3,
        note="Its column kk2 was paired by trial with the tie rule that we call kk1.",
    ),
    Source(
        "fernandez-viagas-framinan-2014",
        "ig",
        [
            Series("r1.neh", "ig", {"descent": "single"}, 100),
            Series("r1.ff", "ig", {"descent": "single", "position": "idle"}, 100),
        ],
        _STAND_INS,
        decimals=3,
    ),
    Source(
        "pan-wang-2012",
        "heuristics",
        [
            *(Series(rule, rule.lower()) for rule in _BLOCKING_RULES),
            *(
                Series(f"{base}-NEH({x})", "pf-neh", {"x": x, "base": base.lower()})
                for base in ("PF", "wPF", "PW")
                for x in ("1", "2", "5")
            ),
        ],
        _PAN_AND_WANGS,
        decimals=2,
        shop="blocking",
        note="mme's alpha of 0.75 was found by trial on this table.",
    ),
    Source(
        "ruiz-maroto-2005",
        "heuristics",
        [
            *(Series(rule, rule) for rule in ("spt", "lpt")),
            Series("palme", "palmer"),
            *(Series(rule, rule) for rule in ("cds", "gupta", "ra", "neh")),
            Series("hunra", "hundal"),
        ],
        _STAND_INS,
        decimals=2,
    ),
    Source(
        "reeves-1995",
        "searches",
        [Series("GA", "ga", {}, 20_000), Series("SA_Osman_Potts", "sa", {}, _SA_MOVES)],
        _STAND_INS,
        decimals=2,
    ),
    Source(
        "zobolas-2009", "searches", [Series("saop", "sa", {}, _SA_MOVES)], _STAND_INS, decimals=2
    ),
]

FIELD_PAPERS = list(dict.fromkeys(source.paper for source in SOURCES))
