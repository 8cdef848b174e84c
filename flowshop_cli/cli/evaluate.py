"""`flowshop evaluate`."""

from typing import Annotated

from typer import Argument, Exit, Option

from flowshop_cli.catalog.best_known import best_known, check_against_lower
from flowshop_cli.catalog.load import Loader
from flowshop_cli.cli import options
from flowshop_cli.cli.output import show_facts, show_json
from flowshop_cli.cli.reading import show_reading
from flowshop_cli.cli.schedule_files import ScheduleFiles
from flowshop_cli.formats.options import Settings
from flowshop_cli.model import schedule as schedules
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.sequence import parse_sequence
from flowshop_cli.model.shop import CLASSIC
from flowshop_cli.report.reading import reading_json
from flowshop_cli.report.schedule.measures import schedule_facts, schedule_json, sequence_facts


@options.reads_files
def evaluate(
    reading: Settings,
    instance: Annotated[str, Argument(metavar="INSTANCE", help=options.INSTANCE_HELP)],
    sequence: Annotated[
        str,
        Option("--sequence", "-s", metavar="SEQUENCE", help="The jobs: numbers from 1, or names."),
    ],
    objective: options.ObjectiveOption = options.DEFAULT_OBJECTIVE,
    shop: options.ShopOption = CLASSIC,
    by_id: options.ByIdOption = False,
    as_json: options.JsonOption = False,
    gantt: options.GanttOption = None,
    schedule: options.ScheduleOption = None,
) -> None:
    """Score an order of your own.

    Example: flowshop evaluate gk5x5 --sequence 3,1,2,5,4
    """
    goal = Objective.parse(objective)
    found = Loader(shop=shop).load(instance, reading)
    files = ScheduleFiles(found, gantt, schedule)
    for number, loaded in enumerate(found):
        given = loaded.instance
        goal.check(given)
        jobs = parse_sequence(sequence, given.jobs, given.job_names, by_id)
        scored = schedules.evaluate(given, jobs)
        try:
            if as_json:
                show_json(schedule_json(scored, goal) | reading_json(loaded))
            else:
                show_reading(loaded, after_another=number > 0)
                show_facts(schedule_facts(scored, goal) + sequence_facts(scored))
                files.show_chart(scored)
        finally:
            files.write(number, scored, goal)
        check_against_lower(scored.value(goal), best_known(given, goal), given.name)
    if files.failed:
        raise Exit(1)
