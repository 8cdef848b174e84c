"""`flowshop evaluate`."""

from typing import Annotated

from typer import Argument, Option

from flowshop_cli.catalog.best_known import best_known, check_against_lower
from flowshop_cli.catalog.load import Loader
from flowshop_cli.cli import options
from flowshop_cli.cli.output import say, show_facts, show_json
from flowshop_cli.model import schedule as schedules
from flowshop_cli.model.objective import Objective
from flowshop_cli.model.sequence import numbered, parse_sequence
from flowshop_cli.report.instances import headline
from flowshop_cli.report.results import schedule_facts, schedule_json


def evaluate(
    instance: Annotated[str, Argument(metavar="INSTANCE", help=options.INSTANCE_HELP)],
    sequence: Annotated[
        str, Option("--sequence", "-s", metavar="SEQUENCE", help="The jobs, numbered from 1.")
    ],
    objective: options.ObjectiveOption = "makespan",
    pick: options.PickOption = None,
    rows: options.RowsOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Score an order of your own.

    Example: flowshop evaluate gk5x5 --sequence 3,1,2,5,4
    """
    goal = Objective.parse(objective)
    for number, loaded in enumerate(Loader().load(instance, pick, rows)):
        shop = loaded.instance
        goal.check(shop)
        schedule = schedules.evaluate(shop, parse_sequence(sequence, shop.jobs))
        if as_json:
            show_json(schedule_json(schedule, goal))
        else:
            if number:
                say()
            say(headline(loaded), "bold")
            order = ("Sequence", numbered(schedule.sequence, ","))
            show_facts([*schedule_facts(schedule, goal), order])
        check_against_lower(schedule.value(goal), best_known(shop, goal), shop.name)
