import random
from datetime import date, datetime, timedelta
from fractions import Fraction

import pandas as pd
import pytest

import flowshop_cli as fs
from flowshop_cli.formats.dates import dates_in
from flowshop_cli.model.calendar import Calendar, shifts_of
from tests.support import table, workbook

WEEK = {"start_date": "2027-03-05 14:00", "time_unit": "hours", "working_hours": "Mon-Fri 8-16"}
PATTERNS = {
    "Mon-Fri 8-16": lambda day, hour: day < 5 and 8 <= hour < 16,
    "mon,wed 8:00 - 12:00, 12:30-17; Sat 6-9": lambda day, hour: (
        (day in (0, 2) and (8 <= hour < 12 or 12.5 <= hour < 17)) or (day == 5 and 6 <= hour < 9)
    ),
    "Sat-Sun 22-6": lambda day, hour: (
        (day in (5, 6) and hour >= 22) or (day in (6, 0) and hour < 6)
    ),
    "6-14 14-22": lambda day, hour: 6 <= hour < 22,
    "Monday to Friday 0-24": lambda day, hour: day < 5,
}


@pytest.mark.parametrize("pattern", PATTERNS)
def test_working_time_equals_a_count_of_the_half_hours(pattern):
    half = timedelta(minutes=30)
    for seed in range(5):
        start = datetime(2027, 3, 1) + random.Random(seed).randrange(336) * half
        calendar, worked = Calendar(start, "hours", shifts_of(pattern)), Fraction(0)
        for moment in (start + step * half for step in range(700)):
            assert calendar.time_at(moment) == worked
            if PATTERNS[pattern](moment.weekday(), moment.hour + moment.minute / 60):
                assert calendar.moment(worked) == moment
                worked += Fraction(1, 2)
                assert calendar.moment(worked, ends=True) == moment + half


@pytest.mark.parametrize(
    "pattern", ["Mon-Fri", "8", "Funday 8-9", "8-25", "Mon 8-9 Tue", "8am-4pm", "9-5", "8-12,1-5"]
)
def test_unreadable_working_hours_are_refused(pattern):
    with pytest.raises(fs.InputError, match=r"Write them like|24-hour clock"):
        shifts_of(pattern)


@pytest.mark.parametrize(
    "text",
    [
        "2027-03-14",
        "2027/3/14",
        "14.03.2027",
        "3/14/27",
        "14-Mar-27",
        "March 14, 2027",
        "Sun 14 Mar 2027",
        "2027年3月14日",
        "2027-03-14T00:00:00",
        "3/14/2027 12:00 AM",
    ],
)
def test_dates_as_people_write_them(text):
    assert {parsed.moment for parsed in dates_in(text).values()} == {datetime(2027, 3, 14)}


def test_a_day_is_due_at_its_end_and_released_at_its_start(load):
    rows = "A,5,2027-03-08,2027-03-08\nB,1,2027-03-01,2027-03-06\nC,1,3,2027-03-09 08:20"
    shop = load(f"Job,M1,Release,Due\n{rows}", **WEEK)
    assert shop.in_user_units(shop.release).tolist() == [2, 0, 3]
    assert shop.in_user_units(shop.due).tolist() == [10, 2, Fraction("10.3333")]


def test_an_ambiguous_day_and_month_is_asked_about_unless_another_date_decides(load):
    text = "Job,M1,Due\nA,5,08/03/2027\nB,1,09/03/2027\n"
    with pytest.raises(
        fs.InputError, match=r"line 2, column 3: '08/03/2027' may(.|\n)*--date-order dmy$"
    ):
        load(text, **WEEK)
    assert load(text, **WEEK, date_order="dmy").due.tolist() == [10, 18]
    assert load(text.replace("/", "."), **WEEK).due.tolist() == [10, 18]
    assert load(text + "C,1,15/03/2027", **WEEK).due.tolist() == [10, 18, 50]
    with pytest.raises(fs.InputError, match="'03/15/2027' does not fit"):
        load(text + "C,1,15/03/2027\nD,1,03/15/2027", **WEEK)


