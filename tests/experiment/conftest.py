import subprocess
import textwrap

import pytest

from tests.support import COMMAND, table


class Study:
    """A folder with a config, and the ways to run it."""

    def __init__(self, path, flowshop):
        self.path, self.flowshop, self.started = path, flowshop, []
        self.store = path / "out/store.sqlite"

    def write(self, name, text):
        (self.path / name).parent.mkdir(parents=True, exist_ok=True)
        (self.path / name).write_text(textwrap.dedent(text))

    def bench(self, config=None, *options, out="out"):
        if config is not None:
            self.write("c.yaml", config)
        return self.flowshop("bench", "c.yaml", "--out", out, *options)

    def start(self, *options, config="c.yaml", **keywords):
        command = [*COMMAND, "bench", config, "--out", "out", *map(str, options)]
        streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True}
        self.started.append(subprocess.Popen(command, cwd=self.path, **streams, **keywords))
        return self.started[-1]

    def runs(self, out="out"):
        return table(self.path / out / "runs.csv")

    def without_times(self, out="out"):
        return [run | {"seconds": None} for run in self.runs(out)]

    def lines(self, name):
        return (self.path / name).read_text().split() if (self.path / name).exists() else []


@pytest.fixture
def study(tmp_path, flowshop):
    yield (study := Study(tmp_path, flowshop))
    for process in study.started:
        process.kill()
        process.wait()
        process.stderr.close()
