"""Every feature of an input, alone and beside every other, reaches every output.

To add a feature, add its line to `FEATURES`. To add an output, add its line to `OUTPUTS`.
Expected times come from `tests/reference.py`, which shares no code with the package.
"""

import csv
import io
import re
import zlib
from datetime import datetime, timedelta
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.image import imread
from python_calamine import CalamineWorkbook

import flowshop_cli as fs
from tests import reference
from tests.support import GAPS

pytestmark = pytest.mark.slow

ORDER = [2, 0, 3, 1]
PLAIN = {"times": [[5, 9, 4], [8, 3, 7], [6, 7, 9], [4, 8, 6]], "shop": "classic"}
START = datetime(2027, 3, 5, 8)
SETUPS = [[0, 2, 1, 3], [1, 0, 4, 2], [3, 1, 0, 2], [2, 5, 1, 0]]

# Features that set the same key exclude each other.
FEATURES = {
    "names": {"jobs": ["Gate", "Rail", "Post", "Bench"], "machines": ["Saw", "Weld", "Paint"]},
    "odd names": {"jobs": ["A_x0031_", "=1+1", "$x^$ <b>&", '[bold]"Tür", 門']},
    "odd machines": {"machines": ["B_x000D_", "@Weld; [red]", "#N/A \\frac$"]},
    "ids as names": {"jobs": ["107", "003", "1e5", "2"]},
    "due dates": {"due": [30, 25, 60, 41]},
    "some due dates": {"due": [30, None, 60, None]},
    "release dates": {"release": [12, 0, 3, 30]},
    "weights": {"weights": [2, 1, 0.5, 3]},
    "earliness weights": {"earliness_weights": [1, 4, 2, 1]},
    "decimals": {"times": [[5.5, 9, 4.25], [8, 3.75, 7], [6, 7, 9.5], [4, 8.5, 6]]},
    "zeros": {"times": [[5, 0, 4], [8, 3, 0], [0, 7, 9], [4, 8, 6]]},
    "blanks": {"times": [[5, None, 4], [8, 3, None], [None, 7, 9], [4, 8, 6]]},
    "a job without work": {"times": [[5, 9, 4], [8, 3, 7], [0, 0, 0], [4, 8, 6]]},
    "an unused machine": {"times": [[5, 9, 0], [8, 3, 0], [6, 7, 0], [4, 8, 0]]},
    "large times": {"times": [[50001, 9, 4], [8, 70003, 7], [6, 7, 90009], [4, 8, 6]]},
    "setups": {"setups": [SETUPS] * 3},
    "first setups": {"first_setups": [[3, 6, 2, 4]] * 3},
    "ready times": {"ready": [2, 20, 0]},
    "quantities": {"quantities": [2, 1, 3, 10]},
    "calendar": {"hours_a_day": 24},
    "working hours": {"hours_a_day": 1},
    "blocking": {"shop": "blocking"},
    "no-wait": {"shop": "no-wait"},
    "no-idle": {"shop": "no-idle"},
    "bypass": {"shop": "bypass"},
}
COLUMN_ROLES = {
    "due": "due",
    "release": "release",
    "weights": "weight",
    "earliness_weights": "earliness-weight",
    "quantities": "quantity",
}


def go_together(first, second):
    both = FEATURES[first] | FEATURES[second]
    if both.get("shop") == "no-idle" and both.keys() & set(GAPS):
        return False
    return not FEATURES[first].keys() & FEATURES[second].keys()


def mixtures():
    """Returns a few lists of features, among which every possible pair is found."""
    missing = [(a, b) for a in FEATURES for b in FEATURES if a < b and go_together(a, b)]
    found = []
    while missing:
        mixture = []
        for pair in missing:
            if all(go_together(a, b) for a in pair for b in mixture if a != b):
                mixture += [name for name in pair if name not in mixture]
        missing = [pair for pair in missing if not set(pair) <= set(mixture)]
        found.append(mixture)
    return found


