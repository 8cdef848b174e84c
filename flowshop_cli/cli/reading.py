"""What was read, which every command shows before its result."""

from flowshop_cli.catalog.load import LoadedInstance
from flowshop_cli.cli.output import say, show_facts
from flowshop_cli.report.reading import headline, reading_facts


def show_reading(loaded: LoadedInstance, after_another: bool) -> None:
    if after_another:
        say()
    say(headline(loaded), "bold")
    if facts := reading_facts(loaded):
        show_facts(facts)
        say()
