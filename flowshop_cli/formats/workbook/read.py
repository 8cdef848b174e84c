"""The instances of a workbook. Each sheet is a shop, adds to one, or is named as left out."""

from collections.abc import Callable
from dataclasses import replace

from flowshop_cli.formats.labels import kind_of, suggested_role
from flowshop_cli.formats.options import ReadOptions, Role
from flowshop_cli.formats.questions import Question
from flowshop_cli.formats.reading import LEFT_OUT, Reading
from flowshop_cli.formats.table.grid import Grid
from flowshop_cli.formats.table.interpret import read_table
from flowshop_cli.formats.table.orientation import ChangeoverQuestion
from flowshop_cli.formats.table.plausibility import ROUTING
from flowshop_cli.formats.table.treatment import Treatment, treated
from flowshop_cli.formats.table.units import with_usual_units
from flowshop_cli.formats.workbook.job_sheets import JobSheet, job_sheet, joined
from flowshop_cli.formats.workbook.xlsx import Sheets
from flowshop_cli.model.errors import InputError
from flowshop_cli.system import system
from flowshop_cli.wording import quote


def read_sheets(
    book: Sheets, grid_of: Callable[[str], Grid], source: str, options: ReadOptions
) -> list[Reading]:
    treatment = Treatment(options.treat)
    named = [name for name in book.sheets if name.lower() == (options.pick or "").lower()]
    grids = _grids(book, grid_of, named, options)
    candidates = _with_numbers({name: grids[name] for name in named} or grids, source, options)
    picked = named or _picked_by_number(options.pick, candidates, list(book.sheets))
    job_sheets = _job_sheets(grids, picked, treatment)

    def read_all(names: list[str]) -> dict[str, Reading]:
        return _read_all({name: grids[name] for name in names}, source, options, treatment)

    shops = read_all(picked) if picked else _shops_among(candidates, job_sheets, read_all)
    treatment.check_all_used(source)
    others = [name for name in book.sheets if name not in shops]
    readings = []
    for name, reading in shops.items():
        reading.instance.name = name if named or len(candidates) > 1 else ""
        reading = replace(reading, is_picked_by_number=bool(picked) and not named)
        reading = reading.adding(doubts=_doubts_beside(name, shops))
        readings.append(_with_other_sheets(reading, others, job_sheets, grids, options))
    return readings


def _job_sheets(
    grids: dict[str, Grid], picked: list[str], treatment: Treatment
) -> dict[str, JobSheet]:
    if len(grids) == 1:
        return {}
    sheets = (job_sheet(name, grids[name], treatment) for name in grids if name not in picked)
    return {sheet.name: sheet for sheet in sheets if sheet}


def _shops_among(
    candidates: list[str],
    job_sheets: dict[str, JobSheet],
    read_all: Callable[[list[str]], dict[str, Reading]],
) -> dict[str, Reading]:
    """A sheet with one column of unknown numbers is a shop, unless it has another shop's jobs."""
    wide = [name for name in candidates if name not in job_sheets]
    unclear = [name for name in candidates if name in job_sheets and not job_sheets[name].has_roles]
    if wide and unclear:
        shops = list(read_all(wide).values())
        for name in unclear:
            _ask_if_job_data(job_sheets[name], shops)
    return read_all([name for name in candidates if name in (*wide, *unclear)] or candidates)


def _holds_setups(sheet: str, options: ReadOptions) -> bool:
    sources = [source.lower() for source in options.setups_from]
    return any(sheet.lower() in (source, source.partition("=")[2]) for source in sources)


def _grids(
    book: Sheets, grid_of: Callable[[str], Grid], picked: list[str], options: ReadOptions
) -> dict[str, Grid]:
    """Reads the visible sheets and the picked one. Beside that one, a damaged sheet is left out."""
    grids = {}
    for name in book.sheets:
        if name in picked or not (name in book.hidden or _holds_setups(name, options)):
            try:
                grids[name] = grid_of(name)
            except InputError:
                if name in picked or not picked:
                    raise
    return grids


def _with_numbers(grids: dict[str, Grid], source: str, options: ReadOptions) -> list[str]:
    counts = {
        name: with_usual_units(grid.within(options.range))[0].numeric.sum()
        for name, grid in grids.items()
    }
    # A sheet of notes may hold a version or a year.
    for fewest in 2, 1:
        if names := [name for name, count in counts.items() if count >= fewest]:
            return names
    where = " in that range" if options.range else ""
    raise InputError(f"{source} has no {'such ' if options.pick else ''}sheet with numbers{where}")


def _picked_by_number(pick: str | None, candidates: list[str], sheets: list[str]) -> list[str]:
    """A number counts the sheets with numbers or, if it is beyond those, all sheets."""
    for counted in candidates, sheets:
        for number, name in enumerate(counted, 1):
            if str(number) == pick and name in candidates and len(sheets) > 1:
                return [name]
    return []


