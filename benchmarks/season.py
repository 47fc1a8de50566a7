"""What steadiness and fairness gain and cost, over six weeks in which some tutors change their availability."""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from random import Random
from statistics import mean

from tutor_scheduler.solver.audit import Audit
from tutor_scheduler.solver.calendar import DAYS, WEEK, Calendar
from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Options
from tutor_scheduler.solver.tutor_measures import spread, tutor_weeks
from tutor_scheduler.solver.week import Fairness, Tutor, Week

from .common import load, week_folder

LENGTH = 6  # weeks, in which the clocks do not change
NEW_HOURS, EARLIEST_NEW_HOUR, LATEST_NEW_HOUR = 6, 8, 17
SETTINGS = {
    "neither": Fairness(),
    "keep": Fairness(keep_last_week="if it costs little"),
    "share": Fairness(share_hours="if it costs little"),
    "both": Fairness(keep_last_week="if it costs little", share_hours="if it costs little"),
}


def with_a_day_changed(tutor: Tutor, calendar: Calendar, random: Random) -> Tutor:
    """Takes one day out of a tutor's availability, and adds some daytime hours."""
    dropped = calendar.day_slots(random.randrange(len(DAYS)))
    start = calendar.day_slots(random.randrange(len(DAYS)))[random.randint(EARLIEST_NEW_HOUR, LATEST_NEW_HOUR)]
    return replace(tutor, available=tutor.available.difference(dropped).union(range(start, start + NEW_HOURS)))


def following(last: Audit, changing: float, random: Random) -> Week:
    """Gives the week after a schedule, in which a share of the tutors change a day."""
    week, tutors = last.week, []
    for tutor, worked in zip(week.tutors, last.worked, strict=True):
        offering = with_a_day_changed(tutor, week.calendar, random) if random.random() < changing else tutor
        recorded = frozenset(slot - week.size for slot in worked)
        tutors.append(replace(offering, recorded=recorded, last_week=worked, usual=worked))
    return replace(week, calendar=Calendar(week.calendar.first_day + WEEK, week.calendar.zone), tutors=tuple(tutors))


def season(week: Week, changing: float, seed: int, limit: float) -> Iterator[tuple[Audit, float]]:
    """Yields each week's schedule, and the points of coverage that its report says were given up."""
    random = Random(seed)
    for n in range(LENGTH):
        result = solve(week, Options(time_limit=limit, seed=n, explain=False))
        found = result.best or result.closest
        assert found is not None
        yield found, 100 * result.fairness_cost.share if result.fairness_cost else 0.0
        week = following(found, changing, random)


def figures(weeks: list[Audit]) -> tuple[float, float, float, float]:
    """Gives the mean score in points, the shares of hours and of whole weeks that were kept, and the mean spread."""
    pairs = [pair for last, this in pairwise(weeks) for pair in zip(last.worked, this.worked, strict=True)]
    return (
        mean(100 * float(week.score) / week.coverage.total for week in weeks),
        sum(len(last & this) for last, this in pairs) / sum(len(this) for _, this in pairs),
        mean(last == this for last, this in pairs),
        mean(spread(tutor_weeks(week)) for week in weeks),
    )


def measure(folder: Path, names: list[str], changing: float, seed: int, limit: float) -> None:
    """Prints a row for each of the settings. Points lost are counted from the first."""
    week, first_score = load(folder), None
    for name in names:
        weeks, costs = zip(*season(replace(week, fairness=SETTINGS[name]), changing, seed, limit), strict=True)
        score, hours_kept, weeks_kept, places = figures(list(weeks))
        first_score = score if first_score is None else first_score
        print(
            f"| `{folder.name}` | {changing:.0%} | {name} | {score:.2f} | {first_score - score:.2f} "
            f"| {mean(costs):.2f} | {hours_kept:.1%} | {weeks_kept:.1%} | {places:.2f} |",
            flush=True,
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("weeks", nargs="*", default=["tutors-100"], help="names in benchmarks/weeks, or folders")
    parser.add_argument("--settings", nargs="+", choices=list(SETTINGS), default=list(SETTINGS))
    parser.add_argument("--changing", type=float, default=0.2, help="the share of tutors who change a day each week")
    parser.add_argument("--seed", type=int, default=1, help="of those changes")
    parser.add_argument("--limit", type=float, default=5, help="seconds for each week")
    asked = parser.parse_args()
    print("| Week | Changing | Settings | Score | Points lost | As reported | Hours kept | Weeks kept | Spread |")
    print("| --- | --: | --- | --: | --: | --: | --: | --: | --: |")
    for each in asked.weeks:
        measure(week_folder(each), asked.settings, asked.changing, asked.seed, asked.limit)