def test_a_due_date_before_the_start_is_told(load, caplog):
    assert load("Job,M1,Due\nA,5,2027-03-01\nB,1,2027-03-08", **WEEK).due.tolist() == [0, 10]
    assert "lies before the start" in caplog.text


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("Job,Saw (min)\nA,5", WEEK, "has its times in minutes"),
        ("Job,Saw\nA,5", {"start_date": "2027-03-05"}, "--time-unit minutes"),
        ("Job,Saw\nA,5", {"start_date": "02/03/2027"}, "write the start date like"),
        ("Job,Saw\nA,5", {"time_unit": "hours"}, "need --start-date"),
        ("Job,Saw\nA,5", WEEK | {"time_unit": "days"}, "not in days"),
        (f"Job,Saw\nA,{10**9}", WEEK, "beyond the year 9999"),
        ("Job,Saw,Due\nA,5,2027-02-30", WEEK, "expected a number under 'Due'"),
    ],
)
def test_a_calendar_that_does_not_fit_is_refused(load, text, options, message):
    with pytest.raises(fs.InputError, match=message):
        load(text, **options)


def test_the_result_timetable_and_chart_show_clock_times(flowshop, tmp_path):
    (tmp_path / "plan.csv").write_text(
        "Job,Saw,Paint,Due\nA,2,3.5,2027-03-08 10:00\nB,4,1,2027-03-08"
    )
    options = [
        word for name, value in WEEK.items() for word in (f"--{name.replace('_', '-')}", value)
    ]
    files = "--schedule", "times.csv", "--gantt", "chart.svg"
    [scored] = flowshop("evaluate", "plan.csv", "-s", "A,B", "--json", *options, *files).objects
    assert (scored["ends_at"], scored["tardiness"]) == ("2027-03-08 13:00", 1.5)
    assert [
        (row["starts_at"][8:], row["ends_at"][8:]) for row in table(tmp_path / "times.csv")
    ] == [
        ("05 14:00", "05 16:00"),
        ("08 08:00", "08 11:30"),
        ("08 08:00", "08 12:00"),
        ("08 12:00", "08 13:00"),
    ]
    assert "Mon 8 Mar 2027" in (tmp_path / "chart.svg").read_text()


@pytest.mark.parametrize("row", ["0:31,10:00", "31,20270308", "31,46447"])
def test_a_number_that_may_be_meant_as_a_date_is_told(load, caplog, row):
    load(f"Job,Saw,Due\nA,{row}", start_date="2027-03-05 08:00", time_unit="minutes")
    assert "was read as a time from the start" in caplog.text


def test_a_calendar_leaves_the_fingerprint_alone(load):
    assert (
        load("2 1\n5\n9\n", "shop.txt", **WEEK).fingerprint == fs.Instance([[5], [9]]).fingerprint
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("unit", "seconds", "times"),
    [
        ("minutes", 60, ["0.25", "3"]),
        ("hours", 3600, ["0.25", "0.01"]),
        ("hours", 3600, ["0.00125", "0.00375"]),
        ("days", 86_400, ["0.03125", "0.003125"]),
    ],
)
@pytest.mark.parametrize("waits_for", ["release", "machine"])
def test_a_job_is_late_just_if_it_ends_after_its_due_time(load, unit, seconds, times, waits_for):
    work = timedelta(seconds=int(sum(map(Fraction, times)) * seconds))
    rng = random.Random(unit)
    for _ in range(15):
        start = datetime(2027, 3, 1) + timedelta(seconds=rng.randrange(200_000))
        release, ready = (start, "") if waits_for == "release" else (0, start)
        for margin in -1, 0, 1:
            due = start + work + timedelta(seconds=margin)
            text = f"Job,M1,M2,Release,Due\nA,{','.join(times)},{release},{due}\nFree,{ready},0"
            shop = load(text, start_date="2027-03-01", time_unit=unit, treat={"Free": "ready"})
            assert fs.evaluate(shop, [0]).late_jobs == (margin < 0), text


@pytest.mark.parametrize(
    ("due", "hours"),
    [
        ([datetime(2027, 3, 1, 22), datetime(2027, 3, 2)], [22, 24]),
        ([datetime(2027, 3, 1), datetime(2027, 3, 2)], [24, 48]),
        ([datetime(2027, 3, 1, 22), date(2027, 3, 2)], [22, 48]),
    ],
)
def test_a_stored_00_00_is_midnight_among_clock_times_and_else_a_day(load, due, hours):
    options = {"start_date": "2027-03-01", "time_unit": "hours"}
    book = workbook(Plan=[["M1", "Due"], *([3, moment] for moment in due)])
    frame = pd.DataFrame({"M1": [3, 3], "Due": due})
    assert load(book, "plan.xlsx", **options).due.tolist() == hours
    assert fs.load(frame, **options).due.tolist() == hours
