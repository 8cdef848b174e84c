"""An edit to any of the user's code that a method imports repeats its runs, and nothing else."""

import json
import os
import platform
import shutil
import site
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from flowshop_cli.experiment.folder import ResultsFolder
from flowshop_cli.experiment.implementations.imports import is_users
from flowshop_cli.methods import registry
from tests.experiment.test_own_methods import BACKWARDS

pytestmark = pytest.mark.slow

CONFIG = "instances: ta001\nmethods: [ra, {python: mine.py}]\niterations: 1"
SOLVE = "\ndef solve(instance, run): return range(20)[::step()]"
WAYS_TO_IMPORT = {
    "by name": "from algo.core import step",
    "when it runs": "def step(): import algo.core; return algo.core.step()",
    "by a computed name": "import importlib; step = importlib.import_module('algo.co' + 're').step",
    "by a path": "import sys; sys.path.insert(0, 'lib/algo'); from core import step",
    "by running its file": "import runpy; step = runpy.run_path('lib/algo/core.py')['step']",
    "in a child process": """
import multiprocessing, os, sys
sys.path.insert(0, os.path.join(os.path.dirname(__file__), "lib", "algo"))
def there(): import core; return core.step()
def step():
    with multiprocessing.get_context("spawn").Pool(1) as pool: return pool.apply(there)""",
    "by its loader": """
from importlib.util import module_from_spec, spec_from_file_location
spec = spec_from_file_location("any", "lib/algo/core.py")
spec.loader.exec_module(core := module_from_spec(spec))
step = core.step""",
}


@pytest.fixture
def library(study, monkeypatch, request):
    """Writes the algorithm anew, with the same length and date: __pycache__ would miss that."""

    def write(step, folder="lib"):
        study.write(f"{folder}/algo/__init__.py", "")
        study.write(f"{folder}/algo/core.py", f"def step(): return {step:+}")
        os.utime(study.path / folder / "algo/core.py", (10**9, 10**9))

    monkeypatch.setenv("PYTHONPATH", str(study.path / "lib"))
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1" if "child" in request.node.name else "")
    write(1)
    return write


def value(study):
    return int(study.runs()[-1]["value"])


@pytest.mark.parametrize("way", WAYS_TO_IMPORT)
def test_an_edit_repeats_the_runs_and_undoing_it_brings_them_back(study, library, way):
    study.write("mine.py", WAYS_TO_IMPORT[way] + SOLVE)
    study.bench(CONFIG)
    study.write("lib/algo/unused.py", "")
    assert ("0 to run" in study.bench().err, value(study)) == (True, 1448)
    library(-1)
    assert "1 stored, 1 to run" in study.bench(None, "--dry-run").out
    assert ("core" in study.bench().err, value(study)) == (True, BACKWARDS)
    library(1)
    assert ("0 to run" in study.bench().err, value(study)) == (True, 1448)


def test_it_goes_by_what_a_name_leads_to_now(study, library, monkeypatch):
    study.write("mine.py", WAYS_TO_IMPORT["by name"] + SOLVE)
    study.bench(CONFIG)
    for folder, step, to_run in ("copy", 1, 0), ("fork", -1, 1):
        library(step, folder)
        monkeypatch.setenv("PYTHONPATH", str(study.path / folder))
        assert f"{to_run} to run" in study.bench().err
    monkeypatch.delenv("PYTHONPATH")
    assert "1 to run" in study.bench(None, "--dry-run").out
    monkeypatch.setattr(platform, "node", lambda: "a machine that only has the store")
    assert "module algo, module algo.core on another machine" in study.bench().err


def test_an_editable_install_with_a_finder_of_its_own(study, library, monkeypatch):
    study.write(
        "site/sitecustomize.py",
        f"""
        import sys
        from importlib.machinery import PathFinder
        class Finder:
            def find_spec(name, path, target=None):
                return PathFinder.find_spec(name, [{str(study.path / "lib")!r}] * (name == "algo"))
        sys.meta_path.append(Finder)
        """,
    )
    monkeypatch.setenv("PYTHONPATH", str(study.path / "site"))
    study.write("mine.py", WAYS_TO_IMPORT["by name"] + SOLVE)
    study.bench(CONFIG)
    library(-1)
    assert ("module algo.core changed" in study.bench().err, value(study)) == (True, BACKWARDS)


