"""What a tuning found: the candidates, each parameter's effect, and the entry to use."""

import math
from typing import Any

import pandas as pd
import yaml

from flowshop_cli.experiment.algorithms import typed_value
from flowshop_cli.experiment.tuning.race import Candidate, Race
from flowshop_cli.experiment.tuning.tuner import Tuner
from flowshop_cli.methods.parameters import as_text
from flowshop_cli.report.table import Column, Table, best_in_bold, cells, number, rounded
from flowshop_cli.wording import plural

_PARTS = 3  # of a range
_MOST_VALUES = 5  # that are shown each on its own
_SCORE = (
    "A score is the mean percentage above the default on the training instances, so below 0 is"
    " better. For a candidate that left the race early, it is an estimate."
)


def config_entry(tuner: Tuner, race: Race) -> str:
    entry = tuner.entry_with(race.leader.params, tuner.entry.label)
    entry = entry.model_copy(update={"latex": tuner.entry.latex})
    fields = entry.model_dump(exclude_defaults=True)
    for key in fields.keys() & {"time_limit", "time_factor", "iterations", "start"}:
        fields[key] = fields[key][0]
    if "params" in fields:
        fields["params"] = typed_value(entry.params)
    text = yaml.safe_dump(_plain(fields), default_flow_style=True, sort_keys=False, width=math.inf)
    return f"- {text.strip()}"


def candidates_table(tuner: Tuner, race: Race) -> Table:
    rows = [
        [
            *cells(*(as_text(one.params[name]) for name in tuner.space), len(one.values)),
            number(None if one.failure else race.score(one), 3),
            *cells(_outcome(one, race)),
        ]
        for one in sorted(
            tuner.candidates, key=lambda one: (not race.finished(one), race.score(one))
        )
    ]
    columns = [Column(name, numeric=False) for name in tuner.space]
    columns += [Column("Instances"), Column("Score %"), Column("Outcome", numeric=False)]
    return Table("Candidates", columns, rows, [_SCORE], name="candidates")


def effects_table(tuner: Tuner, race: Race) -> Table:
    working = [one for one in tuner.candidates if not one.failure]
    scores, rows = pd.Series(list(map(race.score, working)), dtype=float), []
    for name, space in tuner.space.items():
        values = pd.Series([as_text(one.params[name]) for one in working], dtype=object)
        order = values if space.choices else values.astype(float)
        many = not space.choices and values.nunique() > _MOST_VALUES
        groups = pd.DataFrame({"value": values, "score": scores, "order": order})
        groups = groups.assign(
            part=pd.qcut(order, _PARTS, labels=False, duplicates="drop") if many else order
        )
        parts = (
            groups.sort_values("order")
            .groupby("part")
            .agg(
                low=("value", "first"),
                high=("value", "last"),
                count=("score", "size"),
                mean=("score", "mean"),
            )
        )
        means = parts["mean"].tolist()
        shown = best_in_bold(means, [rounded(one, 3) for one in means])
        for (low, high, count, _), mean in zip(parts.itertuples(index=False), shown, strict=True):
            rows.append(
                [*cells(name, low if low == high else f"{low} to {high}", int(count)), mean]
            )
    columns = [Column("Parameter", numeric=False), Column("Values", numeric=False)]
    columns += [Column("Candidates"), Column("Mean score %")]
    notes = [_SCORE, "The other parameters vary too, so take small differences as chance."]
    if failed := [one for one in tuner.candidates if one.failure]:
        notes.append(
            f"Left out: {plural(len(failed), 'candidate')} that failed ({failed[0].failure})."
        )
    return Table("Effect of each parameter", columns, rows, notes, key_columns=2, name="effects")


def _outcome(candidate: Candidate, race: Race) -> str:
    if candidate.failure:
        return f"failed: {candidate.failure}"
    return (
        "chosen"
        if candidate is race.leader
        else "finished"
        if race.finished(candidate)
        else "dropped"
    )


def _plain(value: Any) -> Any:
    """YAML's writer takes no subclass of text."""
    if isinstance(value, dict):
        return {str(key): _plain(one) for key, one in value.items()}
    if isinstance(value, list):
        return list(map(_plain, value))
    return str(value) if isinstance(value, str) else value
