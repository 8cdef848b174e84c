import json
import os
import re
import signal
import subprocess
import sys

import pytest

import flowshop_cli as fs
from tests.support import COMMAND, PATIENCE, ROOT, heed_ctrl_c, posix_only


def test_json_has_the_documented_keys(flowshop):
    [printed] = flowshop("solve", "TA001", "--method", "neh", "--json").objects
    expected = {
        "instance": "ta001", "jobs": 20, "machines": 5, "method": "neh", "params": {},
        "objective": "makespan", "value": 1286, "makespan": 1286, "best_known": 1278, "gap": 0.626,
        "lower_bound": 1278, "optimal": False, "stop": "finished", "seed": 0, "iterations": 0,
    }  # fmt: skip
    assert {key: printed[key] for key in expected} == expected
    assert printed["sequence"][:3] == [3, 17, 9]


def test_the_printed_sequence_evaluates_to_the_printed_value(flowshop):
    sequence = flowshop("solve", "ta111", "-m", "neh").out.split()[-1]
    [printed] = flowshop("evaluate", "ta111", "--sequence", sequence, "--json").objects
    assert printed["value"] == 26670
    assert "method" not in printed


def test_several_methods_share_the_parameters_that_they_have(flowshop):
    arguments = "solve", "ta003", "-m", "palmer", "-m", "neh", "--param", "position=last"
    assert [line["params"] for line in flowshop(*arguments, "--json").objects] == [
        {},
        {"position": "last"},
    ]
    assert "neh (position=last)      1132" in flowshop(*arguments).out


def test_every_example_solves(flowshop):
    paths = sorted((ROOT / "instances/examples").iterdir())
    assert len(flowshop("solve", *paths, "--iterations", 20, "--json").objects) == len(paths) > 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve nothing.txt", "no file or instance"),
        ("solve ta001 -m neh -m johnson", "up to 3 machines"),
        ("solve ta001 -m neh --param ties", "KEY=VALUE"),
        ("solve ta001 -m neh --param tie=last", "Did you mean 'ties'"),
        ("solve ta001 --time-limit soon", "not a time limit"),
        ("solve ta001 --time-limit 1 --iterations 5", "only one of"),
        ("solve ta001 --rows columns", "jobs, machines"),
        ("evaluate gk5x5 --sequence 0,1,2,3,4", "from 1 to 5 once (unknown: 0; missing: 5)"),
        ("evaluate gk5x5 --sequence 1,2,x", "'x' in the sequence"),
        ("solve ta001 --objective tardiness", "needs due dates, and ta001 has none"),
        ("solve ta001 -m bnb --objective flowtime", "bnb is for makespan"),
        ("solve ta111 -m bnb -p memory=1", "bnb may need 3 MB for 500 jobs"),
        ("solve ta001 -m hga", "hga needs due dates"),
        ("solve ta001 --objective makespan=0,5", "decimal point"),
        ("solve ta001 --objective makespan=-1", "not negative"),
        ("solve ta001 -m topsis -p weights=1,2", "each of ta001's 5 machines"),
        ("solve ta001 -m topsis -p weights=heavy", "a number per machine"),
        ("generate --jobs 5 --seed 1", "either --jobs and --machines"),
        ("reproduce gupta", "unknown paper"),
        ("methods nhe", "Did you mean 'neh'"),
        ("generate --jobs 5 --machines 5 --seed 0", "seed"),
        ("generate --jobs 5 --machines 5 --seed 1 --out .", "cannot write"),
        ("instances list tailard", "Did you mean 'taillard'"),
        ("bench nothing.yaml", "no config file"),
    ],
)
def test_bad_input_exits_2_with_a_message(flowshop, arguments, message):
    outcome = flowshop(*arguments.split())
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err


@pytest.mark.parametrize("arguments", [["--help"], ["solve", "ta111", "-m", "neh", "-m", "cds"]])
def test_simple_commands_load_nothing_heavy(arguments):
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], *arguments]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {line.split("|")[-1].strip().split(".")[0] for line in log.splitlines()}
    assert "numpy" in loaded
    assert not loaded & {"numba", "pandas", "matplotlib", "scipy", "pydantic"}


# The command, which also says when its search has passed NEH's makespan on ta051.
TELLING = """
import sys
from flowshop_cli.__main__ import main
from flowshop_cli.methods.running.run import Run

def submit(run, *arguments, usual=Run.submit, **keywords):
    usual(run, *arguments, **keywords)
    if run.cost < 4082:
        print("improved", file=sys.stderr, flush=True)

Run.submit = submit
main()
"""


@pytest.fixture
def start():
    """Starts a command, and kills it after the test if it still runs."""
    processes = []

    def popen(*arguments, command=COMMAND, **environment):
        process = subprocess.Popen(
            [*command, *arguments],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            env=os.environ | environment,
            preexec_fn=heed_ctrl_c if os.name == "posix" else None,
        )
        processes.append(process)
        return process

    yield popen
    for process in processes:
        with process:
            process.kill()


def read_until(stream, pattern):
    """Lines may end in a carriage return alone, as those of the live line do."""
    assert any(re.search(pattern, line) for line in stream)


@pytest.mark.slow
@posix_only
def test_ctrl_c_prints_the_best_so_far(start):
    telling = [sys.executable, "-c", TELLING]
    process = start("solve", "ta051", "--time-limit", "1h", "--json", command=telling)
    read_until(process.stderr, "improved")
    process.send_signal(signal.SIGINT)
    out, err = process.communicate(timeout=PATIENCE)
    printed = json.loads(out)
    assert (process.returncode, printed["stop"], "Traceback" in err) == (130, "interrupted", False)
    order = [job - 1 for job in printed["sequence"]]
    assert fs.evaluate(fs.load("ta051"), order).makespan == printed["value"] < 4082


@pytest.mark.slow
@posix_only
def test_compiling_is_announced_once_can_be_interrupted_and_is_cached(start, tmp_path):
    def search(iterations, cache):
        arguments = "solve", "ta051", "-m", "ig", "--iterations", str(iterations)
        return start(*arguments, NUMBA_CACHE_DIR=str(tmp_path / cache))

    process = search(10**9, "interrupted")
    assert "Compiling" in process.stderr.readline()
    process.send_signal(signal.SIGINT)
    out, err = process.communicate(timeout=PATIENCE)
    assert (process.returncode, "Sequence" in out, "Traceback" in err) == (130, True, False)
    assert [search(5, "kept").communicate()[1].count("Compiling") for _ in range(2)] == [1, 0]


def test_a_terminal_gets_a_live_line_and_the_results_stay_clean(start):
    terminal = {"FORCE_COLOR": "1", "TERM": "xterm", "COLUMNS": "100"}
    # The first shop is solved at once, and the second keeps the line alive until it is read.
    process = start("solve", "gk5x5", "ta051", "--time-limit", "1000", "--json", **terminal)
    assert json.loads(process.stdout.readline())["stop"] == "optimal"
    read_until(process.stderr, r"auto on ta051: [\d.]+ of 1000 s, best 3\d{3}, lower bound 3\d{3}")
