"""Solves each week, and proves how far its score can be from the best in that tier."""

import argparse
import sys
import time
from fractions import Fraction
from math import ceil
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
    if not found.coverage.total:
        raise SystemExit(f"{folder} has no Targets, so its score is no percentage.")
    print(f"Bounding tier {found.tier} of {folder.name}...", file=sys.stderr)
    began = time.process_time()
    proved = upper_bound(found.week, found.tier, steps)
    minutes = (time.process_time() - began) / 60
    if proved < found.score:
        raise SystemExit(f"The bound on {folder} is wrong: it is {proved}, and a schedule scores {found.score}.")
    percent = Fraction(100 * found.week.calendar.per_hour, found.coverage.total)
    score, bound = float(found.score * percent), ceil(100 * proved * percent) / 100  # up, so that it stays a bound
    figures = f"{score:.2f} | {bound:.2f} | {bound - score:.2f} | {minutes:.1f}"
    print(f"| `{folder.name}` | {found.tier} | {figures} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("weeks", nargs="*", default=UP_TO_100_TUTORS, help="names in benchmarks/weeks, or folders")
    parser.add_argument("--steps", type=int, default=STEPS, help="more give a lower bound, and any number a true one")
    asked = parser.parse_args()
    if asked.steps < 0:
        parser.error("--steps cannot be negative")
    print("| Week | Tier | Score | Bound | Distance | CPU minutes for the bound |")
    print("| --- | --: | --: | --: | --: | --: |")
    for each in asked.weeks:
        measure(week_folder(each), asked.steps)
