"""From a grid to an instance. Where two readings are likely it asks, and it tells of a guess."""

from flowshop_cli.formats.options import ReadOptions, Rows
from flowshop_cli.formats.questions import Question
from flowshop_cli.formats.reading import Reading
from flowshop_cli.formats.table.framing import Framed, Size, frame
from flowshop_cli.formats.table.grid import Grid
from flowshop_cli.formats.table.jobs import JobTable
from flowshop_cli.formats.table.names import has_names
from flowshop_cli.formats.table.operations import pivoted
from flowshop_cli.formats.table.orientation import rows_of
from flowshop_cli.formats.table.pairs import times_of_pairs
from flowshop_cli.formats.table.treatment import Treatment
from flowshop_cli.model.wording import quote

CHANGEOVERS = (
    "it has the same jobs on both sides, so it may hold changeovers: those go with a table of"
    " times, by --setups-from."
)


class ChangeoverQuestion(Question):
    pass


def interpret(grid: Grid, options: ReadOptions, stated: Size | None = None) -> Reading:
    treatment, layout = Treatment(options.treat), grid.origin.layout
    framed = frame(grid.within(options.range), treatment)
    framed = framed._replace(size=stated or framed.size)
    rows: Rows = "jobs"
    if options.rows != "machines" and (paired := times_of_pairs(framed)):
        framed, named, layout = framed._replace(grid=paired), False, "machine and time pairs"
    elif options.rows != "machines" and (wide := pivoted(framed, treatment, options)):
        framed, named, layout = wide, True, f"{layout} with a row per operation, pivoted"
    else:
        named = has_names(framed, treatment)
        rows, doubts = _orientation(framed, named, options)
        framed = framed._replace(doubts=framed.doubts + doubts)
    if rows == "machines":
        turned = framed._replace(grid=framed.grid.turn(), titled=named, units=None)
        framed, named = turned, framed.titled
    reading = JobTable(framed, named, treatment, options).reading()
    treatment.check_all_used(grid.origin.source)
    return reading._replace(layout=layout, rows=rows)


def _orientation(framed: Framed, named: bool, options: ReadOptions) -> tuple[Rows, tuple[str, ...]]:
    if options.rows:
        return options.rows, ()
    square = named and framed.titled and _has_jobs_on_both_sides(framed)
    try:
        rows, guessed = rows_of(framed, named, options)
    except Question as question:
        raise ChangeoverQuestion(f"{question} But {CHANGEOVERS}") if square else question from None
    guess = (
        f"rows such as {quote(framed.body.text(0, 0))} were taken for jobs only because there are"
        " more of them than columns. Say which with --rows jobs or --rows machines."
    )
    return rows, (guess,) * guessed + (CHANGEOVERS,) * square


def _has_jobs_on_both_sides(framed: Framed) -> bool:
    """Numbers may count jobs and machines alike, so they need a diagonal of 0 too."""
    body, across = framed.body, framed.titles[1:]
    if len(across) < 2 or body.height - len(across) not in (0, 1):
        return False
    if not {one.casefold() for one in across} <= {one.casefold() for one in body.column(0)}:
        return False
    unused = all(
        body.blank[at, at + 1] or body.text(at, at + 1) == "0" for at in range(len(across))
    )
    return unused or bool(body.worded[:, 0].all())
