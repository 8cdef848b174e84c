"""The working tree and earlier commits, each in a process of its own."""

import json
import os
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.measure import UnavailableError

FIRST_RELEASE = "6528297"
ROOT = Path(__file__).parents[1]


class Version(NamedTuple):
    """A running `serve.py`, and the folder that its `flowshop_cli` comes from."""

    source: Path
    process: "subprocess.Popen[str]"

    def call(self, function: str, **arguments: object) -> Any:
        """Returns what a function of `serve.py` gives in this version."""
        assert self.process.stdout is not None
        print(json.dumps([function, arguments]), file=self.process.stdin, flush=True)
        if not (answer := self.process.stdout.readline()):
            raise RuntimeError(f"the version in {self.source} failed on {function} {arguments}")
        return json.loads(answer)


def environment_for(source: Path, cache: str | Path) -> dict[str, str]:
    """Returns the variables under which Python imports `source`, and compiles into `cache`."""
    return os.environ | {"PYTHONPATH": str(source), "NUMBA_CACHE_DIR": str(cache)}


@contextmanager
def source_of(commit: str) -> Iterator[Path]:
    """Yields a temporary folder with that commit's `flowshop_cli`."""
    with tempfile.TemporaryDirectory() as folder:
        archive = Path(folder, "source.tar")
        command = ["git", "archive", "-o", str(archive), commit, "flowshop_cli"]
        if subprocess.run(command, cwd=ROOT, check=False).returncode:
            raise UnavailableError(f"it needs a clone whose history has the commit {commit}")
        with tarfile.open(archive) as source:
            source.extractall(folder, filter="data")
        yield Path(folder)


@contextmanager
def running(source: Path) -> Iterator[Version]:
    """Yields the version in `source`, which starts with an empty cache of kernels."""
    server = Path(__file__).with_name("serve.py").read_text(encoding="utf-8")
    with (
        tempfile.TemporaryDirectory() as cache,
        subprocess.Popen(
            [sys.executable, "-c", server],
            cwd=source,
            env=environment_for(source, cache),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        ) as process,
    ):
        version = Version(source, process)
        imported = Path(version.call("location")).resolve()
        if not imported.is_relative_to(source.resolve()):
            raise RuntimeError(f"expected the version in {source}, but Python imported {imported}")
        yield version
