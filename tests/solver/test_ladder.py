"""A whole solve, with the real engines."""

import subprocess
import sys

from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Options
from tutor_scheduler.solver.tiers import UNRELAXED, Tier

from .both_engines import on_both_engines, outcomes, solved
from .weeks import RATE, SPLIT_DAY, need, schedule, tutor, week


@on_both_engines
def test_a_small_week_ends_on_proofs(engine):
    result = solved(SPLIT_DAY, engine)

    assert (outcomes(result), result.optimal, result.bound) == (["infeasible", "feasible"], True, -5)
    assert (result.reasons, result.advice) == ((), ())


@on_both_engines
def test_with_no_tier_the_closest_schedule_breaks_floors_least_and_then_scores_best(engine):
    tutors = tutor("Ada", range(9, 15), min_hours=6), tutor("Ben", range(33, 39), rate=2 * RATE, min_hours=6)

    result = solved(week(*tutors, targets=need([13, 14, 33, 34, 35]), budget=6 * RATE - 1, ladder=(UNRELAXED,)), engine)

    assert (result.best, result.closest.breaches) == (None, [])
    assert result.closest.schedule == schedule(range(10, 15), [])


@on_both_engines
def test_pins_that_cost_more_than_the_budget_leave_no_closest_schedule(engine):
    result = solved(week(tutor("Ada", pinned=range(9, 12)), budget=RATE), engine)

    assert (result.best, result.closest, set(outcomes(result))) == (None, None, {"infeasible"})


@on_both_engines
def test_a_week_without_tutors_has_an_empty_schedule(engine):
    best = solved(week(targets=need([9])), engine).best

    assert (best.tier, best.schedule, best.coverage) == (0, (), (0, 1))


@on_both_engines
def test_with_no_time_at_all_nothing_is_called_infeasible(engine):
    assert "infeasible" not in outcomes(solve(SPLIT_DAY, Options(engine, time_limit=0, explain=False)))


@on_both_engines
def test_unavoidable_cuts_to_minimum_hours_are_shared(engine):
    tutors = tutor("Ada", range(6), min_hours=6), tutor("Ben", range(6), min_hours=6)

    best = solved(week(*tutors, budget=8 * RATE, ladder=(UNRELAXED, Tier("Half", hours_kept=50))), engine).best

    assert [len(hours) for hours in best.worked] == [4, 4]


def test_progress_is_told_as_the_solve_goes():
    told = []

    best = solve(SPLIT_DAY, Options("ilp", workers=1), told.append).best

    assert [progress.doing for progress in told] == [
        "Trying tier 0",
        "Trying tier 1",
        "Improving the schedule",
        f"Coverage is {best.coverage}. Working out why rules had to give way",
        f"Coverage is {best.coverage}. Trying what would help",
    ]
    assert outcomes(told[1]) == ["infeasible"]


def test_the_ladder_loads_no_solver_until_asked_and_the_ilp_never_loads_numba():
    program = """
import sys
from tutor_scheduler.solver import audit, audit_text, budget, ladder, problem, result
assert not {"ortools", "numba", "numpy"} & sys.modules.keys()
from datetime import date
from zoneinfo import ZoneInfo
from tutor_scheduler.solver.calendar import Calendar
from tutor_scheduler.solver.week import Tutor, Week
ada = Tutor("Ada", "", 1, 3, 3, frozenset(), frozenset(range(3)))
assert ladder.solve(Week(Calendar(date(2027, 1, 11), ZoneInfo("UTC")), (ada,), budget=1), problem.Options("ilp")).advice
assert "numba" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", program], check=True)
