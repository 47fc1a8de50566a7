"""What each optional rule costs the search: `python -m benchmarks.rule_costs [WEEK]`.

The variants take turns at the same fixed work in one process, and CPU time is compared.
"""

import sys
import time
from dataclasses import replace
from math import inf
from statistics import median

from tutor_scheduler.solver.problem import Deadline, Options, Problem
from tutor_scheduler.solver.search import Search, warm_up
from tutor_scheduler.solver.week import Rules

from .common import WEEKS, load

SWEEPS, TURNS = 500, 7
ALL_THREE = Rules(rest=11, max_daily_hours=8, max_days_in_a_row=5)
VARIANTS = {
    "None": Rules(),
    "Rest between shifts 11": Rules(rest=11),
    "Max hours per day 8": Rules(max_daily_hours=8),
    "Max days in a row 5": Rules(max_days_in_a_row=5),
    "Max days in a row 3": Rules(max_days_in_a_row=3),
    "11, 8 and 5 together": ALL_THREE,
    "Max hours per day 8, starts 0 hours apart": Rules(gap=0, max_daily_hours=8),
}


def main(name: str = "tutors-100") -> None:
    week = load(WEEKS / name)
    warm_up()
    searches, preparing = {}, {}
    for label, rules in VARIANTS.items():
        began, problem = time.process_time(), Problem(replace(week, rules=rules))
        searches[label] = Search(problem, Options(workers=1, seed=1)), problem.floors(len(week.ladder) - 1)
        preparing[label] = time.process_time() - began
    seconds: dict[str, list[float]] = {label: [] for label in VARIANTS}
    for _ in range(TURNS):
        for label, (search, floors) in searches.items():
            began = time.process_time()
            search.improve(floors, Deadline(inf), sweeps=SWEEPS)
            seconds[label].append(time.process_time() - began)
    print("| Rule | CPU for a sweep, against none | Preparing, s |\n|---|---|---|")
    for label, times in seconds.items():
        ratio = median(on / off for on, off in zip(times, seconds["None"], strict=True))
        print(f"| {label} | {ratio:.2f} | {preparing[label]:.2f} |")


if __name__ == "__main__":
    main(*sys.argv[1:])
