"""The `hours` command."""

from datetime import date
from typing import Annotated

import typer

from ...terminal.options import AsJson, Out, Source

FirstDay = Annotated[str, typer.Option("--from", metavar="DATE", help="The first day, such as 2027-01-01.")]
LastDay = Annotated[str, typer.Option("--to", metavar="DATE", help="The last day, which is included.")]


def hours(workbook: Source, first: FirstDay, last: LastDay, out: Out = None, as_json: AsJson = False) -> None:
    """Add up each tutor's scheduled hours and pay. Writes nothing to the workbook."""
    from ...config import load_config
    from ...terminal.output import save, say, show, show_json
    from ...workflow.open_services import open_services
    from .actions import add_up
    from .history import read_history
    from .json_output import hours_json
    from .payroll_files import payroll_files
    from .reports import hours_report
    from .timesheet import PayPeriod

    days = _day("--from", first), _day("--to", last)
    history = read_history(services := open_services(load_config(), workbook))
    sheet = add_up(history, PayPeriod(*days, history.weeks.zone), services.now())
    if as_json:
        show_json(hours_json(sheet))
    else:
        show(hours_report(sheet))
    if out:
        save(payroll_files(sheet), out)
    elif not as_json:
        say("Add --out DIR for the payroll files.")


def _day(option: str, text: str) -> date:
    from ....errors import UserError
    from ....sheets.cells import dates
    from ....sheets.cells.text import UnreadableError, quoted

    try:
        if not dates.has_time(text):
            return dates.day(text)
    except UnreadableError:
        pass
    raise UserError(f"{option} is {quoted(text)}. Give a whole day with the year first, such as 2027-01-11.")


COMMANDS = [hours]
