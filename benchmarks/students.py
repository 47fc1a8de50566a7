"""`students served` against `topic coverage`, at the same budget and time limit, and the speed of the simulation."""

import argparse
import time
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

import tutor_scheduler
from tutor_scheduler.solver.forecast.erlang_c import needs
from tutor_scheduler.solver.forecast.forecast import forecast
from tutor_scheduler.solver.forecast.service_level import ServiceLevel
from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Options, usable_cores
from tutor_scheduler.solver.simulation.simulate import simulate
from tutor_scheduler.solver.simulation.solve_for_students import solve_for_students
from tutor_scheduler.solver.week import TopicHour, Week

from .arrivals import demand, drawn, means
from .common import WEEKS, load
from .forecast import read

Students = Mapping[TopicHour, float]

SAMPLE = Path(tutor_scheduler.__file__).parent / "sample"
SERVICE = ServiceLevel()
LIGHT, HEAVY = 0.35, 0.75  # of the seat-hours that the budget buys
UNSEEN = 1000  # the seed of the students on whom both schedules are judged


def volume(week: Week, share: float) -> float:
    hours = week.budget / np.mean([tutor.rate for tutor in week.tutors])
    return share * hours * SERVICE.capacity * 60 / SERVICE.session


def proportional(week: Week, share: float) -> Students:
    each = volume(week, share) / sum(week.targets.values())
    return {key: each * target for key, target in week.targets.items()}


def own_pattern(week: Week, share: float) -> tuple[Students, Students]:
    """Makes up students who keep their own hours, and their forecast from eight weeks of history."""
    wanted = dict.fromkeys(sorted({topic for topic, _ in week.targets}), 0)
    for (topic, _), target in week.targets.items():
        wanted[topic] += target
    topics, random = sorted(wanted, key=wanted.get, reverse=True), np.random.default_rng(0)
    shape, total = demand(1 / np.arange(1, len(topics) + 1), random), volume(week, share)
    history = drawn(means(shape, [total] * 8, random), random, week.calendar.time(-9 * 168).date())
    true = {(topic, slot): total * shape[row, slot] for row, topic in enumerate(topics) for slot in range(week.size)}
    return true, forecast(replace(history, topics=tuple(topics)), week.calendar).students


def with_forecast_targets(week: Week, students: Students) -> Week:
    """Takes the Targets from a forecast. The Minimums stay as typed, so that the tiers do."""
    return replace(week, targets=needs(students, SERVICE, ())[0])


def cases() -> Iterator[tuple[str, str, Week, Students, Students]]:
    """Yields a week's name, the kind of demand, the week, the students who come, and those who are expected."""
    sample, hundred = load(SAMPLE), load(WEEKS / "tutors-100")
    expected = forecast(read(SAMPLE / "History.csv", sample.calendar.zone), sample.calendar).students
    yield "sample", "its forecast; typed Targets", sample, expected, expected
    yield "sample", "its forecast; forecast Targets", with_forecast_targets(sample, expected), expected, expected
    for weight, share in (("light", LIGHT), ("heavy", HEAVY)):
        students = proportional(hundred, share)
        yield "tutors-100", f"{weight}, in proportion to the Targets", hundred, students, students
        true, expected = own_pattern(hundred, share)
        yield "tutors-100", f"{weight}, own pattern; typed Targets", hundred, true, expected
        yield (
            "tutors-100",
            f"{weight}, own pattern; forecast Targets",
            with_forecast_targets(hundred, expected),
            true,
            expected,
        )
    for name in ("tutors-50", "tutors-100-short", "tutors-100-tight", "tutors-300", "tutors-1000"):
        week = load(WEEKS / name)
        yield name, "heavy, own pattern; typed Targets", week, *own_pattern(week, HEAVY)


def compared(week: Week, true: Students, expected: Students, options: Options) -> list[str]:
    results = solve(week, options), solve_for_students(week, expected, SERVICE, options)
    audits = [result.best or result.closest for result in results]
    shares = [simulate(week, found.schedule, true, SERVICE, UNSEEN).overall.in_time for found in audits]
    columns = (
        [f"{100 * share.value:.1f}" for share in shares],
        [f"{100 * found.coverage.share:.1f}" for found in audits],
        [f"{found.tier}" for found in audits],
        [f"{found.shortfall_hours}" for found in audits],
        [f"{found.cost / 100:,.0f}" for found in audits],
    )
    margin = f"±{100 * max(share.margin for share in shares):.1f}"
    return [" → ".join(columns[0]), margin, *(" → ".join(pair) for pair in columns[1:]), f"{results[1].seconds:.1f}"]


def speed(name: str) -> str:
    week = load(WEEKS / name)
    schedule, students = solve(week, Options(time_limit=2, explain=False)).best.schedule, proportional(week, HEAVY)
    simulate(week, schedule, students, SERVICE, weeks=1)  # compiles
    began = time.process_time()
    outcome = simulate(week, schedule, students, SERVICE)
    seconds = time.process_time() - began
    return f"`{name}`: {outcome.weeks} weeks of {outcome.overall.students:,.0f} students in {seconds:.1f} s of CPU."


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.students", description=__doc__)
    parser.add_argument("--time-limit", type=float, default=10, help="seconds for each solve")
    parser.add_argument("--engine", choices=["hybrid", "ilp"], default="hybrid")
    parser.add_argument("--workers", type=int, default=usable_cores())
    parser.add_argument("--seed", type=int, default=0, help="for the solves")
    parser.add_argument("--weeks", nargs="+", help="only these, such as sample or tutors-100")
    given = parser.parse_args()
    options = Options(given.engine, given.time_limit, given.seed, workers=given.workers, explain=False)
    print("Each pair is `topic coverage` → `students served`.\n")
    print("| Week | Students | In time (%) | Margin | Coverage (%) | Tier | Shortfall | Cost | Seconds |")
    print("| --- | --- |" + " --: |" * 7)
    for name, kind, *case in cases():
        if not given.weeks or name in given.weeks:
            print(f"| `{name}` | {kind} | {' | '.join(compared(*case, options))} |", flush=True)
    if not given.weeks:
        print("", *map(speed, ("tutors-100", "tutors-1000")), sep="\n")


if __name__ == "__main__":
    main()