def _read_all(
    grids: dict[str, Grid], source: str, options: ReadOptions, treatment: Treatment
) -> dict[str, Reading]:
    readings: dict[str, Reading] = {}
    errors: dict[str, InputError] = {}
    for name, grid in grids.items():
        try:
            readings[name] = read_table(grid, options, treatment)
        except InputError as error:
            if len(grids) == 1:
                raise
            errors[name] = error
    if errors:
        raise _first_question(errors, list(grids), source)
    return readings


def _first_question(errors: dict[str, InputError], sheets: list[str], source: str) -> Question:
    way_out = f"To read one sheet alone, use --pick with its name: {', '.join(sheets)}."
    changeovers = tuple(name for name in errors if isinstance(errors[name], ChangeoverQuestion))
    if changeovers and len(changeovers) < len(sheets):
        options = " ".join(f"--setups-from {system.quote(name)}" for name in changeovers)
        return Question(
            f"{source}, sheet '{changeovers[0]}': it has the same jobs on both sides. If it holds"
            f" changeovers, use {options}. {way_out}",
            {"setups_from": changeovers},
        )
    first = next(iter(errors.values()))
    message = f"{str(first).rstrip('.')}. {way_out}"
    questions = {name: error for name, error in errors.items() if isinstance(error, Question)}
    answers = [question.likeliest for question in questions.values()]
    if isinstance(first, Question) and answers.count(first.likeliest) == len(sheets):
        question = Question(message, first.likeliest, first.rivals)
    else:
        # An answer for one sheet, such as --rows, could be wrong for the others.
        readable = [name for name in sheets if name not in errors]
        picks = [{"pick": name} for name in readable or questions]
        if not picks:
            return Question(message)
        message = message if readable else f"{source}: its sheets are not alike. {way_out}"
        question = Question(message, picks[0], picks[1:])
    question.when_stored = first.when_stored if isinstance(first, Question) else None
    return question


def _ask_if_job_data(sheet: JobSheet, shops: list[Reading]) -> None:
    """One column of numbers for the jobs of another sheet is hardly a shop of one machine."""
    [field] = sheet.fields
    if kind_of(field.title) or not any(sheet.has_jobs_of(shop.instance) for shop in shops):
        return
    suggested = suggested_role(field.title)
    roles: list[Role] = ["due", "release", "weight", "quantity", "ignore"]
    if suggested in roles:
        roles.insert(0, roles.pop(roles.index(suggested)))
    doubt = f"{field.shown} has a number for each job of another sheet, so it may be no shop"
    question = sheet.body.ask_role(doubt, sheet.name, [*roles, "times"], column=field.column)
    question.when_stored = treated(sheet.name, "times")
    raise question


def _doubts_beside(name: str, readings: dict[str, Reading]) -> list[str]:
    """Warns if another sheet, which was read as a shop too, may rather describe this one's jobs."""
    instance = readings[name].instance
    for other_name, other in readings.items():
        if other_name == name or other.instance.jobs != instance.jobs:
            continue
        if ROUTING in other.doubts and other.instance.machines == instance.machines:
            return [f"sheet '{other_name}' looks like its routes, so it may be a job shop."]
        has_same_jobs = instance.job_names and other.instance.job_names == instance.job_names
        if has_same_jobs and instance.machines == other.instance.machines == 1:
            return [
                f"sheet '{other_name}' has the same jobs, and was read as another shop. If each"
                " sheet is one machine's, copy their columns into one sheet."
            ]
        titles = set(instance.machine_names or ()) & set(other.instance.machine_names or ())
        if has_same_jobs and other.instance.machine_names and not titles:
            return [
                f"sheet '{other_name}' has the same jobs, and was read as another shop. If it has"
                " their dates or weights, give its columns those roles with --treat."
            ]
    return []


def _with_other_sheets(
    reading: Reading,
    names: list[str],
    job_sheets: dict[str, JobSheet],
    grids: dict[str, Grid],
    options: ReadOptions,
) -> Reading:
    """Joins the sheets that add to the jobs, and names all others that hold anything."""
    joinable = {name: sheet for name, sheet in job_sheets.items() if sheet.has_roles}
    for name in names:
        if _holds_setups(name, options) or (name in grids and not grids[name].height):
            continue
        before = reading
        try:
            reading = joined(reading, joinable[name], options) if name in joinable else reading
        except InputError as error:
            reading = reading.adding(doubts=[f"sheet {quote(name)} was left out. {error}"])
        if reading.instance is before.instance:
            reading = reading.adding({f"sheet {quote(name)}": LEFT_OUT})
    return reading
