from dataclasses import replace

import pytest

from tutor_scheduler.solver.forecast.service_level import ServiceLevel
from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Options
from tutor_scheduler.solver.simulation import marginal_value
from tutor_scheduler.solver.simulation.simulate import simulate
from tutor_scheduler.solver.simulation.solve_for_students import solve_for_students
from tutor_scheduler.solver.tiers import UNRELAXED
from tutor_scheduler.solver.week import Rules

from ..both_engines import on_both_engines
from ..weeks import RATE, need, tutor, week

MORNING, EVENING = range(9, 12), range(18, 21)
THREE_HOURS = Rules(shortest=3, longest=3)
TOPICS = ("Algebra", "Biology", "Chemistry")
# One tutor covers all three topics, so the Targets are met with nobody to spare for the evening's crowd.
WEEK = week(
    *(tutor(name, [*MORNING, *EVENING], topics=TOPICS) for name in ("Ada", "Ben", "Cy")),
    targets=need(MORNING, 2) | {(topic, slot): 1 for topic in TOPICS for slot in EVENING},
    budget=9 * RATE,
    rules=THREE_HOURS,
)
STUDENTS = need(MORNING, 0.1) | {(topic, slot): 4 for topic in TOPICS for slot in EVENING}


@pytest.fixture(autouse=True)
def _short_simulations(monkeypatch):
    monkeypatch.setattr(marginal_value, "MOST_WEEKS", 30)


def served(whole, students=STUDENTS, engine="ilp", **options):
    """A tiny week ends on proofs, so the time limit is never met."""
    return solve_for_students(whole, students, ServiceLevel(), Options(engine, time_limit=60, workers=1, **options))


@on_both_engines
def test_hours_move_to_where_students_would_wait(engine):
    plain, result = solve(WEEK, Options(engine, workers=1)).best, served(WEEK, engine=engine)
    before, after = (
        simulate(WEEK, a.schedule, STUDENTS, ServiceLevel(), seed=7, weeks=30) for a in (plain, result.best)
    )
    assert after.overall.in_time.value > before.overall.in_time.value + 0.3
    assert result.best.week is WEEK
    assert (result.best.staff[18], result.best.coverage, plain.coverage) == (3, (9, 12), (12, 12))
    assert (result.best.breaches, result.best.tier, result.optimal, result.bound) == ([], 0, False, None)


def test_the_tier_its_reasons_and_its_shortfall_are_those_of_a_plain_solve():
    short = replace(WEEK, minimums=need(MORNING, 3), max_staff=dict.fromkeys(MORNING, 2))
    plain, result = solve(short, Options("ilp", workers=1)), served(short)
    assert [(a.tier, a.outcome) for a in result.attempts] == [(a.tier, a.outcome) for a in plain.attempts]
    assert result.reasons == plain.reasons != ()
    assert [advice.kind for advice in result.advice] == [advice.kind for advice in plain.advice]
    assert (result.best.tier, result.best.shortfall_hours) == (plain.best.tier, plain.best.shortfall_hours) == (1, 3)


def test_a_cut_that_the_tier_allows_is_not_taken_for_the_sake_of_service():
    needs_a_cut = replace(WEEK, minimums=need(MORNING) | need([18], 3), max_staff={18: 2}, ladder=WEEK.ladder[::2])
    best = served(needs_a_cut, explain=False).best
    assert (best.tier, best.staff[9], best.shortfall_hours) == (1, 1, 1)


def test_the_tutor_with_more_seats_gets_the_busy_hours():
    small, large = (replace(tutor(name, EVENING), capacity=seats) for name, seats in (("Ada", 1), ("Ben", 4)))
    whole = week(small, replace(large, rate=RATE + 1), targets=need(EVENING), budget=4 * RATE, rules=THREE_HOURS)
    assert served(whole, need(EVENING, 6)).best.worked == (set(), set(EVENING))


def test_with_no_budget_and_no_targets_hours_are_added_only_for_students():
    best = served(replace(WEEK, budget=None, targets={}), need(EVENING, 12)).best
    assert best.staff == dict.fromkeys(EVENING, 3)


@pytest.mark.parametrize("students", [{}, need(EVENING, 5, "Latin"), need(EVENING, 0.05), need([3], 5)])
def test_coverage_is_kept_when_students_have_nothing_to_gain(students):
    assert served(WEEK, students).best.coverage.share == 1


def test_when_no_tier_works_the_closest_schedule_is_given():
    hopeless = replace(WEEK, min_staff={9: 1, 18: 3}, budget=6 * RATE, ladder=(UNRELAXED,))
    result = served(hopeless, explain=False)
    assert result.best is None
    assert (result.closest.breaches, result.closest.shortfall_hours, result.closest.week) == ([], 2, hopeless)
