import pytest

import flowshop_cli as fs
from flowshop_cli.experiment.plan import document_of, read_plan
from flowshop_cli.experiment.tuning.tuner import Tuner
from flowshop_cli.experiment.workload import Workload
from flowshop_cli.formats.write import to_text
from flowshop_cli.model.errors import InputError
from tests.support import ROOT

START = "instances: [ta001]\nmethods: [neh]\n"
OWN = "instances: [ta001]\nmethods:\n - "


@pytest.fixture
def plan(tmp_path):
    (tmp_path / "mine.py").write_text("def solve(instance, run): ...")
    (tmp_path / "broken.py").write_text("\ndef solve(:")

    def read(text):
        (tmp_path / "config.yaml").write_text(text)
        return read_plan(tmp_path / "config.yaml")

    return read


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "expected keys with values"),
        ("methods: [neh]", "the key 'instances' is missing"),
        (START + "replicate: 2", "line 3: replicate: unknown key.*Did you mean 'replicates'"),
        (START + "replicates: 0", "line 3: replicates: should be greater than or equal to 1"),
        (START + "seed: yes", "line 3: seed: should be a valid integer"),
        (START + "time_limit: 1:30", "line 3: time_limit: '1:30' is not a time limit"),
        (START + "time_limit: 1\niterations: 2", "only one of"),
        (START + "objective: makspan", "line 3: objective: .*Did you mean 'makespan'"),
        (START + "methods: [ig]", "line 3: the key 'methods' is given twice"),
        (START + "bounds: none.csv", "line 3: bounds: cannot read"),
        (START + "name: [", "line 3: this is not valid YAML"),
        (
            "instances: ta001\nmethods:\n - neh\n - plamer",
            "line 4: methods: .*Did you mean 'palmer'",
        ),
        (
            "instances: ta001\nmethods:\n - method: ig\n   lable: x",
            "line 4: methods.lable: .*'label'",
        ),
        ("instances: ta001\nmethods: [neh, neh]", "two methods are called 'neh'"),
        (
            "instances: ta001\nmethods: [johnson]",
            "line 2: methods: johnson is for any objective in any shop with up",
        ),
        (
            "methods: neh\ninstances:\n - ta001\n - nothing*.txt",
            "line 4: instances: there is no file",
        ),
        (OWN + "{method: neh, python: mine.py}", "line 3: methods: give exactly one of"),
        (OWN + "{python: other.py}", "line 3: methods.python: there is no file .*other.py"),
        (OWN + "{python: 'mine.py:solv'}", "no function 'solv'. Did you mean 'solve'"),
        (OWN + "{python: broken.py}", "line 3: methods.python: .*broken.py, line 2"),
        (OWN + "{command: [./mine.py]}", "not executable"),
        (OWN + "{command: [no-such-program]}", "there is no program"),
        (OWN + "{command: []}", "line 3: methods.command"),
        (OWN + "{command: [python, '{instnace}']}", "Did you mean 'instance'"),
        (OWN + "{command: [python, '--in={input}']}", "unknown placeholder 'input'"),
        (OWN + "method: ig\n   params:\n     destory: 2", "line 5: methods.params.destory: "),
        (OWN + "method: ig\n   time_limit: 5 sek", "line 4: methods.time_limit: '5 sek' is not"),
        (OWN + "{method: ig, time_limit: 2, timeout: 1}", "must be above the budget"),
        (START + "objective: [flowtime=1,makespan=9]", "line 3: objective: YAML has split"),
        (OWN + "{command: [python], params: {k: 1}}", "has no {k}"),
        (OWN + "{command: [python, '{iterations}']}", "its budget is 5 s"),
        (OWN + "{command: [python, '{seconds}'], iterations: 5}", "takes a time"),
        (OWN + "{method: ig, params: {destroy: []}}", "is empty"),
        (OWN + "{method: ig, params: {destroy: [2, x]}}", "destroy must be"),
        (OWN + "{python: mine.py, params: {a: &a [1,2,3,4,5,6], b: *a, c: *a, d: *a}}", "1,296"),
        (OWN + "{method: ig, timeout: soon}", "line 3: methods.timeout: 'soon' is not"),
        (OWN + '{method: ig, label: "\\ud800"}', "line 3: this text has an invalid"),
        ("instances: taillard\nmethods: ig\nreplicates: 99999", "line 3: replicates: that makes"),
        (START + "name: " + "[" * 5000 + "]" * 5000, "nested more than"),
        (START + "name: &a [*a]", "nested more than"),
        (START + "name: &a [*a, *a, *a, *a, *a, *a, *a, *a]", "nested more than"),
        (
            "a0: &a0 [x]\n"
            + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n},' * 9}]\n" for n in range(12)),
            "expands to over",
        ),
    ],
    ids=lambda value: value[-30:],
)
def test_mistakes_name_the_key_and_the_line(plan, text, message):
    with pytest.raises(fs.InputError, match=message):
        plan(text)


