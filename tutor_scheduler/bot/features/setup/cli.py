"""The `init` and `doctor` commands."""

from typing import Annotated

import typer

from ...terminal.options import MarksMean, Source, TabName

ExportSource = Annotated[
    str,
    typer.Option("--from", metavar="FILE", help="Your own availability: CSV, .xlsx, .xls, .ods or a Google link."),
]
ZoneName = Annotated[str, typer.Option(metavar="ZONE", help="Such as America/Toronto. Else this computer's.")]


def init(
    workbook: Source,
    source: ExportSource = "",
    tab: TabName = "",
    time_zone: ZoneName = "",
    marks_mean: MarksMean = None,
) -> int:
    """Fill an empty spreadsheet, or a new .xlsx file or folder: around your own export, or with a template."""
    from ....errors import UserError
    from ....sheets.template import create_template, read_unused
    from ....solver.english import listed
    from ...config import load_config
    from ...terminal.output import say, show
    from ...workflow.open_lone_export import local_zone, open_export
    from .from_export import made_report, make_workbook

    opener = load_config().opener()
    book = opener.open(workbook, may_be_new=True)
    if source:
        basis = read_unused(book)
        export = open_export(opener, source, tab=tab, zone=time_zone, marks_mean=marks_mean or "", picks_step=True)
        reading, done = make_workbook(book, basis, export, opener)
        show(made_report(workbook, export, reading, done))
        return 2 if reading.errors else 0
    if tab or time_zone or marks_mean:
        raise UserError("Those options only have a meaning beside --from. Add that, or leave them out.")
    tabs = create_template(book, local_zone())
    say(f"Added {listed(tabs, len(tabs))} to {book.name}", stderr=False)
    say("The sample rows are made up. Replace them with your own, and check Time zone in Settings.", stderr=False)
    return 0


def doctor() -> int:
    """Test each part of the set-up, and say how to fix what fails."""
    from ....solver.english import count
    from ...config import load_config
    from ...terminal.output import say
    from .doctor import examine

    failures = 0
    for verdict, message in examine(load_config()):
        if verdict == "FIX":
            failures += 1
        say(f"[{verdict}] {message}", {"ok": "green", "note": "yellow", "FIX": "red"}[verdict], stderr=False)
    if failures:
        say(f"{count(failures, 'thing')} to fix.", "bold", stderr=False)
        return 2
    say("All is well. Start the bot with: tutor-scheduler serve", "bold", stderr=False)
    return 0


COMMANDS = [init, doctor]
