import pytest

import flowshop_cli as fs
from flowshop_cli.catalog.best_known import BestKnown, check_against_lower
from flowshop_cli.catalog.index import entries
from flowshop_cli.formats.write import to_text
from tests.support import ROOT, table


def test_the_generator_equals_its_definition():
    state, expected = 12345, []
    for _ in range(37 * 3):
        state = 16807 * state % (2**31 - 1)
        expected.append(1 + 99 * state // (2**31 - 1))
    assert fs.generate(37, 3, 12345).times.T.ravel().tolist() == expected


@pytest.mark.parametrize(
    "arguments", [(0, 5, 1), (5, 0, 1), (5, 5, 0), (5, 5, 2**31 - 1), (10**6, 10**6, 1)]
)
def test_the_generator_refuses_what_it_cannot_do(arguments):
    with pytest.raises(fs.InputError):
        fs.generate(*arguments)


def test_the_committed_files_are_the_generators():
    for instance in fs.load_all("taillard"):
        path = ROOT / "instances/taillard" / f"{instance.name}.txt"
        assert path.read_text() == to_text(instance, "taillard")


@pytest.mark.slow
def test_every_fingerprint_and_bound_is_the_published_one(shared, monkeypatch):
    monkeypatch.setenv("FLOWSHOP_DATA", str(shared / "data"))
    updates = table(shared / "data/bounds/vrf_makespan_updates.csv")
    newer = {row["instance"]: (int(row["upper"]), row["source"]) for row in updates}
    for name in "taillard", "orlib", "vrf":
        ours = {
            instance.name: (instance.size, *fs.best_known(instance))
            for instance in fs.load_all(name)
        }
        for updated in newer.keys() & ours.keys():
            _, upper, _, source = ours.pop(updated)
            assert (upper, source.split(";")[0].removeprefix("upper: ")) == newer[updated]
        assert ours == {
            row["instance"]: (
                f"{row['jobs']}x{row['machines']}",
                int(row["upper"]),
                int(row["lower"]),
                row["source"],
            )
            for row in table(shared / f"data/bounds/{name}_makespan.csv")
            if row["instance"] not in newer
        }


def test_the_papers_instances(shared):
    for instance in fs.load_all("papers"):
        rows = table(shared / f"papers/{instance.name}.csv")
        assert instance.times.tolist() == [list(map(int, list(row.values())[1:])) for row in rows]
        assert instance.fingerprint == entries()[instance.name].fingerprint


def test_bounds_follow_the_numbers_and_not_the_name(tmp_path):
    original = fs.load("ta001")
    (tmp_path / "renamed.txt").write_text(to_text(original, "matrix"))
    (tmp_path / "ta001.txt").write_text(to_text(original).replace("54", "55", 1))
    assert fs.best_known(fs.load(tmp_path / "renamed.txt")).upper == 1278
    assert fs.best_known(fs.load(tmp_path / "ta001.txt")) is None


def test_a_benchmark_settles_its_own_orientation(tmp_path):
    turned = fs.Instance(fs.load("ta021").times.T)
    (tmp_path / "square.txt").write_text(to_text(turned, "matrix"))
    assert fs.load(tmp_path / "square.txt").fingerprint == fs.load("ta021").fingerprint
    assert fs.load(tmp_path / "square.txt", rows="jobs").fingerprint == turned.fingerprint


def test_a_value_below_a_lower_bound_is_an_error_in_the_data():
    check_against_lower(10, BestKnown(12, 10, "a table"), "mine")
    with pytest.raises(fs.FlowshopError, match="error in the data"):
        check_against_lower(9, BestKnown(12, 10, "a table"), "mine")


@pytest.mark.parametrize(
    ("spec", "first", "count"),
    [
        ("TA051", "ta051", 1),
        ("ta1", "ta001", 1),
        ("taillard:50x20", "ta051", 10),
        ("ta001-ta030", "ta001", 30),
    ],
)
def test_names(spec, first, count):
    found = fs.load_all(spec)
    assert (found[0].name, len(found)) == (first, count)


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("tailard", "Did you mean 'taillard'"),
        ("ta121", "no file or instance"),
        ("taillard:7x7", "Its sizes are 20x5"),
        ("ta030-ta001", "backwards"),
        ("ta001-car1", "different sets"),
        ("taillard", "holds 120 instances"),
        ("car1", "not installed.*instances download orlib"),
        ("no/such.txt", "there is no file"),
        ("x" * 5000, "no file or instance"),
        (".", "is a folder"),
    ],
    ids=lambda value: value[:20],
)
def test_names_that_give_no_instance(spec, message):
    with pytest.raises(fs.InputError, match=message):
        fs.load(spec)


def test_pick_by_number_or_name(tmp_path):
    path = tmp_path / "three.txt"
    path.write_text(
        "".join(to_text(instance, "taillard") for instance in fs.load_all("ta001-ta003"))
    )
    assert fs.load(path, pick=2).name == fs.load(path, pick="TA002").name == "ta002"
    with pytest.raises(fs.InputError, match="from 1 to 3"):
        fs.load(path, pick=0)


def test_a_doubt_is_given_with_its_reason():
    doubted = fs.best_known(fs.load("ta045", shop="blocking"))
    assert doubted.doubt == "over 0.5% below every recent run"
    assert fs.best_known(fs.load("ta045")).doubt is None
