"""A figure, and the style in which users' text is drawn as it is."""

import io
import logging
import textwrap
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, NamedTuple

from matplotlib import font_manager, style
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from flowshop_cli.report.table import printable

# For scripts that Matplotlib's own font lacks, where one of them is installed.
_FALLBACK_FONTS = (
    "Noto Sans CJK SC",
    "Noto Sans CJK JP",
    "Microsoft YaHei",
    "Malgun Gothic",
    "PingFang SC",
    "Arial Unicode MS",
)
_STYLE: dict[str, Any] = {
    "text.parse_math": False,
    "font.size": 9,
    "pdf.fonttype": 42,  # publishers refuse Type 3
    "svg.fonttype": "none",
    "svg.hashsalt": "flowshop",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "0.9",
    "legend.frameon": False,
    "figure.constrained_layout.use": True,
    "savefig.dpi": 150,
}
# Without a date, the same chart gives the same bytes.
_METADATA: dict[str, dict[str, None]] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


class Chart(NamedTuple):
    """A figure that is drawn only when it is asked for in some format."""

    name: str  # for its file
    caption: str
    draw: Callable[[Figure], None]

    def picture(self, kind: str) -> bytes:
        """Returns the content of a file of this kind: png, svg or pdf."""
        file = io.BytesIO()
        with _drawing(embeds_font=kind != "svg"):
            figure = Figure()
            self.draw(figure)
            figure.savefig(file, format=kind, metadata=_METADATA.get(kind))
        return file.getvalue()


def one_per_page(charts: list[Chart]) -> bytes:
    file = io.BytesIO()
    with _drawing(embeds_font=True), PdfPages(file, metadata=_METADATA["pdf"]) as pages:
        for chart in charts:
            figure = Figure()
            chart.draw(figure)
            pages.savefig(figure)
    return file.getvalue()


def fitted(text: str, width: int = 36, lines: int = 2) -> str:
    """Shortens and wraps a user's text, so that it leaves room for the plot."""
    text = printable(text)
    if len(text) > width * lines:
        # Both ends stay, because long names tend to differ at one of them.
        half = width * lines // 2 - 2
        text = f"{text[:half]}…{text[-half:]}"
    return textwrap.fill(text, width) if lines > 1 else text


@contextmanager
def _drawing(embeds_font: bool) -> Iterator[None]:
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    # The style starts from the defaults, whatever the user's matplotlibrc says.
    look = style.context(["default", _STYLE | {"font.family": _fonts()}])
    with look, warnings.catch_warnings(record=True, action="default") as caught:
        yield
    if embeds_font and any("missing from font" in str(warning.message) for warning in caught):
        _tell_of_missing_font()


@cache
def _tell_of_missing_font() -> None:
    logging.getLogger("flowshop").warning(
        "No installed font has all the characters of the names, so some are drawn as boxes."
        " SVG and HTML leave the font to the viewer."
    )


@cache
def _fonts() -> list[str]:
    installed = set(font_manager.fontManager.get_font_names())
    return ["DejaVu Sans", *(font for font in _FALLBACK_FONTS if font in installed), "sans-serif"]
