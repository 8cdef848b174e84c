import flowshop_cli as fs
from tests import reference
from tests.support import ROOT, table


def test_the_kept_vrf_sequences_beat_the_table(shared, monkeypatch):
    monkeypatch.setenv("FLOWSHOP_DATA", str(shared / "data/vrf"))
    published = {row["instance"]: row for row in table(shared / "data/bounds/vrf_makespan.csv")}
    rows = table(ROOT / "results/vrf-improved/sequences.csv")
    assert len(rows) == 88
    for row in rows:
        instance, bounds = fs.load(row["instance"]), published[row["instance"]]
        order = [int(job) - 1 for job in row["sequence"].split()]
        assert sorted(order) == list(range(instance.jobs))
        makespan = reference.makespan(instance.times.tolist(), order)
        assert int(bounds["lower"]) <= makespan == int(row["makespan"]) < int(row["table"])
        assert row["table"] == bounds["upper"]
