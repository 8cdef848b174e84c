import json
import sqlite3
import sys
from contextlib import closing

import flowshop_cli as fs
from tests import reference
from tests.support import alive

FAULTY = """
    import ctypes, os, sys, time

    def good(instance, run):
        print("chatter", run.seed)
        return reversed(range(instance.jobs))
    def repeats(instance, run): return [0] * instance.jobs
    def from_one(instance, run): return range(1, instance.jobs + 1)
    def floats(instance, run): return [float(job) for job in range(instance.jobs)]
    def forgets(instance, run): pass
    def raises(instance, run): return 1 / 0
    def exits(instance, run): sys.exit(0)
    def vanishes(instance, run): os._exit(3)
    def crashes(instance, run): ctypes.string_at(0)
    def reads(instance, run): input()
    def writes(instance, run): instance.times[:] = 0
    def spins(instance, run): sum(range(10**18))
    def sleeps(instance, run): time.sleep(1000)
    def cheats(instance, run):
        instance.times = instance.times * 0
        run.proved = True
        return good(instance, run)
"""
REASONS = {
    "repeats": "wrong order: the sequence must name each job from 0 to 19 once (repeated: 0",
    "from_one": "unknown: 20; missing: 0",
    "floats": "whole job numbers",
    "forgets": "returned nothing",
    "raises": "ZeroDivisionError: division by zero (faulty.py, line 11)",
    "exits": "SystemExit",
    "vanishes": "exit code 3",
    "crashes": "SIGSEGV",
    "reads": "EOFError",
    "writes": "read-only",
    "spins": "far past its budget of 0.05 s",
    "sleeps": "far past its budget of 0.05 s",
}
BACKWARDS = reference.makespan(fs.load("ta001").times.tolist(), list(range(19, -1, -1)))


def test_each_fault_of_a_function_fails_its_run_alone(study):
    study.write("faulty.py", FAULTY)
    names = [*REASONS, "good", "cheats"]
    methods = ", ".join(f"{{python: 'faulty.py:{name}'}}" for name in names)
    outcome = study.bench(f"instances: ta001\ntime_limit: 50ms\nmethods: [{methods}]")
    assert (outcome.code, outcome.out.splitlines()[0]) == (1, "Failed runs")
    assert "chatter" not in outcome.out
    runs = {run["method"]: run for run in study.runs()}
    for name, reason in REASONS.items():
        assert (runs[name]["status"], runs[name]["value"]) == ("failed", "")
        assert reason in runs[name]["reason"]
    for name in "good", "cheats":
        assert (int(runs[name]["value"]), runs[name]["stop"]) == (BACKWARDS, "finished")


def test_each_fault_of_a_command_fails_its_run_alone_and_leaves_no_process(study):
    scripts = {
        "good": "setsid sleep 999 & echo $! >> pids; echo best so far; seq -s ' ' 20 -1 1; echo",
        "from-zero": "seq -s ' ' 0 19",
        "silent": "true",
        "fails": "seq -s ' ' 20; echo no licence >&2; exit 4",
        "crashes": "kill -SEGV $$",
        "hangs": "sleep 999 & echo $! $$ >> pids; wait",
    }
    methods = [{"command": ["sh", "-c", text], "label": name} for name, text in scripts.items()]
    config = {"instances": "ta001", "methods": methods, "timeout": 0.5}
    assert study.bench(json.dumps(config)).code == 1
    good, *others = study.runs()
    assert int(good["value"]) == BACKWARDS
    reasons = "from 1 to 20", "printed no order", "exit code 4: no licence", "SIGSEGV", "timeout"
    assert all(reason in run["reason"] for reason, run in zip(reasons, others, strict=True))
    assert (len(study.lines("pids")), alive(study.lines("pids"))) == (3, [])


def test_a_command_gets_its_values_without_a_shell_and_is_timed(study):
    study.write(
        "solver.py",
        """
        import json, shutil, sys, time
        shutil.copy(sys.argv[1], "given.txt")
        json.dump(sys.argv[2:], open("arguments.json", "w"))
        while time.process_time() < 0.3: pass
        print(*range(1, 21))
        """,
    )
    words = "{instance}, {seed}, '--time={seconds}', {milliseconds}, {note}, '{print $1}'"
    entry = f"command: [{sys.executable}, solver.py, {words}], params: {{note: '$(x); {{seed}}'}}"
    assert study.bench(f"instances: ta001\ntime_factor: 6\nmethods: {{{entry}}}").code == 0
    [run] = study.runs()
    arguments = json.loads((study.path / "arguments.json").read_text())
    assert arguments == [run["seed"], "--time=0.3", "300", "$(x); {seed}", "{print $1}"]
    assert fs.load(study.path / "given.txt").fingerprint == fs.load("ta001").fingerprint
    assert float(run["seconds"]) >= 0.3


def test_functions_keep_their_own_helpers_and_find_their_files(study):
    for folder, order in ("a", "range(20)"), ("b", "range(19, -1, -1)"):
        study.write(f"{folder}/order.txt", order)
        study.write(
            f"{folder}/lib/helpers.py", "def order(): return eval(open('order.txt').read())"
        )
        study.write(
            f"{folder}/random.py",
            """
            import random
            def solve(instance, run):
                from lib import helpers
                assert random.random() < 1 and helpers.__file__.startswith(__file__[:-9])
                return helpers.order()
            """,
        )
    methods = "[{python: a/random.py, label: a}, {python: b/random.py, label: b}]"
    study.bench(f"instances: ta001\nreplicates: 2\nmethods: {methods}", "--workers", 1)
    assert [run["value"] for run in study.runs()] == ["1448"] * 2 + [str(BACKWARDS)] * 2


def test_slow_imports_and_compiling_are_not_held_against_a_function(study):
    study.write(
        "slow.py",
        """
        import time, numba
        time.sleep(1.5)
        @numba.njit
        def rows(times): return times.sum(axis=1).argsort()
        def solve(instance, run): return rows(instance.times)
        """,
    )
    assert study.bench("instances: ta001\nmethods: {python: slow.py}\ntimeout: 0.5").code == 0


def test_the_trace_holds_scored_improvements_and_ends_at_the_result(study):
    study.write(
        "walk.py",
        """
        def solve(instance, run):
            orders = []
            while not run.expired():
                orders.append(run.rng.permutation(instance.jobs))
            return sorted(orders, key=run.value)[1]
        """,
    )
    study.bench("instances: ta021\niterations: 300\nmethods: [{python: walk.py}, ig, neh]")
    assert [run["iterations"] for run in study.runs()] == ["300", "300", "0"]
    with closing(sqlite3.connect(study.store)) as store:
        for value, microseconds, trace in store.execute(
            "SELECT value, microseconds, trace FROM runs"
        ):
            seconds, values = map(list, zip(*json.loads(trace), strict=True))
            assert values == sorted(set(values), reverse=True)
            assert seconds == sorted(seconds)
            assert (values[-1], seconds[-1] <= microseconds / 1e6) == (int(value), True)
