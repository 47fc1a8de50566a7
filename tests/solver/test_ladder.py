"""How tiers are decided, with engines that answer from a script, and then with the real ones."""

import subprocess
import sys
from dataclasses import dataclass, field
from math import inf

import pytest

from tutor_scheduler.solver.engines.first_tier import AuditError, Climb
from tutor_scheduler.solver.floors import Floor
from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Deadline, Improved, Options, Problem, Verdict
from tutor_scheduler.solver.tiers import UNRELAXED, Cut, Tier

from .engines import on_both_engines, solved
from .weeks import RATE, need, schedule, tutor, week

NEVER = Deadline(inf)
UNDECIDED = Verdict("undecided")
# Ada can cover the morning or the evening, but not both.
SPLIT_DAY = week(tutor("Ada", range(9, 21)), minimums=need([9, 20]))


@dataclass
class Scripted:
    problem: Problem
    glances: list = field(default_factory=list)
    settlements: list = field(default_factory=list)
    better: tuple | None = None
    deadlines: list = field(default_factory=list)

    def glance(self, floors, deadline):
        self.deadlines.append(deadline)
        return self.glances.pop(0)

    def settle(self, floors, glanced, deadline):
        self.deadlines.append(deadline)
        return self.settlements.pop(0)

    def improve(self, floors, start, deadline):
        return Improved(self.better or start, optimal=True)


def climbed(engine, deadline=NEVER):
    climb = Climb(engine)
    climb.scout(deadline)
    climb.settle(deadline)
    climb.improve(deadline)
    return climb


def outcomes(result):
    return [attempt.outcome for attempt in result.attempts]


def feasible(*hours):
    return Verdict("feasible", schedule(*hours))


def test_a_tier_that_time_left_open_is_undecided_and_the_run_goes_on():
    climb = climbed(Scripted(Problem(SPLIT_DAY), [UNDECIDED, feasible([])], [UNDECIDED]))

    assert (outcomes(climb), climb.tier) == (["undecided", "feasible"], 1)


def test_no_tier_may_use_all_the_time():
    engine, deadline = Scripted(Problem(SPLIT_DAY), [UNDECIDED, feasible([])], [UNDECIDED]), Deadline.after(1e6)

    climbed(engine, deadline)

    assert all(given.at < deadline.at - 4e5 for given in engine.deadlines)


def test_the_tier_reported_is_the_first_that_the_final_schedule_satisfies():
    problem = Problem(week(tutor("Ada", range(9, 12)), minimums=need([9])))

    climb = climbed(Scripted(problem, [UNDECIDED, feasible([])], [UNDECIDED], better=schedule(range(9, 12))))

    assert (outcomes(climb), climb.tier) == (["feasible"], 0)


def test_a_tier_with_the_same_floors_as_an_earlier_one_is_not_tried_again():
    ladder = (UNRELAXED, Tier("Fewer hours", hours_kept=50), Tier("Fewer tutors", Cut(1)))
    problem = Problem(week(*SPLIT_DAY.tutors, minimums=SPLIT_DAY.minimums, ladder=ladder))
    engine = Scripted(problem, [UNDECIDED, feasible([])], [UNDECIDED])

    assert outcomes(climbed(engine)) == ["undecided", "undecided", "feasible"]
    assert len(engine.deadlines) == 3


def test_a_proof_rules_out_every_tier_that_asks_for_its_core():
    ladder = (UNRELAXED, Tier("Fewer hours", hours_kept=50), Tier("Fewer tutors", Cut(1), hours_kept=0))
    problem = Problem(week(tutor("Ada", range(9, 21), min_hours=6), minimums=need([9, 20]), ladder=ladder))
    proof = Verdict("infeasible", core={Floor("topic", "Algebra", slot): 1 for slot in (9, 20)})

    assert outcomes(climbed(Scripted(problem, [proof, feasible([])]))) == ["infeasible", "infeasible", "feasible"]


def test_tiers_that_a_count_rules_out_never_reach_an_engine():
    problem = Problem(week(tutor("Ada", range(9, 15), min_hours=5), budget=4 * RATE))

    assert outcomes(climbed(Scripted(problem, [feasible(range(9, 13))]))) == ["infeasible"] * 3 + ["feasible"]


@pytest.mark.parametrize(("hours", "complaint"), [(range(3), "not available"), (range(9, 12), "floors")])
def test_a_schedule_that_fails_the_audit_is_never_returned(hours, complaint):
    with pytest.raises(AuditError, match=complaint):
        climbed(Scripted(Problem(SPLIT_DAY), [feasible(hours)]))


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

    solve(SPLIT_DAY, Options("ilp", workers=1), told.append)

    assert [progress.doing for progress in told] == [
        "Trying tier 0",
        "Trying tier 1",
        "Improving the schedule",
        "Working out why rules had to give way",
        "Trying what would help",
    ]
    assert outcomes(told[1]) == ["infeasible"]


def test_the_ladder_loads_no_solver_until_asked_and_the_ilp_never_loads_numba():
    program = """
import sys
from tutor_scheduler.solver import audit, budget, describe, ladder, problem, result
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
