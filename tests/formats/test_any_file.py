"""Random instances in random layouts read back exactly, and random damage does no harm."""

import csv
import io
import random
import zipfile
from decimal import Decimal

import pytest
from openpyxl import Workbook

import flowshop_cli as fs
from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.read import parse

pytestmark = pytest.mark.slow

ENCODINGS = "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"
NAMES = "Job {}", "J{}", "Tür {}, weiß", 'a "{}" b', "=A{}", "x;{}y", "#{}a"
JUNK = [
    *'0123456789 ,;|\t\n".:-e#=x\r\0',
    "Job",
    "due",
    "Total",
    "M1",
    "1:30",
    "9" * 30,
    "\ufeff",
    "²",
]


def random_numbers(rng, count):
    places = rng.choice([0, 0, 1, 2, 4])
    top = rng.choice([99, 999, 10**7])
    return [
        Decimal(rng.randint(rng.choice([0, 11, 11, 11]), top)).scaleb(-places) for _ in range(count)
    ]


def random_table(rng):
    """Rows of cells, and the instance that they hold."""
    jobs, machines = rng.randint(1, 9), rng.randint(1, 6)
    numbers = iter(random_numbers(rng, jobs * (machines + 2)))
    times = [[next(numbers) for _ in range(machines)] for _ in range(jobs)]
    name, title = rng.choice(NAMES), rng.choice(["M{}", "Machine {}", "p_machine{}", "Stage {}"])
    columns = [
        [title.format(at + 1), *column] for at, column in enumerate(zip(*times, strict=True))
    ]
    if rng.random() < 0.3:
        columns.append(["Total", *map(sum, times)])
    extra = {}
    for key, titles in ("due", ["due", "Due Date", "DEADLINE"]), ("release", ["Release", "r_j"]):
        if rng.random() < 0.3:
            extra[key] = [next(numbers) for _ in range(jobs)]
            columns.insert(rng.randint(0, len(columns)), [rng.choice(titles), *extra[key]])
    labels = (
        [name.format(at) for at in range(jobs)] if rng.random() < 0.7 else range(101, 101 + jobs)
    )
    columns.insert(0, [rng.choice(["Job", "ID", "order no."]), *labels])
    if rng.random() < 0.3:
        columns = [
            [*column, "Total" if at == 0 else sum(column[1:])] for at, column in enumerate(columns)
        ]
    rows = columns if rng.random() < 0.4 else list(map(list, zip(*columns, strict=True)))
    rows = rng.choice([[], [], [["Plan für März"], []]]) + rows
    rows.insert(rng.randint(0, len(rows)), [])
    return rows, fs.Instance(times, **extra)


def as_delimited(rng, rows):
    mark, text = rng.choice(".,"), io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(text, delimiter=rng.choice(",;\t|"), lineterminator="\n", quoting=quoting)
    for row in rows:
        writer.writerow(
            [f"{cell:f}".replace(".", mark) if isinstance(cell, Decimal) else cell for cell in row]
        )
    return text.getvalue()


def as_workbook(rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    for cell in (cell for row in book.active for cell in row if cell.data_type == "f"):
        cell.data_type = "s"
    book.save(file := io.BytesIO())
    return file.getvalue()


def random_text(rng):
    """One to three instances in a layout that states its size, or one with labelled rows."""
    layout, gap = rng.choice(["jobs", "machines", "pairs", "labels"]), rng.choice([" ", "  ", "\t"])
    header = rng.choice(["{} {}", "{}\n{}", "jobs: {}\nmachines: {}", "# 2 sizes\n{} {}"])
    lines, instances = [], []
    for _ in range(1 if layout == "labels" else rng.randint(1, 3)):
        jobs, machines = rng.sample(range(2, 9), 2)
        numbers = iter(random_numbers(rng, jobs * machines))
        rows = times = [[next(numbers) for _ in range(machines)] for _ in range(jobs)]
        if layout == "pairs":
            first = rng.randint(0, 1)
            rows = [[word for pair in enumerate(row, first) for word in pair] for row in times]
        elif layout != "jobs":
            rows = [
                [f"M{at}:"] * (layout == "labels") + list(row)
                for at, row in enumerate(zip(*times, strict=True), 1)
            ]
        lines += [header.format(jobs, machines)] * (layout != "labels" or rng.random() < 0.5)
        lines += [gap.join(map(str, row)) + rng.choice(["", gap, "\n", " # 7"]) for row in rows]
        due = random_numbers(rng, jobs) if rng.random() < 0.3 else None
        lines += [gap.join(map(str, ["due:", *due]))] if due else []
        instances.append(fs.Instance(times, due=due))
    return "\n".join(lines), instances


def random_file(rng):
    if rng.random() < 0.35:
        (text, instances), name = random_text(rng), "shop.txt"
    else:
        rows, instance = random_table(rng)
        if rng.random() < 0.1:
            return as_workbook(rows), "shop.xlsx", [instance]
        text, instances, name = (
            as_delimited(rng, rows),
            [instance],
            rng.choice(["shop.csv", "stdin"]),
        )
    data = text.replace("\n", rng.choice(["\n", "\r\n", "\r"])).encode(rng.choice(ENCODINGS))
    return data, name, instances


@pytest.mark.parametrize("seed", range(4))
def test_random_instances_read_back_exactly(seed):
    rng = random.Random(seed)
    for _ in range(600):
        data, name, instances = random_file(rng)
        found = [reading.instance.fingerprint for reading in parse(data, name, ReadOptions())]
        assert found == [instance.fingerprint for instance in instances], data


def damaged(rng, data):
    for _ in range(rng.randint(1, 4)):
        at = rng.randint(0, len(data))
        junk = rng.randbytes(rng.randint(0, 2)) if rng.random() < 0.2 else rng.choice(JUNK).encode()
        data = data[:at] + junk + data[at + rng.choice([0, 1, 1, 3, 20, 10**6]) :]
    return data


def damaged_inside(rng, data):
    source, file = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    victim = rng.choice([*source.namelist(), *["xl/worksheets/sheet1.xml"] * 9])
    with zipfile.ZipFile(file, "w") as archive:
        for name in source.namelist():
            archive.writestr(
                name, damaged(rng, source.read(name)) if name == victim else source.read(name)
            )
    return file.getvalue()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(4))
def test_any_bytes_give_an_instance_or_a_clear_error(seed):
    rng = random.Random(seed)
    for _ in range(400):
        whole, name, _ = random_file(rng)
        options = ReadOptions(
            rows=rng.choice([None, None, None, "jobs", "machines"]),
            treat=rng.choice(
                [{}] * 9
                + [
                    {
                        rng.choice(["row1", "row2", "column1"]): rng.choice(
                            ["names", "ignore", "times", "due"]
                        )
                    }
                ]
            ),
            allow_blanks=rng.random() < 0.3,
        )
        soup = "".join(rng.choices(JUNK, k=rng.randint(1, 25))).replace("\0", "").encode()
        inside = [damaged_inside(rng, whole) for _ in range(9 * name.endswith("xlsx"))]
        for data in soup, *(damaged(rng, whole) for _ in range(5)), *inside:
            try:
                assert parse(data, name, options)
            except fs.InputError as error:
                assert name in str(error), data
