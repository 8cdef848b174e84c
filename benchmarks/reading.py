"""Reading large files, and refusing those that are too large."""

import io
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from statistics import median

import flowshop_cli as fs
from benchmarks.measure import Measurement, seconds
from flowshop_cli.formats.write import to_text


def _csv(instance: fs.Instance, decimals: bool = False) -> str:
    header = ";".join(["Job", *map(instance.machine_name, range(instance.machines))])
    lines = [header]
    for job, times in enumerate(instance.times.tolist()):
        fraction = f",{job % 100:02}" if decimals else ""
        lines.append(";".join([f"Order {job}", *(f"{time}{fraction}" for time in times)]))
    return "\n".join(lines)


def _workbook(instance: fs.Instance) -> bytes:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in instance.times.tolist():
        sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


WRITERS: dict[str, Callable[[fs.Instance], str | bytes]] = {
    "pairs": to_text,
    "matrix": partial(to_text, layout="matrix"),
    "CSV": _csv,
    "CSV with decimal commas": partial(_csv, decimals=True),
    "xlsx": _workbook,
}
OVERSIZED: dict[str, Callable[[], str]] = {
    "a stated size": lambda: "400000 300\n" + ("7 " * 300 + "\n") * 400_000,
    "a CSV table": lambda: ("7," * 299 + "7\n") * 400_000,
    "a bare matrix": lambda: ("7 " * 300 + "\n") * 400_000,
}


def measure() -> Iterator[Measurement]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "shop")
        for layout, write in WRITERS.items():
            small = _reading_time(path, write(fs.generate(5000, 60, 1)))
            large = _reading_time(path, write(fs.generate(20_000, 150, 1)))
            measured = f"{small:.2f} s; ten times the cells take {large / small:.1f} times as long"
            yield Measurement(f"5000x60 as {layout}", measured, "under 1 s", small < 1)
        largest = _reading_time(path, _csv(fs.generate(20_000, 1000, 1)))
        yield Measurement("20000x1000 as CSV", f"{largest:.1f} s")
        for what, text in OVERSIZED.items():
            path.write_text(text())
            taken = seconds(partial(_refuse, path))
            yield Measurement(
                f"Refusing 400000x300 (240 MB) as {what}", f"{taken:.2f} s", "under 1 s", taken < 1
            )


def _reading_time(path: Path, content: str | bytes) -> float:
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return median(seconds(lambda: fs.load(path)) for _ in range(3))


def _refuse(path: Path) -> None:
    with suppress(fs.InputError):
        raise RuntimeError(f"{fs.load(path)} is above the limits, and was read")
