import io

from rich.console import Console

from flowshop_cli.report.render.markdown import to_markdown
from flowshop_cli.report.render.terminal import print_table
from flowshop_cli.report.table import Column, Table, best_in_bold, cells, exact


def on_terminal(table, width=80):
    console = Console(file=io.StringIO(), force_terminal=True, width=width, color_system=None)
    print_table(console, table, width)
    return console.file.getvalue()


def test_a_wide_table_is_split_and_loses_no_number():
    numbers = range(10**6, 10**6 + 30)
    table = Table(
        "T", [Column("Size"), *(Column(f"m{n}") for n in range(30))], [cells("20x5", *numbers)]
    )
    text = on_terminal(table)
    assert max(map(len, text.splitlines())) <= 80
    assert all(str(number) in text for number in numbers)
    assert text.count("20x5") == 4


def test_users_text_stays_text():
    table = Table("T", [Column("a|b")], [cells("[bold]x"), cells("<script>"), cells("\x1b[2J\n")])
    assert all(text in on_terminal(table) for text in ("[bold]x", "\\x1b[2J\\n"))
    assert all(
        text in to_markdown("T", [], [table]) for text in (r"a\|b", r"\[bold\]x", r"&lt;script\>")
    )


def test_bold_follows_the_values_and_not_their_rounding():
    row = best_in_bold([1.001, None, 1.002, 1.001], ["1.00", "-", "1.00", "1.00"])
    assert [cell.bold for cell in row] == [True, False, False, True]


def test_numbers_keep_every_digit():
    assert list(map(exact, [10**17 + 1, 1e-07, 12.5, 100.0])) == [
        "100000000000000001",
        "0.0000001",
        "12.5",
        "100",
    ]
