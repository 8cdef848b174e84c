import pytest

import flowshop_cli as fs
from flowshop_cli.methods.registry import all_methods


def test_generate_with_taillards_seed_gives_his_instance(flowshop):
    flowshop("generate", "--jobs", 20, "--machines", 5, "--seed", 873654221, "--out", "mine.txt")
    shown = flowshop("instances", "show", "mine.txt").out
    assert "the same times as ta001" in shown
    assert "1278, optimal (upper: Taillard 1993" in shown


@pytest.mark.parametrize("layout", ["orlib", "taillard", "matrix"])
def test_exports_read_back(flowshop, tmp_path, layout):
    flowshop("instances", "export", "ta020-ta021", "--out", "there", "--layout", layout)
    for name in "ta020", "ta021":
        assert fs.load(tmp_path / f"there/{name}.txt").fingerprint == fs.load(name).fingerprint


def test_export_never_overwrites_its_input(flowshop, tmp_path):
    (tmp_path / "mine.txt").write_text("1 2\n3 4\n")
    assert flowshop("instances", "export", "mine.txt", "--out", ".").code == 2
    assert (tmp_path / "mine.txt").read_text() == "1 2\n3 4\n"


def test_list_says_what_is_missing(flowshop):
    assert "missing: download vrf" in flowshop("instances", "list").out
    row = flowshop("instances", "list", "ta051").out.splitlines()[-1]
    assert row.split() == ["ta051", "50", "20", "3771", "3846", "built", "in"]


def test_methods_lists_and_describes_each_one(flowshop):
    listed = flowshop("methods").out
    for name, method in all_methods().items():
        assert method.summary in listed
        described = flowshop("methods", name).out
        assert all(word in described for word in [method.citation, *method.parameters])
