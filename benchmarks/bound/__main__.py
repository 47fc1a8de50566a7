"""Solves each week, and proves how far its score can be from the best in that tier."""

import argparse
import time
from pathlib import Path

from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Options

from ..common import load, week_folder
from .prices import STEPS, upper_bound

UP_TO_100_TUTORS = ["tutors-50", "tutors-100", "tutors-100-short", "tutors-100-tight"]


def measure(folder: Path, steps: int) -> None:
    found = solve(load(folder), Options(explain=False, stop_when_done=True)).best
    if found is None or found.tier is None:
        raise SystemExit(f"No tier of {folder} has a schedule, so there is nothing to bound.")
    began, targets = time.process_time(), found.week.calendar.to_hours(found.coverage.total)
    proved = upper_bound(found.week, found.tier, found.score, steps)
    score, bound = (100 * float(points) / targets for points in (found.score, proved))
    seconds = time.process_time() - began
    print(f"| `{folder.name}` | {found.tier} | {score:.2f} | {bound:.2f} | {bound - score:.2f} | {seconds:.0f} |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("weeks", nargs="*", default=UP_TO_100_TUTORS, help="names in benchmarks/weeks, or folders")
    parser.add_argument("--steps", type=int, default=STEPS, help="more give a lower bound, and any number a true one")
    asked = parser.parse_args()
    print("| Week | Tier | Score | Bound | Distance | Seconds for the bound |")
    print("| --- | --: | --: | --: | --: | --: |")
    for each in asked.weeks:
        measure(week_folder(each), asked.steps)
