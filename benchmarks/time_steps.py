"""One week at each Time step: its score, and the memory of a whole solve with its explanations.

A finer step gets four times as long as the one before. It fails if 30 minutes scores less than 60, or is too large.
"""

import argparse
import shutil
import tempfile
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from typing import NamedTuple

from tutor_scheduler.solver.calendar import STEPS
from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Options
from tutor_scheduler.solver.search import warm_up
from tutor_scheduler.solver.week import Week

from .common import WEEKS, load, peak_megabytes

MOST_MEGABYTES = 512


class Run(NamedTuple):
    tier: int
    score: float  # as a percentage of the topic-hours with a Target
    coverage: float
    megabytes: float


def load_at(name: str, step: int) -> Week:
    """Reads a copy of a week, with its Time step set."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(WEEKS / name, folder, dirs_exist_ok=True)
        with Path(folder, "Settings.csv").open("a", encoding="utf-8") as settings:
            settings.write(f"Time step,{step} minutes\n")
        week = load(Path(folder))
    if week.calendar.step != step:
        raise SystemExit(f"{name} was not read at {step} minutes.")
    return week


def measure(name: str, step: int, limit: float, seed: int) -> Run:
    week = load_at(name, step)
    best = solve(week, Options(time_limit=limit, seed=seed)).best
    if best is None or best.tier is None:
        raise SystemExit(f"{name} got no schedule in {limit:g} s at {step} minutes. Give it a longer --time-limit.")
    topic_hours = week.calendar.to_hours(best.coverage.total)
    return Run(best.tier, 100 * float(best.score) / topic_hours, 100 * best.coverage.share, peak_megabytes())


def summary(runs: list[Run]) -> Run:
    """Gives the worst tier and memory, and the median score and coverage."""
    tiers, scores, coverages, megabytes = zip(*runs, strict=True)
    return Run(max(tiers), median(scores), median(coverages), max(megabytes))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.time_steps", description=__doc__)
    parser.add_argument("--week", default="tutors-100")
    parser.add_argument("--time-limit", type=float, default=3, help="seconds at 60 minutes")
    parser.add_argument("--seeds", type=int, default=3)
    given = parser.parse_args()
    warm_up()  # fills the cache, since compiling would hide a solve's memory

    print("| Time step | Limit (s) | Tier | Score | Coverage | Peak memory (MB) |\n| --- |" + " --: |" * 5)
    found = {}
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as fresh:
        for step in STEPS:
            limit = given.time_limit * (60 // step) ** 2
            runs = [fresh.submit(measure, given.week, step, limit, seed).result() for seed in range(given.seeds)]
            tier, score, coverage, megabytes = found[step] = summary(runs)
            print(f"| {step} minutes | {limit:g} | {tier} | {score:.2f} | {coverage:.2f} | {megabytes:.0f} |")
    if (-found[30].tier, found[30].score) < (-found[60].tier, found[60].score):
        raise SystemExit("The schedule at 30 minutes is worse than the one at 60.")
    if found[30].megabytes >= MOST_MEGABYTES:
        raise SystemExit(f"The solve at 30 minutes took {MOST_MEGABYTES} MB or more.")


if __name__ == "__main__":
    main()
