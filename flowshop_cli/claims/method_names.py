"""Which of our deterministic methods a table means by a label."""

import re
from functools import lru_cache

from flowshop_cli.claims.baseline import Baseline, is_randomised
from flowshop_cli.formats.labels import label_key
from flowshop_cli.methods.registry import Method, all_methods
from flowshop_cli.model.errors import InputError

_ALIASES = {
    "nawaz": "neh",
    "nawazenscoreham": "neh",
    "campbell": "cds",
    "campbelldudeksmith": "cds",
    "dannenbring": "ra",
    "rapidaccess": "ra",
    "palmerslope": "palmer",
    "palmerslopeindex": "palmer",
    "hundalrajgopal": "hundal",
}
_FILLERS = r"['\u2019]s\b|\b(?:heuristic|algorithm|method|rule|and|et al)\b\.?|&|\[\d+\]"
_YEAR = re.compile(r"(.+?)(?:,? | ?\()((?:19|20)\d\d)\)?")
_PARAMETERS = re.compile(r"(.+?) ?\((.*=.*)\)")


@lru_cache(maxsize=1024)
def baseline_named(label: str) -> Baseline | None:
    """Only the whole label counts: `NEH2`, `NEH+` and `My-NEH` are other methods."""
    name = label[:1000]
    year = ""
    settings = ""
    if match := _PARAMETERS.fullmatch(name):
        name, settings = match.groups()
    elif match := _YEAR.fullmatch(name):
        name, year = match.groups()
    method = method_labelled(name)
    if method is None or is_randomised(method) or year not in method.citation:
        return None
    pairs = (text.partition("=") for text in re.split(r", *(?=\w+ *=)", settings) if text)
    try:
        params = method.checked_params({key.strip(): value for key, _, value in pairs})
    except InputError:
        return None  # a variant that we do not have
    return Baseline(method.name, params)


@lru_cache(maxsize=1024)
def method_labelled(name: str) -> Method | None:
    methods = {_squeezed(method.name): method for method in all_methods().values()}
    key = _squeezed(re.sub(_FILLERS, " ", label_key(name)).removesuffix("."))
    return methods.get(_ALIASES.get(key, key))


def _squeezed(name: str) -> str:
    return re.sub(r"(?<=[^\W_])[ _,\u2013-]+(?=\w)", "", name.strip())
