import pytest
from matplotlib.figure import Figure

from flowshop_cli.report.study.over_time import Traces
from flowshop_cli.report.study.report import IN_FULL, Report
from flowshop_cli.report.study.scores import Scores
from tests.report.made_up import results_of

RESULTS = results_of(
    {
        "a": [[100, 110], [220, 260], [400, "boom"], [500, None]],
        "b": [[120], [200], [390], [900]],
    },
    best=[100, 200, 400, 500],
)


def texts(table):
    return [[cell.text for cell in row] for row in table.rows]


def test_the_tables_against_a_calculation_on_paper():
    tables = {table.name: table for table in Report(RESULTS).tables(IN_FULL)}
    assert next(iter(tables)) == "failures"
    assert texts(tables["failures"]) == [["a", "1", "i2", "boom"]]
    assert texts(tables["gaps"]) == [
        ["10x5", "2", "12.50", "10.00"],
        ["All", "2", "12.50", "10.00"],
    ]
    # a's gaps are 0, 10, 10 and 30: their variance is 475/3.
    assert texts(tables["sizes"])[0] == "10x5,a,12.50,0.00,30.00,12.58,1,2,2.0000".split(",")  # noqa: SIM905
    assert texts(tables["pairs"])[0][:5] == ["a", "b", "1", "0", "1"]
    assert texts(tables["instances"])[2] == ["i2", "20x5", "400", "-", "-", "390", "-2.50"]
    assert texts(tables["improvements"]) == [["i2", "b", "400", "390", "-2.50", "1 2"]]
    for name in "gaps", "sizes", "ranks", "pairs":
        assert "Only the 2 of 4 instances that all methods finished." in tables[name].notes
    for table in list(tables.values())[1:]:
        assert "Best-known values: built in." in table.notes
        assert table.notes[-1].startswith("Budget: 2 s for a, b.")


def test_convergence_starts_when_all_runs_have_an_order_and_ends_at_the_mean_gap():
    times, gaps = Traces(Scores(RESULTS, "makespan")).mean("a")
    assert (times[0], times[-1]) == (1, 2)
    assert (gaps[0], gaps[-2], gaps[-1]) == pytest.approx((125, 125, 12.5))


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("values", "figures"),
    [
        ({"a": [[5]]}, 6),
        ({"a": [[5]], "b": [[5]]}, 8),
        ({"a": [[0]], "b": [[3]]}, 8),
        ({"a": [[0]]}, 0),
        ({"a": [[None]]}, 0),
    ],
)
def test_the_smallest_experiments_have_a_report(values, figures):
    report = Report(results_of(values))
    assert report.tables(IN_FULL)[-1].name == "instances"
    assert [chart.picture("png")[1:4] for chart in report.charts()] == [b"PNG"] * figures


def test_time_to_target_counts_the_runs_that_have_got_there():
    values = {"a": [[100, 110], [200, 230]]}
    traces = Traces(Scores(results_of(values, best=[100, 200]), "makespan"))
    # A run is at twice its value after 1 s, and at its value after 2 s.
    ends = [traces.share_within("a", target).percents[[0, -1]].tolist() for target in (0, 10, 100)]
    assert ends == [[0, 50], [0, 75], [50, 100]]


def test_a_performance_profile_has_each_methods_share_of_the_instances():
    values = {"a": [[100], [220], [0], [7]], "b": [[110], [200], [5], [7]]}
    [chart] = [figure for figure in Report(results_of(values)).charts() if "profile" in figure.name]
    chart.draw(figure := Figure())
    a, b = (line.get_xydata().tolist() for line in figure.axes[0].get_lines())
    assert (a[:2], b[:2], b[-1][1]) == ([[0, 75], [10, 100]], [[0, 50], [10, 75]], 75)
