import socket
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

import flowshop_cli as fs
from flowshop_cli.catalog import download, index
from flowshop_cli.catalog import folder as data_folders
from flowshop_cli.formats.files import files_under
from flowshop_cli.formats.write import to_text

STAND_IN = fs.generate(10, 5, 1)


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def only_loopback(monkeypatch):
    """The real addresses give way to a port on which nothing listens."""
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"http://127.0.0.1:{closed.getsockname()[1]}"
        monkeypatch.setattr(download, "ADDRESSES", dict.fromkeys(download.ADDRESSES, (address,)))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield


@pytest.fixture
def server(tmp_path):
    folder = tmp_path / "served"
    folder.mkdir()
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=folder)) as running:
        threading.Thread(target=running.serve_forever, args=[0.01], daemon=True).start()
        yield folder, f"http://127.0.0.1:{running.server_port}"
        running.shutdown()


@pytest.fixture
def stand_in(monkeypatch):
    """Our own numbers in the place of vrf10_5_1, so that these tests need no third-party file."""
    entry = index.entries()["vrf10_5_1"]._replace(fingerprint=STAND_IN.fingerprint)
    monkeypatch.setitem(index.entries(), entry.name, entry)
    return to_text(STAND_IN)


def test_download_installs_once(flowshop, server, stand_in, monkeypatch):
    folder, address = server
    (folder / "VFR10_5_1_Gap.txt").write_text(stand_in)
    monkeypatch.setitem(download.ADDRESSES, "vrf", (*download.ADDRESSES["vrf"], address))
    assert "Downloaded 1 file" in flowshop("instances", "download", "vrf10_5_1").out
    assert (fs.load("VRF10_5_1").times == STAND_IN.times).all()
    assert "Nothing to download" in flowshop("instances", "download", "vrf10_5_1").out


@pytest.mark.parametrize(
    "damage", [lambda text: text[:-30], lambda text: text.replace("9", "8"), lambda _: "<html>"]
)
def test_a_wrong_download_leaves_nothing(flowshop, server, stand_in, data_folder, damage):
    (server[0] / "VFR10_5_1_Gap.txt").write_text(damage(stand_in))
    outcome = flowshop("instances", "download", "vrf10_5_1", "--mirror", server[1])
    assert (outcome.code, list(data_folder.iterdir())) == (1, [])


def test_download_keeps_an_edited_file(flowshop, server, stand_in, data_folder):
    (server[0] / "VFR10_5_1_Gap.txt").write_text(stand_in)
    edited = data_folder / "vrf/VFR10_5_1_Gap.txt"
    edited.parent.mkdir()
    edited.write_text(stand_in.replace("9", "8"))
    assert flowshop("instances", "download", "vrf10_5_1", "--mirror", server[1]).code == 0
    assert edited.read_text() == stand_in.replace("9", "8")
    assert fs.load("vrf10_5_1").fingerprint == STAND_IN.fingerprint


def test_offline_it_says_how_to_add(flowshop):
    outcome = flowshop("instances", "download", "orlib")
    assert outcome.code == 1
    assert "flowshop instances add" in outcome.err


def test_the_original_files_download(flowshop, server, shared):
    for path in "orlib/flowshop1.txt", "vrf/VFR100_20_1_Gap.txt":
        (server[0] / path.split("/")[1]).write_bytes((shared / "data" / path).read_bytes())
    assert (
        flowshop("instances", "download", "orlib", "vrf100_20_1", "--mirror", server[1]).code == 0
    )
    assert len(fs.load_all("orlib")) == 31
    assert fs.load("vrf100_20_1").size == "100x20"


def test_a_benchmark_is_found_under_any_file_name(stand_in, data_folder):
    (data_folder / "a/b").mkdir(parents=True)
    (data_folder / "a/notes.txt").write_text("not an instance")
    (data_folder / "a/b/whatever.dat").write_text(stand_in)
    assert fs.load("vrf10_5_1").name == "vrf10_5_1"


def test_add_makes_a_name_and_never_overwrites(flowshop, tmp_path, data_folder):
    path = tmp_path / "Mine.txt"
    path.write_text("2 2\n1 2\n3 4\n")
    assert flowshop("instances", "add", path).code == 2
    assert flowshop("instances", "add", path, "--rows", "machines").code == 0
    assert flowshop("instances", "add", path, "--rows", "machines").code == 0
    assert "holds other numbers" in flowshop("instances", "add", path, "--rows", "jobs").err
    assert fs.load("mine").times.tolist() == [[1, 3], [2, 4]]
    assert "Mine" in flowshop("instances", "list").out
    assert len(files_under(data_folder)) == 1


def test_an_added_table_keeps_its_names_and_its_options(flowshop, tmp_path):
    (tmp_path / "week.csv").write_text("Job,M1,M2,Priority\nA,5,,1\nB,8,3,2\n")
    flowshop("instances", "add", "week.csv", "--treat", "priority=weight", "--allow-blanks")
    shop = fs.load("week")
    assert (shop.job_names, shop.size, shop.weights.tolist()) == (("A", "B"), "2x2", [1, 2])


def test_add_refuses_a_benchmarks_name_on_other_numbers(flowshop, tmp_path):
    (tmp_path / "car1.txt").write_text(to_text(STAND_IN))
    assert "not those of the benchmark car1" in flowshop("instances", "add", "car1.txt").err


def test_an_own_instance_is_parsed_once(data_folder, monkeypatch):
    for seed, name in enumerate(["first", "second"], 1):
        (data_folder / f"{name}.txt").write_text(to_text(fs.generate(4, 3, seed).renamed(name)))
    parsed = []
    parse = data_folders.parse

    def counting_parse(data, source, options):
        parsed.append(source)
        return parse(data, source, options)

    monkeypatch.setattr(data_folders, "parse", counting_parse)
    assert fs.load("first").fingerprint == fs.generate(4, 3, 1).fingerprint
    assert len(parsed) == len(set(parsed)) == 2
