"""The `restore` command."""

from typing import Annotated

import typer

from ...terminal.options import Replace, Source, WeekName

VersionNumber = Annotated[int | None, typer.Option(help="Which version. By default, the one before the present one.")]


def restore(
    workbook: Source, week: WeekName = "next week", replace: Replace = False, version: VersionNumber = None
) -> None:
    """Put back an earlier version of a week: undo an edit, a hand-over, a repair or a replacement."""
    from ...config import load_config
    from ...terminal.output import show
    from ...terminal.read_and_publish import COMMAND_LINE, confirm_replacing, publish_and_draw
    from ...workflow.open_services import open_services
    from ...workflow.week_names import pick_week
    from .actions import earlier_version
    from .reports import restore_report

    services = open_services(load_config(), workbook, publishing=True)
    found = earlier_version(services, pick_week(week), COMMAND_LINE, version)
    show(restore_report(found, "add --version N"))
    may_replace = confirm_replacing(services, found.review.reading, confirmed=replace)
    publish_and_draw(services, found.run, found.review.audit, may_replace=may_replace)


COMMANDS = [restore]
