import os
import random
import subprocess
import time

import numba
import pytest

from flowshop_cli.kernels import cache, jit
from tests.support import COMMAND

pytestmark = pytest.mark.slow


def half(number):
    return number // 2


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "_folder", lambda: tmp_path / "cache")
    return tmp_path / "cache"


def compilations():
    """Returns how many a new process would need."""
    kernel = jit.kernel(half)
    assert (kernel(7), kernel(-7.0), type(kernel(-7.0))) == (3, -4.0, float)
    return sum(kernel.stats.cache_misses.values())


@pytest.mark.parametrize(
    "damage",
    [
        lambda data, other: b"",
        lambda data, other: data[: len(data) // 2],
        lambda data, other: other,
        lambda data, other: data[:-900] + random.Random(1).randbytes(8) + data[-892:],
    ],
)
def test_a_bad_file_is_compiled_anew_and_replaced(folder, damage):
    assert (compilations(), compilations()) == (2, 0)
    first, second = folder.iterdir()
    first.write_bytes(damage(first.read_bytes(), second.read_bytes()))
    assert (compilations(), compilations()) == (1, 0)


def test_with_nowhere_to_write_nothing_is_cached_anywhere(folder):
    folder.write_text("in the way")
    assert (compilations(), compilations()) == (2, 2)


@pytest.mark.parametrize(("owner", "name"), [(numba, "__version__"), (numba.config, "BOUNDSCHECK")])
def test_the_key_holds_numbas_version_and_settings(monkeypatch, owner, name):
    before = cache._key()
    monkeypatch.setattr(owner, name, "another")
    assert cache._key() != before


def test_old_and_surplus_folders_are_pruned_and_nothing_foreign(tmp_path):
    def folder_of(name, days, file="kernels_1/a.nbc"):
        (tmp_path / name / file).parent.mkdir(parents=True)
        (tmp_path / name / file).touch()
        os.utime(tmp_path / name, (time.time() - days * 86400,) * 2)
        return tmp_path / name

    in_use, recent = folder_of("a" * 16, 99), [folder_of(f"{day:016}", day) for day in range(3)]
    foreign = [folder_of("another_program", 99), folder_of("b" * 16, 99, "notes.txt")]
    folder_of("c" * 16, 31)
    cache.prune(tmp_path, in_use)
    assert set(tmp_path.iterdir()) == {in_use, *recent, *foreign}
    recent += [folder_of(f"{day:016}", day) for day in range(3, 12)]
    cache.prune(tmp_path, in_use)
    assert set(tmp_path.iterdir()) == {in_use, *recent[:7], *foreign}


def test_numba_disable_jit_leaves_our_kernels_working(tmp_path):
    settings = os.environ | {"NUMBA_DISABLE_JIT": "1", "NUMBA_CACHE_DIR": str(tmp_path)}
    command = [*COMMAND, "solve", "ta001", "-m", "ig", "--iterations", "0", "--json"]
    done = subprocess.run(command, env=settings, capture_output=True, text=True)
    assert (done.returncode, '"value": 1286' in done.stdout) == (0, True), done.stderr
