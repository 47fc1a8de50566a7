"""How quietly a published week is repaired after its busiest tutor takes the week off."""

import argparse
from dataclasses import replace

from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Options
from tutor_scheduler.solver.repair.repairing import repair
from tutor_scheduler.solver.repair.values import Published, differences
from tutor_scheduler.solver.week import Week

from .bench import WEEKS, load


def measure(week: Week, seed: int, first_limit: float, limit: float) -> None:
    before = solve(week, Options(time_limit=first_limit, seed=seed, explain=False)).best
    assert before is not None
    busiest = max(range(len(week.tutors)), key=lambda n: len(before.worked[n]))
    away = replace(week.tutors[busiest], available=frozenset(), min_hours=0)
    week = replace(week, tutors=(*week.tutors[:busiest], away, *week.tutors[busiest + 1 :]))
    repairs = repair(week, Published(before.schedule, before.tier, before.coverage.share), Options(time_limit=limit))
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


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("weeks", nargs="*", default=["tutors-100"])
    parser.add_argument("--seeds", type=int, default=4, help="starting schedules")
    parser.add_argument("--first-limit", type=float, default=10, help="seconds for each starting schedule")
    parser.add_argument("--limit", type=float, default=30, help="seconds for each repair")
    asked = parser.parse_args()
    for name in asked.weeks:
        print(name)
        for seed in range(asked.seeds):
            measure(load(WEEKS / name), seed, asked.first_limit, asked.limit)
