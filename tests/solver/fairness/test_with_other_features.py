"""The settings beside Optimise for students, and in a week with no tier."""

from dataclasses import replace

from tutor_scheduler.solver.forecast.service_level import ServiceLevel
from tutor_scheduler.solver.problem import Options
from tutor_scheduler.solver.simulation.solve_for_students import solve_for_students
from tutor_scheduler.solver.tiers import UNRELAXED
from tutor_scheduler.solver.week import Fairness

from ..both_engines import on_both_engines, solved
from ..weeks import RATE, need, schedule, tutor, week

MORNING, EVENING = [9, 10, 11], [18, 19, 20]
KEEPING = Fairness(keep_last_week="if it costs little")


def test_a_usual_shift_that_only_students_need_stays_with_its_tutor():
    team = replace(tutor("Ada", EVENING), usual=frozenset(EVENING)), tutor("Ben", MORNING + EVENING, rate=RATE - 1)
    whole = week(*team, targets=need(MORNING), budget=3 * RATE, fairness=KEEPING)
    students = {("Algebra", slot): 2.0 for slot in EVENING}

    result = solve_for_students(whole, students, ServiceLevel(), Options("ilp", 60, workers=1, explain=False))

    assert result.best.schedule == schedule(EVENING, [])
    assert result.fairness_cost is None


@on_both_engines
def test_the_closest_schedule_keeps_usual_shifts_too(engine):
    team = replace(tutor("Ada", MORNING), usual=frozenset(MORNING)), tutor("Ben", MORNING, rate=RATE - 1)
    whole = week(*team, minimums=need(MORNING, 2), budget=3 * RATE, ladder=(UNRELAXED,), fairness=KEEPING)
    assert solved(whole, engine).closest.schedule == schedule(MORNING, [])