class Case:
    """A shop with some features: its files, the options that read them, and its true schedule."""

    def __init__(self, features, flowshop):
        self.flowshop = flowshop
        self.given = dict(PLAIN)
        for name in features:
            self.given |= FEATURES[name]
        self.jobs = self.given.get("jobs", ["1", "2", "3", "4"])
        self.machines = self.given.get("machines", ["M1", "M2", "M3"])
        self.shop = ["--shop", self.given["shop"]]
        self.reading = ["shop.csv", "--rows", "jobs"]
        self._write_table()
        self._write_setups()
        if "hours_a_day" in self.given:
            self.reading += ["--start-date", START.isoformat(" "), "--time-unit", "minutes"]
        if self.given.get("hours_a_day") == 1:
            self.reading += ["--working-hours", "8-9"]

        quantities = self.given.get("quantities", [1] * 4)
        self.times = [
            [(time or 0) * quantity for time in row]
            for row, quantity in zip(self.given["times"], quantities, strict=True)
        ]
        shop = self.given | {"times": self.times}
        self.starts = reference.earliest_starts(shop, ORDER)
        self.ends = dict(zip(ORDER, reference.ends(shop, ORDER), strict=True))
        self.makespan = max(self.ends.values())
        dates = enumerate(self.given.get("due", []))
        self.lateness = {job: self.ends[job] - due for job, due in dates if due is not None}

    def _write_table(self):
        columns = dict(zip(self.machines, zip(*self.given["times"], strict=True), strict=True))
        if "jobs" in self.given:
            columns = {"Job": self.jobs} | columns
            self.reading += ["--treat", "Job=names"]
        for name in self.given.get("machines", []):
            self.reading += ["--treat", f"{name}=times"]
        for key, role in COLUMN_ROLES.items():
            if key in self.given:
                columns[role] = self.given[key]
                self.reading += ["--treat", f"{role}={role}"]
        rows = [list(columns), *zip(*columns.values(), strict=True)]
        if "ready" in self.given:
            if "jobs" not in self.given:
                rows = [[name, *row] for name, row in zip(["Job", *self.jobs], rows, strict=True)]
            rows.append(["Free", *self.given["ready"], *[None] * (len(rows[0]) - 4)])
            self.reading += ["--treat", "Free=ready"]
        if any(None in row for row in rows[1:5]):
            self.reading.append("--allow-blanks")
        write_csv("shop.csv", rows)

    def _write_setups(self):
        if self.given.keys() & {"setups", "first_setups"}:
            matrix = self.given.get("setups", [[[0] * 4] * 4])[0]
            rows = [["From/To", *self.jobs]]
            rows += [[name, *row] for name, row in zip(self.jobs, matrix, strict=True)]
            if "first_setups" in self.given:
                rows.append(["Start", *self.given["first_setups"][0]])
            write_csv("setups.csv", rows)
            self.reading += ["--setups-from", "setups.csv"]

    def run(self, *arguments):
        outcome = self.flowshop(*arguments, *self.reading)
        assert outcome.code == 0, outcome.err
        return outcome

    def evaluate(self, *options):
        sequence = ",".join(str(job + 1) for job in ORDER)
        return self.run("evaluate", "--sequence", sequence, *self.shop, *options)

    def written(self, option, name):
        self.evaluate(option, name)
        return Path(name)

    def clock(self, minutes, is_end):
        """Work that ends with a day's last minute does so on that day."""
        days, rest = divmod(minutes, 60 * self.given["hours_a_day"])
        if is_end and days and not rest:
            days, rest = days - 1, 60 * self.given["hours_a_day"]
        return START + timedelta(days=days, minutes=rest)


def write_csv(name, rows):
    with Path(name).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)


def shown(number):
    return f"{number:.10g}"


def check_text(case):
    text = case.evaluate().out
    assert re.search(rf"^Makespan +{shown(case.makespan)}$", text, re.M)
    assert re.search(r"^Sequence +3,1,4,2$", text, re.M)
    assert all(name in text for name in case.machines)
    if "jobs" in case.given:
        listed = re.search(r"^Jobs +(.*)$", text, re.M)[1]
        assert next(csv.reader([listed], skipinitialspace=True)) == [
            case.jobs[job] for job in ORDER
        ]
    if case.lateness:
        late = [amount for amount in case.lateness.values() if amount > 0]
        summary = (
            rf"{len(late)} of {len(case.lateness)}; .* by {shown(max(late))}" if late else "none"
        )
        assert re.search(rf"^Late jobs +{summary}$", text, re.M)
    if "hours_a_day" in case.given:
        assert f"{case.clock(case.makespan, True):%Y-%m-%d %H:%M}" in text


def check_terminal_chart(case):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("flowshop_cli.cli.output.out._force_terminal", True)
        patch.setattr("flowshop_cli.cli.output.out._width", 120)
        text = re.sub(r"\x1b\[[0-9;]*m", "", case.evaluate().out)
    chart = text.partition("3,1,4,2\n")[2].strip().splitlines()
    assert [line[:2] for line in chart[:3]] == [name[:2] for name in case.machines]
    if "hours_a_day" in case.given:
        assert f"{case.clock(case.makespan, True):%Y-%m-%d %H:%M}" in chart[3]
    else:
        assert chart[3].endswith(shown(case.makespan))


def check_json(case):
    [fields] = case.evaluate("--json").objects
    assert (fields["makespan"], fields["shop"]) == (case.makespan, case.given["shop"])
    assert fields["flowtime"] == sum(case.ends.values()) - sum(case.given.get("release", []))
    if "jobs" in case.given:
        assert fields["sequence_names"] == [case.jobs[job] for job in ORDER]
    assert fields.get("max_lateness") == max(case.lateness.values(), default=None)
    if len(case.lateness) == len(ORDER):
        weights = case.given.get("weights", [1] * 4)
        costs = [weights[job] * max(late, 0) for job, late in case.lateness.items()]
        assert fields["weighted_tardiness"] == sum(costs)
    if "hours_a_day" in case.given:
        assert datetime.fromisoformat(fields["ends_at"]) == case.clock(case.makespan, True)