def test_yaml_does_not_guess_types(plan):
    read = plan(
        "instances: ta001\nseed: 010\nmethods: [{method: ra, label: no},{method: cds, label: 1.10}]"
    )
    labels = [algorithm.label for algorithm in read.design.algorithms]
    assert (read.design.seed, labels) == (10, ["no", "1.10"])


def test_only_searches_are_repeated_and_budgets_nest(plan):
    read = plan(
        "instances: ta001\nreplicates: 3\ntime_factor: 60\n"
        "methods: [neh, ig, {method: ig, params: {destroy: 2}, iterations: 5}]"
    )
    assert [
        (algorithm.label, str(algorithm.budget), algorithm.replicates)
        for algorithm in read.design.algorithms
    ] == [
        ("neh", "no limit", 1),
        ("ig", "n*m/2*60 ms", 3),
        ("ig (destroy=2)", "5 iterations", 3),
    ]


def test_lists_expand_to_a_grid_but_a_weight_for_each_machine_does_not(plan):
    read = plan(
        OWN + "{method: ig, label: IG, params: {destroy: [2, 3], temperature: 0.5}}\n"
        " - {method: topsis, params: {weights: [1, 2, 3, 4, 5]}}\n"
        " - {python: mine.py, params: {a: [1, '1x'], b: [[0.5, true]], c: '7', d: null}}"
    )
    assert {algorithm.label: algorithm.params for algorithm in read.design.algorithms} == {
        "IG (destroy=2)": {"destroy": 2, "temperature": 0.5},
        "IG (destroy=3)": {"destroy": 3, "temperature": 0.5},
        "topsis (weights=1,2,3,4,5)": {"weights": [1, 2, 3, 4, 5]},
        "mine (a=1, b=0.5,True, c=7, d=None)": {"a": 1, "b": [0.5, True], "c": "7", "d": None},
        "mine (a=1x, b=0.5,True, c=7, d=None)": {"a": "1x", "b": [0.5, True], "c": "7", "d": None},
    }


def test_the_longest_runs_come_first_and_are_forecast(plan):
    read = plan("instances: [ta001, ta111, ta051]\nmethods: [neh, ig]\ntime_factor: 60")
    workload = Workload(read.design, {})
    order = [(planned.instance.name, planned.algorithm.label) for planned in workload.missing]
    assert order[:4] == [("ta111", "ig"), ("ta051", "ig"), ("ta001", "ig"), ("ta111", "neh")]
    assert workload.forecast(workers=2) == (3, 300 + 30 + 3, 300)


def test_seeds_do_not_depend_on_the_order_of_the_config(plan):
    def seeds(instances, seed=1):
        read = plan(f"instances: {instances}\nmethods: ig\nreplicates: 2\nseed: {seed}")
        return {
            (planned.instance.name, planned.replicate): planned.seed
            for planned in read.design.planned_runs()
        }

    first = seeds("[ta001, ta002]")
    assert len(set(first.values())) == 4
    assert first.items() < seeds("[ta003, ta002, ta001, ta002]").items()
    assert not set(first.values()) & set(seeds("[ta001, ta002]", seed=2).values())


def test_files_are_relative_to_the_config_and_namesakes_are_kept_apart(plan, tmp_path):
    for seed, folder in enumerate("ab", 1):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "shop.txt").write_text(to_text(fs.generate(4, 3, seed)))
    read = plan("instances: ['*/shop.txt']\nmethods: neh")
    assert list(read.instances) == ["shop", "b/shop"]


def test_own_bounds_replace_the_built_in_ones(plan, tmp_path):
    config = "instances: [ta001, ta002]\nmethods: neh\nbounds: mine.csv"
    (tmp_path / "mine.csv").write_text("My bounds\nUpper;Instance\n\n1300;TA001\n", "utf-16")
    assert plan(config).design.best_known == {"makespan": {"ta001": (1300, None, "mine.csv")}}
    (tmp_path / "mine.csv").write_text(',Instance,Upper\n,,min\n,ta001,"1,300.0"\n,ta002,\n')
    assert plan(config).design.best_known == {"makespan": {"ta001": (1300, None, "mine.csv")}}
    for rows, message in (
        ("ta001,1,300", "line 2: this row has more"),
        ("ta001,many", "line 2: expected a number"),
        ('ta001,"1,300"', "line 2: 1,300 may have decimals"),
        ("ta002,1400\nta001,1.300", "line 3: ta001 cannot have a makespan of 1.3, which is below"),
        ("ta9,1", "names none"),
    ):
        (tmp_path / "mine.csv").write_text(f"instance,upper\n{rows}\n")
        with pytest.raises(fs.InputError, match=message):
            plan(config)


