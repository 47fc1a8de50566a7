"""The benchmarks are fair only if the paper's model solves our problem, and if they call the bot as it is."""

from dataclasses import replace
from fractions import Fraction
from math import inf

import pytest

from benchmarks import cover
from benchmarks.common import WEEKS, load
from benchmarks.paper_model import degrade_gracefully
from benchmarks.paper_solvers import cp_sat, scip
from tutor_scheduler.solver.audit import audit
from tutor_scheduler.solver.problem import Deadline, Options, Problem
from tutor_scheduler.solver.search import Search
from tutor_scheduler.solver.week import Rules

from .bot.team import team
from .solver import brute_force
from .solver.weeks import RATE, need, tutor, week
from .workbooks import ADA, BEN, save_folder

HOURS = [*range(5), *range(165, 168)]
NEEDS_A_CUT = week(
    tutor("Ada", HOURS, topics=["Algebra", "Biology"], max_hours=5),
    tutor("Ben", HOURS[1:], min_hours=3),
    tutor("Cy", [0, 1, 3, 4, 167], topics=["Biology"], min_hours=4),
    targets=need(HOURS) | need(HOURS, topic="Biology") | need([2, 166], 2),
    minimums=need([1, 2, 3, 4], 2),
    min_staff={165: 1},
    max_staff={3: 2, 167: 1},
    budget=11 * RATE,
    rules=Rules(shortest=2, longest=3, max_shifts=2, gap=4),
    shortfall_weight=Fraction(0),
)


@pytest.mark.parametrize("solver", [cp_sat, scip])
def test_the_papers_model_reaches_the_tier_and_coverage_of_brute_force(solver):
    answer = degrade_gracefully(NEEDS_A_CUT, Options(time_limit=60, workers=1), solver)

    _, last = answer.schedules[-1]
    found = audit(NEEDS_A_CUT, last)
    assert not found.breaches
    assert (found.tier, found.coverage.met) == brute_force.best(NEEDS_A_CUT)
    assert answer.outcomes == ["infeasible", "feasible"]
    assert answer.bound == pytest.approx(found.coverage.met)


def test_the_search_gets_past_its_first_schedule_when_the_budget_barely_covers_the_minimums():
    whole = load(WEEKS / "tutors-100")
    tutors = [replace(t, available=t.available | {106}) if t.name == "Tutor 025" else t for t in whole.tutors]
    problem = Problem(replace(whole, tutors=tuple(tutors), budget=1_950_000))
    floors, never = problem.floors(0), Deadline(inf)
    first = Search(problem, Options(workers=2, seed=2)).find(floors, never, sweeps=5000).legal
    for seed in range(3):
        best = Search(problem, Options(workers=1, seed=seed)).improve(floors, never, first, sweeps=6000).legal
        assert problem.audit(best).coverage.share > problem.audit(first).coverage.share + 0.03


def test_the_cover_benchmark_counts_the_shifts_that_someone_else_could_take(tmp_path):
    ada_or_ben = [["Tutor", "Monday"], [ADA, "09:00-13:00"], [BEN, "09:00-13:00"]]
    save_folder(tmp_path / "team", team(Availability=ada_or_ben))

    assert cover.measure(tmp_path / "team", seconds=5, seed=0) == 1
