"""Weeks that count as too large to prove, where the search and the neighbourhoods do the work."""

from math import inf

import pytest

from tutor_scheduler.solver.engines.hybrid import HybridEngine
from tutor_scheduler.solver.engines.ilp.engine import IlpEngine
from tutor_scheduler.solver.engines.tie_breaks import spread, trim
from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Deadline, Options, Problem, Verdict
from tutor_scheduler.solver.search import Found, Search
from tutor_scheduler.solver.tiers import UNRELAXED, Tier

from ..both_engines import on_both_engines
from ..weeks import RATE, need, schedule, tutor, week

NEVER = Deadline(inf)
OPTIONS = Options(time_limit=60, workers=1, explain=False)
HALF = (UNRELAXED, Tier("Half", hours_kept=50))


def large(*tutors, **fields):
    """Two more tutors, who are always available and teach nothing, make it large."""
    problem = Problem(week(*tutors, *(tutor(name, range(168), topics=()) for name in ("Yan", "Zoe")), **fields))
    assert not problem.small
    return problem


def test_the_ilp_proves_a_tier_on_just_the_floors_that_the_search_strained_at():
    problem = large(tutor("Ada", range(9, 21)), minimums=need([9, 20]), min_staff=dict.fromkeys([50, 100], 1))
    engine, floors = HybridEngine(problem, OPTIONS), problem.floors(0)

    verdict = engine.try_harder(floors, engine.try_quickly(floors, NEVER), NEVER)

    assert verdict.outcome == "infeasible"
    assert [(floor.topic, floor.slot) for floor in verdict.core] == [("Algebra", 9), ("Algebra", 20)]


def test_the_ilp_takes_over_where_the_search_finds_nothing(monkeypatch):
    monkeypatch.setattr(Search, "find", lambda *_, **__: Found(None, None))
    problem = large(tutor("Ada", range(9, 12)), minimums=need([9]))

    verdict = HybridEngine(problem, OPTIONS).try_harder(problem.floors(0), Verdict("undecided"), NEVER)

    assert verdict.schedule[0] == schedule(range(9, 12))[0]


def test_the_search_finds_the_cheapest_schedule_by_bisection():
    problem = large(tutor("Ada", range(9, 15), rate=3000), tutor("Ben", range(9, 15)), minimums=need([9]))
    dear = schedule(range(9, 15), range(9, 15), [], [])

    cheapest = HybridEngine(problem, OPTIONS).cheapen(problem.floors(0), dear, NEVER)

    assert cheapest == schedule([], range(9, 12), [], [])


def test_the_ilp_improves_a_large_week_and_pays_for_no_idle_hour():
    problem = large(tutor("Ada", range(9, 15)), targets=need(range(10, 14)))
    wasteful = schedule([], range(50, 56), range(100, 106))

    improved = IlpEngine(problem, OPTIONS).improve({}, wasteful, NEVER)

    assert improved.schedule == schedule(range(10, 14), [], [])


@on_both_engines
def test_a_solve_stops_once_coverage_is_high_enough(engine):
    problem = large(tutor("Ada", range(168)), targets=need(range(100)))

    result = solve(problem.week, Options(engine, 60, stop_at_coverage=0.1, workers=1))

    assert result.best.coverage.met >= 10
    assert not result.optimal


def test_trimming_drops_only_the_hours_that_add_nothing():
    problem = Problem(week(tutor("Ada", range(40), min_hours=3, preferred=[13]), targets=need([10, 11])))

    assert trim(problem, schedule([*range(9, 15), *range(33, 36)]), NEVER) == schedule(range(10, 14))


@pytest.mark.parametrize(("targets", "hours"), [({}, [5, 4]), (need(range(6)), [6, 3])])
def test_cuts_are_spread_only_where_that_costs_no_score(targets, hours):
    tutors = tutor("Ada", range(6), min_hours=6), tutor("Ben", range(24, 30), min_hours=6)
    problem = Problem(week(*tutors, targets=targets, budget=9 * RATE, ladder=HALF))

    after = spread(problem, problem.floors(1), schedule(range(6), range(24, 27)), NEVER)

    assert [len(worked) for worked in problem.audit(after).worked] == hours