@pytest.mark.parametrize(
    "header",
    [
        "instance,upper,note",
        "Instances,Upper bound,note",
        "Instance,UB (min),note",
        "instance,best-known,note",
        "Problem instance,BKS,note",
        "instance,upper,UB",
        "instance,UB,best known",
        "instance,best known,BKS",
        "instance,BKS,UB time",
    ],
)
def test_the_titles_of_a_bounds_file(plan, tmp_path, header):
    (tmp_path / "mine.csv").write_text(f"{header}\nta001,1300,1400\n")
    assert plan(START + "bounds: mine.csv").design.best_known["makespan"]["ta001"].upper == 1300


@pytest.mark.parametrize(
    "rows",
    [
        "tai20_5_1,1300\ntai20_5_2,1400",
        "tai20_5_0,1300\ntai20_5_1,1400",
        "Ta1 (20x5),1300\nta002.txt,1400",
        "edited/ta001,1999\nta001,1300\nta002,1400",
    ],
)
def test_bounds_and_published_values_name_instances_as_papers_do(plan, tmp_path, rows):
    (tmp_path / "bounds.csv").write_text(f"instance,upper\n{rows}\n")
    (tmp_path / "paper.csv").write_text(f"instance,Theirs\n{rows}\n")
    config = "instances: ta001-ta002\nmethods: [neh, {published: paper.csv}]\nbounds: bounds.csv"
    design = plan(config).design
    bounds = {name: known.upper for name, known in design.best_known["makespan"].items()}
    assert bounds == design.algorithms[1].values["makespan"] == {"ta001": 1300, "ta002": 1400}


def test_a_copy_of_a_benchmark_takes_its_bound_unless_it_has_its_own(plan, tmp_path):
    for name in "first", "second":
        (tmp_path / f"{name}.txt").write_text(to_text(fs.load("ta001")))
    (tmp_path / "mine.csv").write_text("instance,upper\nta001,1300\nsecond,1310\n")
    design = plan("instances: [first.txt, second.txt]\nmethods: neh\nbounds: mine.csv").design
    bounds = {name: known.upper for name, known in design.best_known["makespan"].items()}
    assert bounds == {"first": 1300, "second": 1310}


def test_a_config_passes_reading_options(plan, tmp_path):
    (tmp_path / "shop.csv").write_text("Job;M1;M2;Größe\nA;1.250;;3\n", "cp850")
    options = "treat: {größe: ignore}, Allow_Blanks: true, decimal: comma, encoding: cp850"
    [instance] = plan(
        f"methods: neh\ninstances: {{source: shop.csv, {options}}}"
    ).instances.values()
    assert instance.source.times.tolist() == [[1250, 0]]


@pytest.mark.parametrize(
    ("times", "added"),
    [
        ({}, {"setups": 50, "due_dates": True}),
        (
            {"correlated": "job", "alpha": 0.3},
            {"tardiness_factor": 0.6, "due_range": 1, "missing": 20},
        ),
    ],
)
def test_a_config_generates_what_the_command_does(plan, flowshop, tmp_path, times, added):
    def options(keys):
        return [f"--{key.replace('_', '-')}={keys[key]}".removesuffix("=True") for key in keys]

    times, added = times | {"jobs": 6, "machines": 3}, added | {"seed": 5}
    extras = *options(added), "--out"
    flowshop("generate", *options(times), *extras, "new.txt")
    flowshop("generate", "ta001", *extras, "old.txt")
    read = plan(f"methods: sh\ninstances: {[times | added, added | {'source': 'ta001'}]}")
    assert [listed.info.fingerprint for listed in read.instances.values()] == [
        fs.load(tmp_path / name).fingerprint for name in ("new.txt", "old.txt")
    ]


@pytest.mark.slow
def test_every_shipped_config_can_be_planned(shared, monkeypatch):
    monkeypatch.setenv("FLOWSHOP_DATA", str(shared / "data"))
    for path in (ROOT / "configs").glob("*.yaml"):
        assert (
            Tuner(document_of(path)).test
            if "tune" in path.name
            else read_plan(path).design.run_count
        )


def test_a_source_beside_sizes_is_refused(tmp_path):
    config = tmp_path / "both.yaml"
    config.write_text("methods: neh\ninstances: {source: ta001, jobs: 5, machines: 3}")
    with pytest.raises(InputError, match="source"):
        read_plan(config)


def test_the_usual_timeout_is_twice_the_budget_and_two_seconds(plan, monkeypatch):
    read = plan("instances: ta001\nmethods: ig\ntime_limit: 3")
    monkeypatch.undo()  # other tests are more patient
    assert [read.task(planned).timeout for planned in read.design.planned_runs()] == [8]
