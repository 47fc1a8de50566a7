"""The steps before and after a solve, as a command takes them in a terminal."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import cast

import typer

from ...errors import UserError
from ...sheets.inputs.history.expected_demand import ForecastWanted
from ...sheets.read_week import Reading
from ...sheets.record.runs import Run
from ...sheets.record.shifts import stored
from ...solver.audit import Audit
from ...solver.problem import EngineName, Options
from ..config import load_config
from ..workflow.archiving import NOT_ARCHIVED, archive_old_shifts
from ..workflow.child_process import ChildSolver
from ..workflow.draft_shifts import lost_edits_line
from ..workflow.draw_views import draw_views
from ..workflow.open_services import open_services
from ..workflow.plan import options_of, refuse_past_week, with_time_limit
from ..workflow.publishing import FollowUpStep, Recorded, publish
from ..workflow.services import Services
from ..workflow.week_names import name_weeks, pick_week, weeks_from
from .afterwards import afterwards
from .output import save, say, spinner

COMMAND_LINE = "the command line"


@dataclass(frozen=True)
class SolveFlags:
    week: str = ""
    out: Path | None = None
    publish: bool = False
    replace: bool = False
    time_limit: float | None = None
    seed: int = 0
    engine: str | None = None

    def options(self, reading: Reading) -> Options:
        usual = options_of(reading)
        engine = cast(EngineName, str(self.engine or usual.engine))
        return with_time_limit(replace(usual, engine=engine, seed=self.seed), self.time_limit)


def read_for(
    source: str,
    flags: SolveFlags,
    *,
    keep_past: bool,
    students: ForecastWanted = ForecastWanted.IF_SET,
    replacing: bool = False,
    solver: ChildSolver | None = None,
) -> tuple[Services, Reading]:
    """Checks the flags, opens the workbook and reads the week, which must have no errors."""
    if flags.time_limit is not None and not 0 < flags.time_limit <= 86_400:
        raise UserError("--time-limit must be a number of seconds above 0 and within a day, such as 30.")
    if flags.replace and not flags.publish:
        raise UserError("--replace only has a meaning beside --publish. Add that, or leave --replace out.")
    services = open_services(load_config(), source, publishing=flags.publish, solver=solver)
    if flags.out:
        save({}, flags.out)  # a folder that cannot be made is better found before the solve
    with spinner("Reading the workbook"):
        return services, services.read_valid(
            pick_week(flags.week), keep_past=keep_past, students=students, replacing=replacing
        )


def check_writable(services: Services) -> None:
    for book in filter(None, (services.workbook, services.schedule_book)):
        book.check_writable()


def confirm_replacing(services: Services, reading: Reading, *, confirmed: bool, weeks: int = 1) -> bool:
    """Says whether what is published of some weeks, from the one that was read, may be replaced. Asks if need be.

    It also finds, before any solving, whatever else would stop them from being published.
    """
    refuse_past_week(reading)
    check_writable(services)
    calendar = reading.week.calendar
    published = [
        day for day in weeks_from(calendar.first_day, weeks) if reading.record.is_published(calendar.week_from(day))
    ]
    if confirmed or not published:
        return confirmed
    are, them, left = (
        ("are", "them", "They were left as they are") if published[1:] else ("is", "it", "It was left as it is")
    )
    already = f"The {name_weeks(published)} {are} already published."
    if sys.stdin.isatty() and typer.confirm(f"{already} Replace {them}?", err=True):
        return True
    raise UserError(f"{already} {left}. Add --replace to replace {them}.")


def publish_and_draw(services: Services, run: Run, audit: Audit, *, may_replace: bool) -> None:
    """Publishes a schedule and draws its views. The post is left under To do, for the bot to make."""
    with spinner("Publishing"):
        recorded = publish(services, run, stored(audit.week, audit.schedule), may_replace=may_replace)
    draw_published(services, [recorded])


def draw_published(services: Services, weeks: Sequence[Recorded]) -> None:
    """Draws the views of weeks that were just published, and says where they are."""

    def with_views_drawn(run: Run) -> Run:
        return replace(run, to_do=tuple(step for step in run.to_do if step != FollowUpStep.VIEWS), claimed=None)

    if lost := lost_edits_line(weeks):
        say(lost, "yellow")
    with spinner("Drawing the views"):
        try:
            link = draw_views(services, *(week.review for week in weeks))
        except UserError as error:
            which, its = ("The weeks are", "their") if len(weeks) > 1 else ("The week is", "its")
            raise UserError(f"{which} in the Shifts tab, but {its} views were not drawn. {error}") from error
        services.update_runs([week.run.id for week in weeks], with_views_drawn)
    afterwards(lambda: _archive(services))
    say(f"Published to {services.workbook.name}", "green")
    if services.schedule_book:
        say(f"Tutors can read it at {link or services.schedule_book.name}")


def _archive(services: Services) -> None:
    """Archives, since there may be no bot to do it. The week is published whatever comes of this."""
    try:
        archive_old_shifts(services)
    except UserError as error:
        say(f"{NOT_ARCHIVED}. {error} That will be tried again after the next publication.", "yellow")