def check_solve(case):
    [fields] = case.run("solve", *case.shop, "--method", "spt", "--explain", "--json").objects
    order = [job - 1 for job in fields["sequence"]]
    assert order == sorted(range(4), key=lambda job: sum(case.times[job]))
    assert fields["value"] == max(reference.ends(case.given | {"times": case.times}, order))
    assert fields["lower_bound"] <= min(fields["value"], case.makespan)


def check_operations(case, rows):
    rows = [row for row in rows if row["machine"] != ""]  # a job that skips all machines has one
    operations = [(int(row["job"]) - 1, int(row["machine"]) - 1) for row in rows]
    assert sorted(operations) == sorted(case.starts)
    for (job, machine), row in zip(operations, rows, strict=True):
        start = case.starts[job, machine]
        end = start + case.times[job][machine]
        assert (float(row["start"]), float(row["end"])) == (start, end)
        assert (row["job_name"], row["machine_name"]) == (case.jobs[job], case.machines[machine])
        if "hours_a_day" in case.given:
            assert datetime.fromisoformat(row["starts_at"]) == case.clock(start, start == end)
            assert datetime.fromisoformat(row["ends_at"]) == case.clock(end, True)


def check_csv(case):
    text = case.written("--schedule", "plan.csv").read_text("utf-8-sig")
    # An apostrophe guards each name that a spreadsheet would run as a formula.
    assert not re.search(",[=@]", text)
    check_operations(case, list(csv.DictReader(io.StringIO(text.replace(",'", ",")))))


def check_xlsx(case):
    with CalamineWorkbook.from_path(case.written("--schedule", "plan.xlsx")) as book:
        sheets = [book.get_sheet_by_name(name).to_python() for name in ("operations", "jobs")]
    operations, jobs = (
        [dict(zip(titles, row, strict=True)) for row in rows] for titles, *rows in sheets
    )
    check_operations(case, operations)
    for job, row in zip(ORDER, jobs, strict=True):
        assert (row["job_name"], row["end"]) == (case.jobs[job], case.ends[job])
        assert row.get("lateness", "") == case.lateness.get(job, "")
        if "hours_a_day" in case.given:
            assert datetime.fromisoformat(row["ends_at"]) == case.clock(case.ends[job], True)


def check_svg(case):
    texts = set(ElementTree.parse(case.written("--gantt", "plan.svg")).getroot().itertext())
    assert texts >= {f"Critical path, to {shown(case.makespan)}", *case.machines}
    assert ("Due date missed" in texts) == bool(case.lateness)
    if "jobs" in case.given:
        assert texts >= {f"{job + 1}: {case.jobs[job]}" for job in ORDER}


def check_png(case):
    pixels = imread(case.written("--gantt", "plan.png"))[::4, ::4, :3]
    coloured = np.ptp(pixels, axis=2) > 0.1
    assert coloured.mean() > 0.05  # the bars, for text and axes are grey


def check_pdf(case):
    data = case.written("--gantt", "plan.pdf").read_bytes()
    streams = re.findall(rb"stream\n(x.*?)endstream", data, re.S)
    page = b"".join(zlib.decompressobj().decompress(stream) for stream in streams)
    # Each line of text is a list of pieces, with the spacing between them.
    letters = b"".join(re.findall(rb"\((.*?)\)", page)).replace(b"\0", b"")
    assert f"Critical path, to {shown(case.makespan)}".encode() in letters


def check_show(case):
    lines = case.run("instances", "show", *case.shop).out.splitlines()
    for name, times, line in zip(case.jobs, case.times, lines[-4:], strict=True):
        assert name in line
        assert " ".join(map(shown, times)) in " ".join(line.split())


def check_export(case, layout):
    case.run("instances", "export", "--layout", layout, "--out", "copy.txt")
    copy = fs.load("copy.txt", shop=case.given["shop"])
    assert (copy.times / copy.scale).tolist() == case.times
    assert fs.evaluate(copy, ORDER).makespan == case.makespan
    assert copy.fingerprint in case.run("instances", "show", *case.shop).out


OUTPUTS = {
    "text": check_text,
    "terminal chart": check_terminal_chart,
    "json": check_json,
    "solve": check_solve,
    "csv": check_csv,
    "xlsx": check_xlsx,
    "svg": check_svg,
    "png": check_png,
    "pdf": check_pdf,
    "show": check_show,
    "export orlib": lambda case: check_export(case, "orlib"),
    "export taillard": lambda case: check_export(case, "taillard"),
    "export matrix": lambda case: check_export(case, "matrix"),
}
# Drawing is slow, and these take the same steps as svg. They get the mixtures only.
FOR_MIXTURES_ONLY = {"png", "pdf"}


@pytest.mark.parametrize("output", [name for name in OUTPUTS if name not in FOR_MIXTURES_ONLY])
@pytest.mark.parametrize("feature", FEATURES)
def test_a_feature_alone(flowshop, feature, output):
    OUTPUTS[output](Case([feature], flowshop))


@pytest.mark.parametrize("output", OUTPUTS)
@pytest.mark.parametrize("features", mixtures(), ids=", ".join)
def test_each_pair_of_features(flowshop, features, output):
    OUTPUTS[output](Case(features, flowshop))
