import json
import sqlite3
import sys
from contextlib import closing

import pytest

import flowshop_cli as fs
from tests import reference
from tests.support import alive, posix_only

pytestmark = pytest.mark.slow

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
    def sleeps(instance, run): time.sleep(10**6)
    def cheats(instance, run):
        instance.times = instance.times * 0
        run.proved = True
        return good(instance, run)
"""
REASONS = {
    "repeats": "but the sequence must name each job from 0 to 19 once (repeated: 0",
    "from_one": "unknown: 20; missing: 0",
    "floats": "whole job numbers",
    "forgets": "returned nothing",
    "raises": "ZeroDivisionError: division by zero (faulty.py, line 11)",
    "exits": "SystemExit",
    "vanishes": "exit code 3",
    "crashes": "access violation" if sys.platform == "win32" else "SIGSEGV",
    "reads": "EOFError",
    "writes": "read-only",
    "spins": "far past its budget of 0.05 s",
    "sleeps": "far past its budget of 0.05 s",
}
DAEMON = "setsid sleep 999" if sys.platform == "linux" else "sleep 999"
BACKWARDS = reference.makespan(fs.load("ta001").times.tolist(), list(range(19, -1, -1)))


def test_each_fault_of_a_function_fails_its_run_alone(study):
    study.write("faulty.py", FAULTY)
    names = [*REASONS, "good", "cheats"]
    methods = {name: {"python": f"faulty.py:{name}"} for name in names}
    for name in "spins", "sleeps":
        methods[name]["timeout"] = 0.5
    config = {"instances": "ta001", "time_limit": "50ms", "methods": list(methods.values())}
    outcome = study.bench(json.dumps(config))
    assert (outcome.code, outcome.out.splitlines()[0]) == (1, "Failed runs")
    assert "chatter" not in outcome.out
    runs = {run["method"]: run for run in study.runs()}
    for name, reason in REASONS.items():
        assert (runs[name]["status"], runs[name]["value"]) == ("failed", "")
        assert reason in runs[name]["reason"]
    for name in "good", "cheats":
        assert (int(runs[name]["value"]), runs[name]["stop"]) == (BACKWARDS, "finished")


@posix_only
def test_each_fault_of_a_command_fails_its_run_alone_and_leaves_no_process(study):
    scripts = {
        "good": f"{DAEMON} & echo $! >> pids; echo best so far; echo $(seq 20 -1 1); echo",
        "from-zero": "seq -s ' ' 0 19",
        "silent": "true",
        "fails": "seq -s ' ' 20; echo no licence >&2; exit 4",
        "crashes": "kill -SEGV $$",
        "hangs": "sleep 999 & echo $! $$ >> pids; wait",
    }
    methods = [{"command": ["sh", "-c", text], "label": name} for name, text in scripts.items()]
    methods[-1]["timeout"] = 0.5
    config = {"instances": "ta001", "methods": methods, "iterations": 1}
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


def test_functions_keep_their_own_helpers(study):
    for folder, order in ("a", "range(20)"), ("b", "range(19, -1, -1)"):
        study.write(f"{folder}/lib/rules.py", f"order = {order}")
        study.write(
            f"{folder}/random.py",
            """
            import os, random, sys
            sys.path.insert(0, os.path.join(os.path.dirname(__file__), "lib"))
            import rules
            def solve(instance, run): return random.random() < 1 and open("c.yaml") and rules.order
            """,
        )
    methods = "[{python: a/random.py, label: a}, {python: b/random.py, label: b}]"
    study.bench(f"instances: ta001\nreplicates: 2\nmethods: {methods}", "--workers", 1)
    assert [run["value"] for run in study.runs()] == ["1448"] * 2 + [str(BACKWARDS)] * 2


def test_an_edited_helper_takes_effect_in_a_package_under_numbas_cache_and_in_a_script(study):
    study.write("pack/__init__.py", "")
    study.write(
        "pack/algo.py",
        """
        import numba
        from .step import step
        @numba.njit(cache=True)
        def order(): return list(range(20))[::step()]
        def solve(instance, run): return order()
        """,
    )
    study.write("cli.py", "import plain\nprint(*range(1, 21)[::plain.step])")
    command = f"{sys.executable} -B -m cli"
    config = f"instances: ta001\nmethods: [{{python: pack.algo}}, {{command: {command}}}]"
    for step, value in (1, 1448), (-1, BACKWARDS):
        study.write("pack/step.py", f"import numba\nstep = numba.njit(lambda: {step})")
        study.write("plain.py", f"step = {step}")
        study.bench(config)
        assert [run["value"] for run in study.runs()] == [str(value)] * 2


def test_the_budget_covers_a_pool_and_a_nested_solve(study):
    study.write(
        "busy.py",
        """
        import time, flowshop_cli as fs
        from concurrent.futures import ProcessPoolExecutor
        pool = ProcessPoolExecutor(1)
        def work():
            end = time.process_time() + 0.05
            while time.process_time() < end: pass
        def pooled(instance, run):
            while not run.expired(): pool.submit(work).result()
            return range(instance.jobs)
        def nested(instance, run):
            result = fs.solve(instance, time_limit=run.seconds_left())
            assert result.threads == 1
            return result
        """,
    )
    methods = "[{python: 'busy.py:pooled'}, {python: 'busy.py:nested'}]"
    assert study.bench(f"instances: ta051\ntime_limit: 0.3\nmethods: {methods}").code == 0
    pooled, nested = study.runs()
    assert int(pooled["iterations"]) < 12
    assert min(float(run["seconds"]) for run in (pooled, nested)) >= 0.3


def test_slow_imports_and_compiling_are_not_held_against_a_function(study):
    study.write(
        "slow.py",
        """
        import time
        time.sleep(1.5)
        def solve(instance, run):
            start = time.process_time()
            import numba
            order = numba.njit(lambda times: times.sum(axis=1).argsort())(instance.times)
            with open("spent", "w") as file: print(time.process_time() - start, file=file)
            return order
        def plain(instance, run): return range(20)
        """,
    )
    methods = "[{python: 'slow.py:plain', timeout: 0.5}, {python: slow.py}]"
    assert study.bench(f"instances: ta001\nmethods: {methods}\niterations: 1").code == 0
    [spent] = study.lines("spent")
    assert float(study.runs()[1]["seconds"]) < float(spent) / 2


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
