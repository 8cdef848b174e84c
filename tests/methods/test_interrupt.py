import ctypes
import signal
import sys
import time

import pytest

import flowshop_cli as fs
from flowshop_cli.methods.running.interrupt import catching_interrupt
from flowshop_cli.methods.running.run import Run
from flowshop_cli.model.problem import Problem
from tests.support import PATIENCE


@pytest.fixture
def run():
    # A shell starts background jobs with Ctrl-C ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield Run(Problem(fs.load("ta001")))
    signal.signal(signal.SIGINT, before)


@pytest.fixture
def unraisable(monkeypatch):
    seen = []
    monkeypatch.setattr(sys, "unraisablehook", lambda event: seen.append(event.exc_type))
    return seen


def in_a_callback_from_c(function):
    ctypes.CFUNCTYPE(None)(function)()


@pytest.mark.parametrize("steps_left", [0, 200 * PATIENCE])
def test_ctrl_c_in_a_callback_ends_the_run_without_a_traceback(run, unraisable, steps_left):
    finished = False
    with catching_interrupt(run):
        in_a_callback_from_c(lambda: signal.raise_signal(signal.SIGINT))
        for _ in range(steps_left):
            time.sleep(0.005)
        finished = steps_left > 0
    assert (run.stop, finished, unraisable) == ("interrupted", False, [])
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_other_errors_are_not_hidden(run, unraisable):
    with pytest.raises(KeyError), catching_interrupt(run):
        in_a_callback_from_c(lambda: 1 / 0)
        raise KeyError
    assert unraisable == [ZeroDivisionError]
