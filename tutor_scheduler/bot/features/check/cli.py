"""The `check` command."""

from typing import Annotated

import typer

from ...terminal.options import AsJson, MarksMean, Out, TabName

WorkbookOrExport = Annotated[
    str, typer.Argument(help="A workbook, or a lone export of availability: CSV, .xlsx, .xls, .ods or a Google link.")
]
AnyWeek = Annotated[
    str, typer.Option(metavar="DATE", help="Any date in the week. Else next week, or the one that an export is for.")
]


def check(
    workbook: WorkbookOrExport,
    week: AnyWeek = "",
    tab: TabName = "",
    marks_mean: MarksMean = None,
    out: Out = None,
    as_json: AsJson = False,
) -> int:
    """Say what was understood of a workbook or a lone export, and list its problems."""
    from ...config import load_config
    from ...terminal.output import save, show, show_json
    from .actions import read_to_check
    from .json_output import check_json
    from .reports import availability_file, check_report

    reading, assumptions = read_to_check(load_config(), workbook, week, tab, marks_mean or "")
    if as_json:
        show_json(check_json(reading) | {"assumed": [*assumptions]})
    else:
        show(check_report(reading, assumptions))
    if out:
        save(availability_file(reading.week), out)
    return 2 if reading.errors else 0


COMMANDS = [check]
