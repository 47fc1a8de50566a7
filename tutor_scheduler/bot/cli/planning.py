"""The commands that solve or publish."""

import sys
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
from ..desks import open_desk
from ..planning.desk import Desk
from ..planning.plan import make_plan, options_of, refuse_past_week, with_figures
from ..planning.publishing import AlreadyPublishedError, Step, earlier_version, publish
from ..planning.views import archive_old_shifts, draw_views
from ..planning.weeks import pick_week
from ..reports import data, files, text
from ..reports.versions import restore_report
from .terminal import progress, save, say, show, show_json

BY = "the command line"
SAMPLE = Path(__file__).parents[2] / "sample"


@dataclass(frozen=True)
class Request:
    week: str = ""
    out: Path | None = None
    publish: bool = False
    replace: bool = False
    time_limit: float | None = None
    seed: int = 0
    engine: str | None = None
    as_json: bool = False

    def options(self, reading: Reading) -> Options:
        usual = options_of(reading)
        engine = cast(EngineName, str(self.engine or usual.engine))
        return replace(usual, engine=engine, time_limit=self.time_limit or usual.time_limit, seed=self.seed)


def demo(out: Path | None) -> int:
    say(f"Scheduling the made-up sample workbook in {SAMPLE}")
    return generate(str(SAMPLE), Request(out=out))


def read_for(
    source: str,
    request: Request,
    keep_past: bool,
    students: ForecastWanted = ForecastWanted.IF_SET,
    replacing: bool = False,
) -> tuple[Desk, Reading]:
    if request.time_limit is not None and not 0 < request.time_limit <= 86_400:
        raise UserError("--time-limit must be a number of seconds above 0 and within a day, such as 30.")
    if request.replace and not request.publish:
        raise UserError("--replace only has a meaning beside --publish. Add that, or leave --replace out.")
    desk = open_desk(load_config(), source, publishing=request.publish)
    if request.out:
        save({}, request.out)  # a folder that cannot be made is better found before the solve
    with progress("Reading the workbook"):
        return desk, desk.read_sound(pick_week(request.week), keep_past, students, replacing)


def generate(source: str, request: Request) -> int:
    desk, reading = read_for(source, request, keep_past=request.publish, replacing=request.replace)
    may_replace = request.publish and _may_replace(desk, reading, request.replace)
    with progress("Starting the solver") as tell:
        plan = make_plan(desk, reading, request.options(reading), tell)

    if not request.as_json:
        show(text.plan_report(plan))
    if request.out and plan.shown:
        save(files.schedule_files(plan.shown), request.out)
    best = plan.result.best
    if best and request.publish:
        run = Run(reading.week.calendar.monday, desk.now(), BY, engine=plan.result.engine)
        publish_and_draw(desk, with_figures(run, best), best, may_replace)
    if request.as_json:
        show_json(data.plan_json(plan, published=bool(best) and request.publish))
    return 0 if best else 1


def budget(source: str, week: str, out: Path | None, as_json: bool) -> None:
    desk = open_desk(load_config(), source)
    with progress("Reading the workbook") as tell:
        reading = desk.read_sound(pick_week(week))
        points = desk.solver.budget_curve(reading.week, options_of(reading), tell)
    if as_json:
        show_json(data.budget_json(reading.week, points))
    else:
        show(text.budget_report(reading.week, points, bars=20))
    if out:
        save(files.budget_file(reading.week, points), out)
    elif not as_json:
        say("Add --out DIR for a picture.")


def restore(source: str, week: str, confirmed: bool, version: int | None) -> None:
    desk = open_desk(load_config(), source, publishing=True)
    found = earlier_version(desk, pick_week(week), BY, version)
    show(restore_report(found, "add --version N"))
    publish_and_draw(desk, found.run, found.review.audit, _may_replace(desk, found.review.reading, confirmed))


def check_writable(desk: Desk) -> None:
    for book in filter(None, (desk.workbook, desk.schedule_book)):
        book.check_writable()


def _may_replace(desk: Desk, reading: Reading, confirmed: bool) -> bool:
    """Also finds, before any solving, whatever else would stop the week from being published."""
    refuse_past_week(reading)
    check_writable(desk)
    if confirmed or not reading.record.is_published(reading.week.calendar):
        return confirmed
    already = AlreadyPublishedError(reading.week.calendar.monday)
    if sys.stdin.isatty() and typer.confirm(f"{already} Replace it?", err=True):
        return True
    raise UserError(f"{already} It was left as it is. Add --replace to replace it.")


def publish_and_draw(desk: Desk, run: Run, audit: Audit, may_replace: bool) -> None:
    """The post is left under To do, for the bot to make."""
    with progress("Publishing"):
        recorded = publish(desk, run, stored(audit.week, audit.schedule), may_replace)
        try:
            link = draw_views(desk, recorded.review)
        except UserError as error:
            raise UserError(f"The week is in the Shifts tab, but its views were not drawn. {error}") from error
        desk.amend(run.id, lambda run: replace(run, to_do=tuple(s for s in run.to_do if s != Step.VIEWS), claimed=None))
        archive_old_shifts(desk, recorded.review)
    say(f"Published to {desk.workbook.name}", "green")
    if desk.schedule_book:
        say(f"Tutors can read it at {link or desk.schedule_book.name}")