@pytest.mark.parametrize("start", [["script.py"], ["-m", "algo"], ["by_path.py"]])
def test_a_commands_python_is_followed_too(study, library, start):
    for file in "script.py", "lib/algo/__main__.py":
        study.write(file, "from algo.core import step\nprint(*range(1, 21)[::step()])")
    by_path = "import sys; sys.path.append('lib/algo'); from core import step"
    study.write("by_path.py", f"{by_path}\nprint(*range(1, 21)[::step()])")
    methods = {"command": [sys.executable, "-B", *start]}
    study.bench(json.dumps({"instances": "ta001", "methods": methods}))
    library(-1)
    assert ("1 to run" in study.bench().err, value(study)) == (True, BACKWARDS)


def test_an_edit_while_bench_runs_is_pointed_out_and_never_reused(study, library):
    study.write(
        "mine.py",
        """
        from algo import core
        def solve(instance, run):
            with open(core.__file__, "w") as file: file.write("def step(): return -1")
            return range(20)[::core.step()]
        """,
    )
    assert "ran with another version of module algo.core" in study.bench(CONFIG).err
    assert ("1 to run" in study.bench().err, value(study)) == (True, BACKWARDS)


def test_packages_from_an_index_are_not_the_users_and_those_from_source_are(tmp_path):
    assert not any(is_users(Path(module.__file__)) for module in (json, pytest, registry, site))
    packages = tmp_path / "site-packages"
    for name, installer in ("mine", "pip"), ("theirs", "conda"):
        (info := packages / f"{name}-1.dist-info").mkdir(parents=True)
        (info / "direct_url.json").write_text("{}")
        (info / "INSTALLER").write_text(installer)
        (info / "RECORD").write_text(f"{name}/a.py,,\n")
    found = {name: is_users(packages / name / "a.py") for name in ("mine", "theirs", "other")}
    assert found == {"mine": True, "theirs": False, "other": False}


def test_the_modules_beside_an_embeddable_python_are_not_the_users():
    home = Path(sys.base_prefix)
    assert (is_users(home / "_sqlite3.pyd"), is_users(home / "mine.pyd")) == (False, True)


@pytest.mark.skipif(sys.platform != "linux", reason="borrows a library of Linux's Python")
def test_a_compiled_library_counts(study):
    from numpy.random import _common

    shutil.copy(_common.__file__, study.path / "fast.so")
    study.write("mine.py", "import ctypes; ctypes.CDLL('./fast.so'); step = lambda: 1" + SOLVE)
    assert study.bench(CONFIG).code == 0
    with (study.path / "fast.so").open("ab") as file:
        file.write(b"rebuilt")
    assert "file fast.so changed" in study.bench().err


@pytest.mark.parametrize(
    ("raised", "budget", "to_run"),
    [
        ("revision", "iterations: 1", 2),
        ("revision", "time_limit: 10ms", 2),
        ("speed_revision", "iterations: 1", 0),
        ("speed_revision", "time_limit: 10ms", 2),
    ],
)
def test_a_raised_revision_repeats_our_method_and_those_built_on_it(
    study, monkeypatch, raised, budget, to_run
):
    study.write("mine.py", "def solve(instance, run): return run.solve('ig')")
    study.bench(f"instances: ta001\nmethods: [ra, ig, {{python: mine.py}}]\n{budget}")
    assert len(ResultsFolder(study.store.parent).results().successes) == 3
    method = registry.method_named("ig")
    revised = replace(method, **{raised: getattr(method, raised) + 1})
    monkeypatch.setitem(registry._methods, "ig", revised)
    assert f"{to_run} to run" in study.bench(None, "--dry-run").out
