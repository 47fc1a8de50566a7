"""How quietly a published week is repaired: after its busiest tutor takes the week off, or when time is short."""

import argparse
import multiprocessing
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from tutor_scheduler.bot.features.replan.actions import time_warning, to_repair
from tutor_scheduler.sheets.read_week import read_week
from tutor_scheduler.sheets.stores.opener import Opener
from tutor_scheduler.solver.audit import Audit, audit
from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Options
from tutor_scheduler.solver.repair.result import WeekToRepair, differences
from tutor_scheduler.solver.repair.solve import repair
from tutor_scheduler.solver.week import Week

from .common import WEEKS, load

MID_WEEK = Path(__file__).parent / "published" / "mid-week"
MID_WEEK_CLOCK = datetime(2026, 12, 21, 23, 5, tzinfo=UTC)
HURRIED_RUNS, HURRIED_LIMIT, BUSY_PROCESSES, MOST_OTHERS = 50, 1.0, 2, 8


def measure(week: Week, seed: int, first_limit: float, limit: float) -> None:
    before = solve(week, Options(time_limit=first_limit, seed=seed, explain=False)).best
    assert before is not None
    busiest = max(range(len(week.tutors)), key=lambda n: len(before.worked[n]))
    away = replace(week.tutors[busiest], available=frozenset(), min_hours=0)
    week = replace(week, tutors=(*week.tutors[:busiest], away, *week.tutors[busiest + 1 :]))
    repairs = repair(week, WeekToRepair(before.schedule, before.tier, before.coverage.share), Options(time_limit=limit))
    for kind, result in (("repair", repairs.main), ("quieter", repairs.quieter)):
        if result and (after := result.best or result.closest):
            others = [change for change in differences(before.schedule, after.schedule) if change.tutor != busiest]
            print(
                f"  seed {seed}, {len(before.worked[busiest])} hours lost, {kind}: tier {before.tier} to {after.tier}, "
                f"{len(others)} others, {sum(change.taken for change in others)} hours taken, "
                f"{sum(change.given for change in others)} added, "
                f"coverage {100 * (after.coverage.share - before.coverage.share):+.2f} points, "
                f"shortfall {before.shortfall_hours} to {after.shortfall_hours}, {result.seconds:.0f} s",
                flush=True,
            )


def mid_week() -> tuple[Week, WeekToRepair]:
    """Reads the published week as `replan` does."""
    opener = Opener()
    reading = read_week(opener.open(str(MID_WEEK)), opener, lambda today: today, MID_WEEK_CLOCK, keep_past=True)
    if reading.errors:
        raise SystemExit(f"{MID_WEEK} has errors. Run `tutor-scheduler check` on it.")
    return reading.week, to_repair(reading, MID_WEEK_CLOCK)


def others_moved(published: WeekToRepair, after: Audit) -> int:
    """Counts the tutors whose shifts change although they broke no rule."""
    forced = {breach.tutor for breach in audit(after.week, published.schedule, after.limits).breaches}
    return sum(change.tutor not in forced for change in differences(published.schedule, after.schedule))


def _spin() -> None:
    parent = multiprocessing.parent_process()
    while parent and parent.is_alive():
        sum(range(10**6))


@contextmanager
def busy_cores() -> Iterator[None]:
    spinners = [multiprocessing.get_context("spawn").Process(target=_spin) for _ in range(BUSY_PROCESSES)]
    for spinner in spinners:
        spinner.start()
    try:
        yield
    finally:
        for spinner in spinners:
            spinner.kill()
            spinner.join()


def measure_hurried() -> int:
    """Repairs one week many times, in a hurry and on busy cores. Gives the most other tutors that any run moved."""
    week, published = mid_week()
    outcomes: Counter[tuple[int, str]] = Counter()
    with busy_cores():
        for seed in range(HURRIED_RUNS):
            repairs = repair(week, published, Options(time_limit=HURRIED_LIMIT, seed=seed))
            after = repairs.main.best or repairs.main.closest
            assert after is not None
            taken = sum(slot not in after.worked[n] for n, slot in published.protected)
            warning = "warned of the time" if time_warning(repairs) else "no warning"
            outcomes[
                others_moved(published, after), f"tier {after.tier}, {taken} protected hours taken, {warning}"
            ] += 1
    for (others, outcome), runs in sorted(outcomes.items()):
        print(f"{runs} of {HURRIED_RUNS} runs: {others} others, {outcome}")
    return max(others for others, _ in outcomes)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("weeks", nargs="*", default=["tutors-100"])
    parser.add_argument("--seeds", type=int, default=4, help="starting schedules")
    parser.add_argument("--first-limit", type=float, default=10, help="seconds for each starting schedule")
    parser.add_argument("--limit", type=float, default=30, help="seconds for each repair")
    parser.add_argument(
        "--hurried",
        action="store_true",
        help=f"instead, repair one week {HURRIED_RUNS} times in a second each, beside {BUSY_PROCESSES} busy processes",
    )
    asked = parser.parse_args()
    if asked.hurried:
        raise SystemExit(f"A run moved more than {MOST_OTHERS} others." if measure_hurried() > MOST_OTHERS else 0)
    for name in asked.weeks:
        print(name)
        for seed in range(asked.seeds):
            measure(load(WEEKS / name), seed, asked.first_limit, asked.limit)
