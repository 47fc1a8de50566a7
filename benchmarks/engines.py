"""The paper's model beside our engines: the same weeks, floors and cores, one process at a time, one audit."""

import argparse
import platform
from collections.abc import Iterator, Mapping, Sequence
from importlib.metadata import version
from itertools import product
from pathlib import Path
from typing import NamedTuple

from tutor_scheduler.solver.problem import Problem, usable_cores
from tutor_scheduler.solver.search import warm_up

from . import engines_plot, engines_table
from .common import WEEKS, load
from .contender_runs import CONTENDERS, Run, measure, restore, save

SMALL = 300  # tutors
FULL_PLAN = (
    ("hybrid", "all", "1,3,10,30", "3"),
    ("command", "tutors-100-tight", "3", "3"),
    ("ilp", "small", "30", "3"),
    ("paper-cp-sat", "all", "300", "3"),
    ("paper-scip", "tutors-50,tutors-100", "300", "1"),
)


class Job(NamedTuple):
    contender: str
    week: str
    limit: float
    seed: int


def command_line() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.engines", description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, help="weeks to add to the bundled ones")
    parser.add_argument(
        "--run",
        nargs=4,
        action="append",
        metavar=("CONTENDER", "WEEKS", "LIMITS", "SEEDS"),
        help=f"a line of the plan, such as `hybrid all 3,30 3`. CONTENDER is one of {', '.join(CONTENDERS)}. WEEKS is "
        f"names with commas, `all`, or `small` for up to {SMALL} tutors. LIMITS are seconds. SEEDS is how many.",
    )
    parser.add_argument("--out", type=Path, default=Path("out"), help="the folder for engines.json, .md and .png")
    parser.add_argument("--resume", action="store_true", help="keep the runs in --out, and make only the missing ones")
    parser.add_argument("--dry-run", action="store_true", help="only say how long the plan takes")
    return parser


def jobs(plan: Sequence[Sequence[str]], tutors: Mapping[str, int]) -> Iterator[Job]:
    """Expands a plan into single solves. `tutors` is the size of each week."""
    groups = {"all": list(tutors), "small": [week for week, size in tutors.items() if size <= SMALL]}
    for contender, names, limits, seeds in plan:
        weeks = groups.get(names, names.split(","))
        if unknown := ({contender} - CONTENDERS.keys()) | (set(weeks) - tutors.keys()):
            raise ValueError(f"no contender or week is called {', '.join(sorted(unknown))}")
        for week, limit, seed in product(weeks, limits.split(","), range(int(seeds))):
            yield Job(contender, week, float(limit), seed)


def machine() -> str:
    cpus = Path("/proc/cpuinfo")
    names = [line for line in cpus.read_text().splitlines() if line.startswith("model name")] if cpus.exists() else []
    cpu = names[0].partition(":")[2].strip() if names else platform.machine()
    software = f"Python {platform.python_version()}, OR-Tools {version('ortools')} and numba {version('numba')}"
    return f"{usable_cores()} cores of {cpu}, with {software}"


def summary(run: Run) -> str:
    result = f"tier {run.points[-1].tier}, score {run.points[-1].score:.2f}" if run.points else "no schedule"
    return f"{run.contender} on {run.week}, {run.limit:g} s, seed {run.seed}: {run.failure or result}, {run.wall:.1f} s"


def main() -> None:
    parser = command_line()
    given = parser.parse_args()
    folders = {folder.name: folder for folder in (*sorted(WEEKS.glob("*/")), *map(Path.resolve, given.folders))}
    problems = {name: Problem(load(folder)) for name, folder in folders.items()}
    tutors = dict(sorted(((name, len(one.week.tutors)) for name, one in problems.items()), key=lambda pair: pair[1]))
    raw = given.out / "engines.json"
    runs = [run for run in restore(raw) if not run.failure] if given.resume and raw.exists() else []
    done = {Job(run.contender, run.week, run.limit, run.seed) for run in runs}
    try:
        waiting = [job for job in dict.fromkeys(jobs(given.run or FULL_PLAN, tutors)) if job not in done]
    except ValueError as error:
        parser.error(str(error))
    print(f"{len(waiting)} runs, whose limits add up to {sum(job.limit for job in waiting) / 60:.0f} minutes.")
    if given.dry_run:
        return

    given.out.mkdir(parents=True, exist_ok=True)
    warm_up()  # fills the cache, so that no run pays for compiling
    try:
        for number, (contender, week, limit, seed) in enumerate(waiting, 1):
            runs.append(measure(contender, folders[week], problems[week], limit, seed))
            save(raw, machine(), runs)
            print(f"{number}/{len(waiting)} {summary(runs[-1])}", flush=True)
    finally:
        runs.sort(key=lambda run: (tutors.get(run.week, 0), run.week))
        report = engines_table.markdown(machine(), runs)
        raw.with_suffix(".md").write_text(report, encoding="utf-8")
        engines_plot.draw(runs, raw.with_suffix(".png"))
        print(f"\n{report}")


if __name__ == "__main__":
    main()
