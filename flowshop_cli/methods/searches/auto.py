from flowshop_cli.methods.registry import register
from flowshop_cli.methods.run import Run
from flowshop_cli.methods.searches.ig import ig
from flowshop_cli.model.instance import Instance


@register("auto", "this project", search=True, takes_start=True, all_cores=True)
def auto(instance: Instance, run: Run) -> list[int]:
    """The default: the strongest search here, on every core.

    It is ig. What it runs may change between versions, so name a method for a baseline.
    """
    return ig(instance, run)
