"""The files that `bench` leaves beside its store."""

from flowshop_cli.experiment.folder import ResultsFolder
from flowshop_cli.formats.files import write_atomically
from flowshop_cli.model.errors import InputError
from flowshop_cli.report.render.csv_text import to_csv
from flowshop_cli.report.render.markdown import to_markdown
from flowshop_cli.report.study.report import SUMMARY, Report


def write_summary(report: Report, folder: ResultsFolder, with_runs: bool = True) -> dict[str, str]:
    """Writes each file that it can, as Excel may hold one open, and returns errors by name."""
    files = {folder.summary: to_markdown(report.title, report.warnings, report.tables(SUMMARY))}
    if with_runs:
        files[folder.runs] = to_csv(report.tables(["runs"]))
    errors = {}
    for path, text in files.items():
        try:
            write_atomically(path, text)
        except InputError as error:
            errors[path.name] = f"Error: {error}"
    return errors
