"""`python -m tests.released.record` puts what is new on record: names, cases and revisions.

Of the Python names, it records only those that the manual documents. It never changes
what is there. A raised revision is recorded anew.
"""

import json
from pathlib import Path

from flowshop_cli.methods.registry import all_methods
from tests.released.cases import cases_of, digest, outcome
from tests.released.interface import documented_interface

HERE = Path(__file__).parent
INTERFACE = HERE / "interface.txt"


def recorded(name):
    """Returns the revision, and by case the value, the order, the JSON's keys and its digest."""
    path = HERE / "methods" / f"{name}.jsonl"
    header, *rows = map(json.loads, path.read_text().splitlines())
    return header["revision"], {
        row["case"]: row | {"keys": header["keys"][row["keys"]].split()} for row in rows
    }


def row_of(fields, keys):
    sequence = " ".join(map(str, fields["sequence"]))
    return {
        "value": fields["value"],
        "sequence": sequence,
        "keys": keys,
        "digest": digest(fields, keys),
    }


def record_method(method):
    name, revision = method.name, method.revision
    path = HERE / "methods" / f"{name}.jsonl"
    before, rows = recorded(name) if path.exists() else (revision, {})
    rows = rows if before == revision else {}
    for case in cases_of(name):
        if str(case) not in rows and (fields := outcome(name, case)):
            rows[str(case)] = {"case": str(case)} | row_of(fields, list(fields))
    keys = list(dict.fromkeys(" ".join(row["keys"]) for row in rows.values()))
    short = [row | {"keys": keys.index(" ".join(row["keys"]))} for row in rows.values()]
    lines = map(json.dumps, [{"revision": revision, "keys": keys}, *short])
    path.write_text("\n".join(lines) + "\n", newline="\n")


if __name__ == "__main__":
    for method in all_methods().values():
        record_method(method)
    names = documented_interface().union(INTERFACE.read_text().splitlines())
    INTERFACE.write_text("\n".join(sorted(names)) + "\n", newline="\n")
