"""The manual's commands and examples run, and its links lead somewhere."""

import re
import shlex
import shutil

import pytest

import flowshop_cli as fs
from tests.support import ROOT

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.M | re.S)


@pytest.fixture
def follow(flowshop, tmp_path):
    """Runs a page's commands as in a clone. `.ci/check-install` covers pip."""
    for folder in "configs", "instances/examples", "instances/planning":
        shutil.copytree(ROOT / folder, tmp_path / folder)

    def run(page):
        lines = [
            line for block in blocks(page, "sh") for line in block.replace("\\\n", "").splitlines()
        ]
        commands = [shlex.split(line, comments=True) for line in lines if line != "pip install ."]
        assert {command[0] for command in commands} == {"flowshop"}
        for _, *arguments in commands:
            outcome = flowshop(*arguments)
            assert outcome.code == 0, outcome.err

    return run


@pytest.mark.slow
def test_the_readme(follow, tmp_path, capsys):
    follow("README.md")
    summary = (tmp_path / "results/taillard/summary.md").read_text()
    assert summary == (ROOT / "results/taillard/summary.md").read_text()

    def first_table(text):
        lines = re.search(r"^\| Size .*?\n\n", text, re.M | re.S)[0].strip().splitlines()
        header, _, *rows = ([cell.strip() for cell in line.split("|")] for line in lines)
        return {
            (row[1], title, cell) for row in rows for title, cell in zip(header, row, strict=True)
        }

    assert first_table((ROOT / "README.md").read_text("utf-8")) < first_table(summary)
    drawn, shown = (
        re.findall(r">([^<>]+)</text>", path.read_text("utf-8"))
        for path in (tmp_path / "chart.svg", ROOT / "docs/gantt.svg")
    )
    assert {text for text in drawn if ": " in text} == {text for text in shown if ": " in text}
    [example] = blocks("README.md", "python")
    exec(example, {})
    value, *_, makespan = capsys.readouterr().out.split()
    assert value == makespan


def test_the_planners_pages(follow, tmp_path):
    follow("docs/planning.md")
    [changeovers] = blocks("docs/planning.md", "csv")
    assert changeovers == (ROOT / "instances/planning/paint-changeovers.csv").read_text()
    (tmp_path / "list.csv").write_text(blocks("docs/files.md", "csv")[1])
    assert fs.load(tmp_path / "list.csv").times.tolist() == [[35, 60], [15, 30]]


@pytest.mark.slow
def test_from_an_idea_to_a_table(follow, tmp_path):
    (tmp_path / "my_rule.py").write_text(blocks("docs/experiments.md", "python")[0])
    (tmp_path / "study.yaml").write_text(blocks("docs/experiments.md", "yaml")[0])
    follow("docs/experiments.md")
    assert "mine" in (tmp_path / "study.tex").read_text()


@pytest.mark.slow
def test_the_python_page(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for example in blocks("docs/python.md", "python"):
        exec(example, {})
    first, _ = capsys.readouterr().out.split(maxsplit=1)
    assert int(first) == fs.solve(fs.load("ta051", shop="blocking"), "neh").value
    assert len(fs.open_study("results/mine").runs.dropna(subset="value")) == 60


@pytest.mark.slow
def test_the_tuning_page(flowshop, tmp_path):
    (tmp_path / "c.yaml").write_text(blocks("docs/tuning.md", "yaml")[0])
    assert "{method: ig" in flowshop("tune", "c.yaml").out


def test_the_schedules_page(follow, tmp_path):
    follow("docs/schedules.md")
    assert {"plan.pdf", "plan.xlsx", "mine.csv"} < {path.name for path in tmp_path.iterdir()}


@pytest.mark.parametrize(("language", "size"), [("csv", "3x3"), ("text", "3x2")])
def test_the_example_files(language, size, tmp_path):
    (tmp_path / "shop").write_text(blocks("docs/files.md", language)[0])
    shop = fs.load(tmp_path / "shop")
    assert (shop.size, len(shop.due)) == (size, 3)


def test_nothing_says_to_install_this_package_from_an_index():
    """It is on none, so its name could fetch a stranger's package."""
    for path in *PAGES, *(ROOT / "flowshop_cli").rglob("*.py"):
        advice = re.search(
            r"(pip|pipx|uv tool) install( -\S+)* \W?flowshop", path.read_text("utf-8")
        )
        assert advice is None, path


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / (target or page.name)
        assert path.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]
