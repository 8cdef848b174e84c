import pytest

import flowshop_cli as fs
from flowshop_cli import clock
from flowshop_cli.model.budget import Budget, parse_duration


@pytest.mark.parametrize(
    ("text", "seconds"),
    [("5", 5), ("500ms", 0.5), ("5s", 5), ("2m", 120), ("1H", 3600), (".5 s", 0.5)],
)
def test_durations(text, seconds):
    assert parse_duration(text) == seconds


@pytest.mark.parametrize(
    "limits",
    [
        ("soon", None, None),
        ("-1", None, None),
        (0, None, None),
        (float("nan"), None, None),
        (None, float("inf"), None),
        (None, None, -1),
        (None, None, 1.5),
        (1, None, 1),
    ],
)
def test_bad_budgets(limits):
    with pytest.raises(fs.InputError):
        Budget.of(*limits)


def test_time_factor_is_the_literatures():
    assert Budget(time_factor=60).seconds(fs.load("ta051")) == 30


def test_nested_pauses_are_left_out_once(monkeypatch):
    now = [100.0]
    monkeypatch.setattr(clock, "_TIMERS", {"wall": lambda: now[0]})
    monkeypatch.setattr(clock, "_excluded", {"wall": 0.0})
    watch = clock.Clock()
    now[0] += 1
    with clock.off_the_clock():
        now[0] += 10
        with clock.off_the_clock():
            now[0] += 20
    now[0] += 2
    assert watch.elapsed() == 3


def test_the_clock_stands_until_the_last_of_overlapping_pauses_ends(monkeypatch):
    told, first, second = [], clock.off_the_clock(), clock.off_the_clock()
    monkeypatch.setattr(clock, "watchers", [told.append])
    for step in first.__enter__, second.__enter__, lambda: first.__exit__(None, None, None):
        step()
    assert told == [False]
    second.__exit__(None, None, None)
    assert told == [False, True]
