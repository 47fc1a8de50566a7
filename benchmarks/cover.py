"""How many shifts could be handed over or swapped, whole, with no manager.

Each week is solved and published. Every shift is then offered in turn against that same week, at noon four days before
the week starts. The bot's own code chooses whom to ask and which swaps to show, round after round until it stops.
Everyone is taken to be in Slack, in the team's time zone. Whether anyone would say yes is not measured.
"""

import argparse
import shutil
from collections import Counter
from dataclasses import replace
from datetime import datetime, time, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from tutor_scheduler.bot.features.cover.case import CoverCase, Reachable
from tutor_scheduler.bot.features.cover.offers import first_round
from tutor_scheduler.bot.features.cover.trades import with_swap
from tutor_scheduler.bot.features.cover.who_to_ask import asking_more
from tutor_scheduler.bot.features.generate.cli import SAMPLE
from tutor_scheduler.bot.workflow.change_shifts import review_change
from tutor_scheduler.bot.workflow.current_shifts import CurrentShifts
from tutor_scheduler.bot.workflow.plan import with_figures
from tutor_scheduler.bot.workflow.published_weeks import is_published_weeks_tab, read_published_weeks
from tutor_scheduler.bot.workflow.publishing import publish
from tutor_scheduler.bot.workflow.services import Services
from tutor_scheduler.bot.workflow.week_names import fixed_week
from tutor_scheduler.sheets.record.cover_requests import CoverRequest
from tutor_scheduler.sheets.record.runs import Run
from tutor_scheduler.sheets.record.shifts import Shift, stored
from tutor_scheduler.sheets.stores.opener import Opener
from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Options

from .common import MONDAY, WEEKS, load

TARGET = 0.8
# Each way counts the shifts of those before it too.
WAYS = ("a hand-over that keeps Min hours", "any hand-over", "or a swap", "or outside availability")
NO_WAY = "nobody can be asked"


def published(folder: Path, seconds: float, seed: int) -> CurrentShifts:
    opener, zone = Opener(), load(folder).calendar.zone
    now = datetime.combine(MONDAY - timedelta(days=4), time(12), zone)
    services = Services(opener.open(str(folder)), opener, solver=None, now=lambda: now)  # type: ignore[arg-type]
    week = services.read_valid(fixed_week(MONDAY)).week
    best = solve(week, Options(time_limit=seconds, seed=seed, explain=False)).best
    assert best is not None
    run = with_figures(Run(MONDAY, now, "a benchmark"), best)
    publish(services, run, stored(best.week, best.schedule), may_replace=False)
    weeks = read_published_weeks(services.workbook.read(is_published_weeks_tab), now)
    return CurrentShifts(lambda first_day: services.read(fixed_week(first_day), keep_past=True), weeks, now)


def needs_no_manager(case: CoverCase, taker: str) -> bool:
    """Puts an acceptance to the same test as the button does."""
    return not case.concerns(taker)


def easiest_way(current: CurrentShifts, shift: Shift, reachable: Reachable) -> str:
    """Offers a shift, and names the first of `WAYS` by which it could go, or else what stands in the way."""
    case = CoverCase(CoverRequest(shift, current.now), current)
    if case.is_pinned:
        return "pinned"
    offer = first_round(case, reachable)
    cover, swaps = offer.cover, offer.trades
    while (more := asking_more(replace(case, cover=cover), reachable)).asked != cover.asked:
        cover = more
    case = replace(case, cover=cover)
    easy = [taker for taker in cover.asked if needs_no_manager(case, taker)]
    if available := [taker for taker in easy if taker not in cover.asked_outside]:
        keeps_min_hours = any(not review_change(current, cover.change(taker)).concerns for taker in available)
        return WAYS[0] if keeps_min_hours else WAYS[1]
    proposals = ((replace(case, cover=with_swap(case, each)), each.tutor) for each in swaps)
    swappers = [tutor for proposal, tutor in proposals if needs_no_manager(proposal, tutor)]
    if any(map(case.is_available, swappers)):
        return WAYS[2]
    if easy or swappers:
        return WAYS[3]
    return "needs a manager" if cover.asked else NO_WAY


def measure(source: Path, seconds: float, seed: int) -> float:
    """Prints a week's figures, and gives the share of its shifts that need no manager."""
    with TemporaryDirectory() as temporary:
        current = published(shutil.copytree(source, Path(temporary) / "week"), seconds, seed)
        shifts = [shift for own in current.weeks.by_person.values() for shift in own]
        ways = Counter(easiest_way(current, shift, lambda _: current.weeks.zone) for shift in shifts)
    so_far, figures = 0, []
    for way in WAYS:
        so_far += ways.pop(way, 0)
        figures.append(f"{way} {so_far / len(shifts):.1%}")
    print(f"{source.name}, seed {seed}, {len(shifts)} shifts: {'; '.join(figures)}. The rest: {dict(ways)}", flush=True)
    return so_far / len(shifts)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=1, help="schedules of each week")
    parser.add_argument("--limit", type=float, default=10, help="seconds for each schedule")
    asked = parser.parse_args()
    shares = [
        measure(week, asked.limit, seed) for week in (SAMPLE, WEEKS / "tutors-100") for seed in range(asked.seeds)
    ]
    raise SystemExit(f"Under {TARGET:.0%} of some week's shifts need no manager." if min(shares) < TARGET else 0)
