"""What a tuning found: the candidates, each parameter's effect, and the entry to use."""

import math
from typing import Any

import pandas as pd
import yaml

from flowshop_cli.experiment.document import typed_value
from flowshop_cli.experiment.tuning.race import Candidate, Race
from flowshop_cli.experiment.tuning.tuner import Tuner
from flowshop_cli.methods.parameters import as_text
from flowshop_cli.report.table import Cell, Column, Table, best_in_bold, cells, number, rounded
from flowshop_cli.wording import plural

_PARTS = 3  # of a range
_MOST_VALUES = 5  # that are shown each on its own
_SCORE = (
    "A score is the mean percentage above the default on the training instances, so below 0 is"
    " better. For a candidate that left the race early, it is an estimate."
)


def config_entry(tuner: Tuner, race: Race) -> str:
    """Returns the winner as a line of YAML for a config's methods."""
    entry = tuner.entry_with(race.leader.params, tuner.entry.label)
    entry = entry.model_copy(update={"latex": tuner.entry.latex})
    fields = entry.model_dump(exclude_defaults=True)
    for key in fields.keys() & {"time_limit", "time_factor", "iterations", "start"}:
        fields[key] = fields[key][0]  # a config holds a list of each, and a tuning takes only one
    if "params" in fields:
        fields["params"] = typed_value(entry.params)
    text = yaml.safe_dump(_plain(fields), default_flow_style=True, sort_keys=False, width=math.inf)
    return f"- {text.strip()}"


def candidates_table(tuner: Tuner, race: Race) -> Table:
    def place(candidate: Candidate) -> tuple[bool, float]:
        return not race.finished(candidate), race.score(candidate)

    rows = []
    for candidate in sorted(tuner.candidates, key=place):
        row = cells(*(as_text(candidate.params[name]) for name in tuner.space))
        row.append(number(len(candidate.values)))
        row.append(number(None if candidate.failure else race.score(candidate), 3))
        rows.append([*row, Cell(_outcome(candidate, race))])
    columns = [Column(name, numeric=False) for name in tuner.space]
    columns += [Column("Instances"), Column("Score %"), Column("Outcome", numeric=False)]
    return Table("Candidates", columns, rows, [_SCORE], name="candidates")


def effects_table(tuner: Tuner, race: Race) -> Table:
    """Returns the mean score of the candidates for each value, or range, of each parameter."""
    scored = [candidate for candidate in tuner.candidates if not candidate.failure]
    scores = [race.score(candidate) for candidate in scored]
    rows = []
    for name, space in tuner.space.items():
        values = [as_text(candidate.params[name]) for candidate in scored]
        rows += _effect_rows(name, values, scores, is_range=not space.choices)
    columns = [
        Column("Parameter", numeric=False),
        Column("Values", numeric=False),
        Column("Candidates"),
        Column("Mean score %"),
    ]
    notes = [_SCORE, "The other parameters vary too, so take small differences as chance."]
    if failed := [candidate for candidate in tuner.candidates if candidate.failure]:
        notes.append(
            f"Left out: {plural(len(failed), 'candidate')} that failed ({failed[0].failure})."
        )
    return Table("Effect of each parameter", columns, rows, notes, key_columns=2, name="effects")


def _effect_rows(
    name: str, values: list[str], scores: list[float], is_range: bool
) -> list[list[Cell]]:
    """Returns a row for each value of a parameter, or for each part of a range that has many."""
    trials = pd.DataFrame(
        {"value": pd.Series(values, dtype=object), "score": pd.Series(scores, dtype=float)}
    )
    trials["sort_key"] = trials["value"].astype(float) if is_range else trials["value"]
    if is_range and len(set(values)) > _MOST_VALUES:
        trials["part"] = pd.qcut(trials["sort_key"], _PARTS, labels=False, duplicates="drop")
    else:
        trials["part"] = trials["sort_key"]
    by_part = trials.sort_values("sort_key").groupby("part")
    parts = by_part.agg(
        low=("value", "first"),
        high=("value", "last"),
        count=("score", "size"),
        mean=("score", "mean"),
    )
    means = parts["mean"].tolist()
    mean_cells = best_in_bold(means, [rounded(mean, 3) for mean in means])
    return [
        [*cells(name, low if low == high else f"{low} to {high}", int(count)), mean]
        for (low, high, count, _), mean in zip(
            parts.itertuples(index=False), mean_cells, strict=True
        )
    ]


def _outcome(candidate: Candidate, race: Race) -> str:
    if candidate.failure:
        return f"failed: {candidate.failure}"
    if candidate is race.leader:
        return "chosen"
    return "finished" if race.finished(candidate) else "dropped"


def _plain(value: Any) -> Any:
    """Turns subclasses of `str` into plain text, because YAML's writer refuses them."""
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_plain, value))
    return str(value) if isinstance(value, str) else value
