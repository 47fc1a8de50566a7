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
from ..reports import data, files, text
from ..reports.versions import restore_report
from ..workflow.draw_views import archive_old_shifts, draw_views
from ..workflow.open_services import open_services
from ..workflow.plan import make_plan, options_of, refuse_past_week, with_figures
from ..workflow.publishing import AlreadyPublishedError, FollowUpStep, earlier_version, publish
from ..workflow.services import Services
from ..workflow.week_names import pick_week
from .terminal import progress, save, say, show, show_json

BY = "the command line"
SAMPLE = Path(__file__).parents[2] / "sample"


@dataclass(frozen=True)
class SolveFlags:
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
    return generate(str(SAMPLE), SolveFlags(out=out))


def read_for(
    source: str,
    flags: SolveFlags,
    keep_past: bool,
    students: ForecastWanted = ForecastWanted.IF_SET,
    replacing: bool = False,
) -> tuple[Services, Reading]:
    if flags.time_limit is not None and not 0 < flags.time_limit <= 86_400:
        raise UserError("--time-limit must be a number of seconds above 0 and within a day, such as 30.")
    if flags.replace and not flags.publish:
        raise UserError("--replace only has a meaning beside --publish. Add that, or leave --replace out.")
    services = open_services(load_config(), source, publishing=flags.publish)
    if flags.out:
        save({}, flags.out)  # a folder that cannot be made is better found before the solve
    with progress("Reading the workbook"):
        return services, services.read_valid(pick_week(flags.week), keep_past, students, replacing)


def generate(source: str, flags: SolveFlags) -> int:
    services, reading = read_for(source, flags, keep_past=flags.publish, replacing=flags.replace)
    may_replace = flags.publish and _may_replace(services, reading, flags.replace)
    with progress("Starting the solver") as tell:
        plan = make_plan(services, reading, flags.options(reading), tell)

    if not flags.as_json:
        show(text.plan_report(plan))
    if flags.out and plan.shown:
        save(files.schedule_files(plan.shown), flags.out)
    best = plan.result.best
    if best and flags.publish:
        run = Run(reading.week.calendar.monday, services.now(), BY, engine=plan.result.engine)
        publish_and_draw(services, with_figures(run, best), best, may_replace)
    if flags.as_json:
        show_json(data.plan_json(plan, published=bool(best) and flags.publish))
    return 0 if best else 1


def budget(source: str, week: str, out: Path | None, as_json: bool) -> None:
    services = open_services(load_config(), source)
    with progress("Reading the workbook") as tell:
        reading = services.read_valid(pick_week(week))
        points = services.solver.budget_curve(reading.week, options_of(reading), tell)
    if as_json:
        show_json(data.budget_json(reading.week, points))
    else:
        show(text.budget_report(reading.week, points, bars=20))
    if out:
        save(files.budget_file(reading.week, points), out)
    elif not as_json:
        say("Add --out DIR for a picture.")


def restore(source: str, week: str, confirmed: bool, version: int | None) -> None:
    services = open_services(load_config(), source, publishing=True)
    found = earlier_version(services, pick_week(week), BY, version)
    show(restore_report(found, "add --version N"))
    publish_and_draw(services, found.run, found.review.audit, _may_replace(services, found.review.reading, confirmed))


def check_writable(services: Services) -> None:
    for book in filter(None, (services.workbook, services.schedule_book)):
        book.check_writable()


def _may_replace(services: Services, reading: Reading, confirmed: bool) -> bool:
    """Also finds, before any solving, whatever else would stop the week from being published."""
    refuse_past_week(reading)
    check_writable(services)
    if confirmed or not reading.record.is_published(reading.week.calendar):
        return confirmed
    already = AlreadyPublishedError(reading.week.calendar.monday)
    if sys.stdin.isatty() and typer.confirm(f"{already} Replace it?", err=True):
        return True
    raise UserError(f"{already} It was left as it is. Add --replace to replace it.")


def publish_and_draw(services: Services, run: Run, audit: Audit, may_replace: bool) -> None:
    """The post is left under To do, for the bot to make."""
    with progress("Publishing"):
        recorded = publish(services, run, stored(audit.week, audit.schedule), may_replace)
        try:
            link = draw_views(services, recorded.review)
        except UserError as error:
            raise UserError(f"The week is in the Shifts tab, but its views were not drawn. {error}") from error
        services.update_run(
            run.id, lambda run: replace(run, to_do=tuple(s for s in run.to_do if s != FollowUpStep.VIEWS), claimed=None)
        )
        archive_old_shifts(services, recorded.review)
    say(f"Published to {services.workbook.name}", "green")
    if services.schedule_book:
        say(f"Tutors can read it at {link or services.schedule_book.name}")
