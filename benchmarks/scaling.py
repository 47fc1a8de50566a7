"""How the time of one sweep and the memory of a solve grow from 100 tutors to 1,000."""

import argparse
import time
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from math import inf
from multiprocessing import get_context
from typing import NamedTuple

from tutor_scheduler.solver.floors import Floors
from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Deadline, Options, Problem
from tutor_scheduler.solver.search import Search, warm_up

from .common import WEEKS, load, peak_megabytes

NAMES = ("tutors-100", "tutors-1000")
REPEATS = 3


class Cost(NamedTuple):
    sweep: float  # milliseconds
    above_start_up: float  # megabytes
    peak: float


def seconds_for(problem: Problem, floors: Floors, sweeps: int) -> float:
    search = Search(problem, Options(workers=1))
    began = time.process_time()
    search.improve(floors, Deadline(inf), sweeps=sweeps)
    return time.process_time() - began


def measure(name: str, limit: float, sweeps: int) -> Cost:
    import_module("tutor_scheduler.solver.engines.ilp.engine")  # libraries are start-up, even those that load late
    warm_up()
    start_up = peak_megabytes()
    problem = Problem(load(WEEKS / name))
    best = solve(problem.week, Options("hybrid", time_limit=limit, explain=False)).best
    peak = peak_megabytes()
    if best is None or best.tier is None:
        raise SystemExit(f"{name} got no schedule in {limit:g} s. Give it a longer --time-limit.")

    # Both runs pay for setting up, so their difference is sweeps alone. The quickest repeat was disturbed least.
    floors = problem.floors(best.tier)
    few, many = (min(seconds_for(problem, floors, n) for _ in range(REPEATS)) for n in (sweeps, 2 * sweeps))
    return Cost(1000 * (many - few) / sweeps, peak - start_up, peak)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.scaling", description=__doc__)
    parser.add_argument("--time-limit", type=float, default=30, help="seconds for the solve whose memory is measured")
    parser.add_argument("--sweeps", type=int, default=1000, help="how many more sweeps the second timed run makes")
    given = parser.parse_args()
    warm_up()  # fills the cache, since compiling would hide a solve's memory
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as fresh:
        small, large = (fresh.submit(measure, name, given.time_limit, given.sweeps).result() for name in NAMES)

    print(f"| | `{NAMES[0]}` | `{NAMES[1]}` | Ratio |\n| --- | --: | --: | --: |")
    labels = ("One sweep on one core (ms)", "Memory above start-up (MB)", "Peak memory (MB)")
    for label, digits, before, after in zip(labels, (3, 1, 0), small, large, strict=True):
        print(f"| {label} | {before:.{digits}f} | {after:.{digits}f} | {after / before:.1f} |")


if __name__ == "__main__":
    main()
