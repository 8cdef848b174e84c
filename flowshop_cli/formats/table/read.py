"""The instances of a workbook."""

from collections.abc import Callable

from flowshop_cli.formats.options import ReadOptions
from flowshop_cli.formats.questions import Question
from flowshop_cli.formats.reading import Reading
from flowshop_cli.formats.table.grid import Grid
from flowshop_cli.formats.table.interpret import ChangeoverQuestion, interpret
from flowshop_cli.formats.table.plausibility import ROUTING
from flowshop_cli.formats.table.workbook import Sheets
from flowshop_cli.model.errors import InputError
from flowshop_cli.system import system


def read_sheets(
    book: Sheets, grid_of: Callable[[str], Grid], source: str, options: ReadOptions
) -> list[Reading]:
    """Each visible sheet with numbers is an instance, unless it holds the setups."""
    picked = [name for name in book.sheets if name.lower() == (options.pick or "").lower()]
    setups = {part.lower() for one in options.setups_from for part in (one, one.partition("=")[2])}
    names = picked or [
        one for one in book.sheets if one not in book.hidden and one.lower() not in setups
    ]
    grids = {
        name: grid for name in names if (grid := grid_of(name)).within(options.range).numeric.any()
    }
    # A sheet of notes may hold a version or a year.
    grids = {name: grid for name, grid in grids.items() if grid.numeric.sum() > 1} or grids
    if not grids:
        where = " in that range" * bool(options.range)
        raise InputError(f"{source} has no {'such ' * bool(picked)}sheet with numbers{where}")
    readings, errors = dict[str, Reading](), dict[str, InputError]()
    for name, grid in grids.items():
        try:
            readings[name] = interpret(grid, options)
        except InputError as error:
            errors[name] = error
    if errors and len(grids) == 1:
        raise next(iter(errors.values()))
    if errors:
        raise _first_question(errors, list(grids), source, options.pick or "")
    routes = {one.instance.size: name for name, one in readings.items() if ROUTING in one.doubts}
    for name, reading in readings.items():
        reading.instance.name = name if picked or len(grids) > 1 else ""
        if routes.get(reading.instance.size, name) != name:
            doubt = (
                f"sheet '{routes[reading.instance.size]}' looks like its routes, so it may be a"
                " job shop."
            )
            readings[name] = reading._replace(doubts=(*reading.doubts, doubt))
    return list(readings.values())


def _first_question(
    errors: dict[str, InputError], sheets: list[str], source: str, pick: str
) -> InputError:
    changeovers = tuple(name for name, one in errors.items() if isinstance(one, ChangeoverQuestion))
    others = f"To read one sheet alone, use --pick with its name: {', '.join(sheets)}."
    if changeovers and len(changeovers) < len(sheets):
        options = " ".join(f"--setups-from {system.quote(name)}" for name in changeovers)
        return Question(
            f"{source}, sheet '{changeovers[0]}': it has the same jobs on both sides. If it holds"
            f" changeovers, use {options}. {others}",
            {"setups_from": changeovers},
        )
    answers = [
        one.likeliest if isinstance(one, Question) else {} for one in map(errors.get, sheets)
    ]
    message = f"{str(next(iter(errors.values()))).rstrip('.')}. {others}"
    if len(errors) == len(sheets) and all(answer == answers[0] for answer in answers):
        return Question(message, answers[0])
    # A role for a column that other sheets lack would be a mistake in those.
    hopeful = [
        one for one, answer in zip(sheets, answers, strict=True) if answer or one not in errors
    ]
    chosen = next((one for at, one in enumerate(sheets, 1) if str(at) == pick), hopeful[0])
    unlike = f"{source}: its sheets are not alike. {others}"
    return Question(unlike if chosen in errors else message, {"pick": chosen})
