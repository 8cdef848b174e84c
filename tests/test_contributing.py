"""The examples in CONTRIBUTING.md work when they are added to a copy of the package."""

import json
import os
import shutil
import subprocess
import sys
from itertools import permutations

import pytest

from tests import reference
from tests.support import ROOT
from tests.test_manual import blocks

pytestmark = pytest.mark.slow

TIMES = [[3, 9, 2], [8, 1, 4], [2, 7, 7], [6, 6, 1], [1, 4, 8]]
DUE = [20, 15, 18, 25, 14]
WEIGHTS = [4, 1, 5, 2, 3]


@pytest.fixture(scope="module")
def solve(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clone")
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / "flowshop_cli", folder / "flowshop_cli", ignore=ignored)
    shutil.copytree(ROOT / "results/records", folder / "results/records")
    for example in blocks("CONTRIBUTING.md", "python"):
        comment, code = example.split("\n", 1)
        path = folder / comment.removeprefix("# ")
        if path.exists():
            code = path.read_text("utf-8").replace("_RECORDS = (\n", f"_RECORDS = (\n{code},")
        path.write_text(code, "utf-8")
    lines = ["Job,M1,M2,M3,Due,Weight"]
    for job, times in enumerate(TIMES):
        lines.append(",".join(map(str, [f"J{job + 1}", *times, DUE[job], WEIGHTS[job]])))
    (folder / "jobs.csv").write_text("\n".join(lines))

    def run(*options):
        command = [sys.executable, "-m", "flowshop_cli", "solve", "jobs.csv", "--json", *options]
        environment = os.environ | {"PYTHONPATH": str(folder)}
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return run


def weight_of_late_jobs_with_cooling(sequence):
    free, late = [0, 0, 0], 0
    for job in sequence:
        end = 0
        for machine, time in enumerate(TIMES[job]):
            end = max(end, free[machine]) + time
            free[machine] = end + time
        late += WEIGHTS[job] * (end > DUE[job])
    return late


def test_the_method(solve):
    result = solve("--method", "bottleneck")
    assert result["sequence"] == [2, 5, 4, 3, 1]
    assert result["makespan"] == reference.makespan(TIMES, [1, 4, 3, 2, 0])


def test_the_criterion_in_the_shop(solve):
    search = "--method", "ig", "--iterations", "200"
    result = solve(*search, "--shop", "cooling", "--objective", "weighted-late-jobs")
    least = min(map(weight_of_late_jobs_with_cooling, permutations(range(len(TIMES)))))
    assert result["weighted_late_jobs"] == least
