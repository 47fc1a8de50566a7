from dataclasses import replace

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from tutor_scheduler.solver.audit import audit
from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Options
from tutor_scheduler.solver.repair.result import WeekToRepair
from tutor_scheduler.solver.repair.solve import repair

from .. import brute_force
from ..weeks import RATE, examples, need, schedule, small_weeks, tutor, week

OPTIONS = Options(engine="ilp", time_limit=20, workers=1, explain=False)
MORNING, LATER, TUESDAY = range(9, 13), range(13, 16), range(33, 37)


def repaired(now, before, tier=0, coverage=1.0, accepted=()):
    tutors = tuple(
        replace(one, recorded=one.recorded | {slot for shift in shifts for slot in shift.slots})
        for one, shifts in zip(now.tutors, before, strict=True)
    )
    return repair(replace(now, tutors=tutors), WeekToRepair(before, tier, coverage, frozenset(accepted)), OPTIONS).main


def test_a_week_that_still_holds_is_left_alone_though_it_could_be_better():
    now = week(tutor("Ada", MORNING), tutor("Ben", TUESDAY), targets=need(MORNING) | need(TUESDAY))
    assert repaired(now, schedule(MORNING, ()), coverage=0.5).best.schedule == schedule(MORNING, ())


def test_new_demand_is_met_as_far_as_the_week_had_been_covered():
    now = week(tutor("Ada", MORNING), tutor("Ben", TUESDAY), targets=need(MORNING) | need(TUESDAY))
    assert repaired(now, schedule(MORNING, ())).best.schedule == schedule(MORNING, TUESDAY)


def test_one_person_is_disturbed_rather_than_two():
    both = [*MORNING, *TUESDAY]
    now = week(tutor("Ada"), tutor("Ben", MORNING), tutor("Cy", TUESDAY), tutor("Di", both), targets=need(both))
    assert repaired(now, schedule(both, (), (), ())).best.schedule == schedule((), (), (), both)


def test_hours_are_added_rather_than_moved():
    both = [*MORNING, *TUESDAY]
    now = week(tutor("Ada"), tutor("Ben", both, max_hours=4), tutor("Cy", both), targets=need(both))
    assert repaired(now, schedule(MORNING, TUESDAY, TUESDAY)).best.schedule == schedule((), TUESDAY, both)


def test_the_part_of_a_shift_that_can_still_be_worked_stays():
    now = week(tutor("Ada", range(10, 13)), targets=need(MORNING))
    assert repaired(now, schedule(MORNING)).best.schedule == schedule(range(10, 13))


def test_past_hours_and_pins_stay():
    ada, ben = tutor("Ada", pinned=TUESDAY), tutor("Ben", range(168))
    now = week(ada, ben, targets=need(range(57, 61)), now=20)
    found = repaired(now, schedule([*MORNING, *TUESDAY, *range(57, 61)], ())).best
    assert found.schedule == schedule([*MORNING, *TUESDAY], range(57, 61))


def test_a_lower_budget_or_max_tutors_takes_the_hours_that_cover_least():
    both = [*MORNING, *TUESDAY]
    for limit in ({"budget": 8 * RATE}, {"max_staff": dict.fromkeys(TUESDAY, 1)}):
        now = week(tutor("Ada", both, topics=("Art",)), tutor("Ben", both), targets=need(both), **limit)
        assert repaired(now, schedule(TUESDAY, both)).best.schedule == schedule((), both)


def test_the_next_tier_is_taken_only_when_the_published_one_cannot_hold():
    wanted = need(range(9, 16))
    now = week(tutor("Ada", range(9, 16)), tutor("Ben"), targets=wanted, minimums=wanted)
    result = repaired(now, schedule(MORNING, LATER))
    assert [(attempt.tier, attempt.outcome) for attempt in result.attempts] == [(0, "infeasible"), (1, "feasible")]
    assert (result.best.tier, result.best.shortfall_hours) == (1, 1)


@pytest.mark.parametrize("accepted", [True, False])
def test_a_breach_stays_only_if_a_manager_accepted_it_and_never_grows(accepted):
    long = range(9, 17)
    now = week(tutor("Ada", range(48)), tutor("Ben"), targets=need(range(9, 18)) | need(TUESDAY), budget=11 * RATE)
    before = schedule(long, TUESDAY)
    known = [breach.message for breach in audit(now, before).breaches if breach.rule != "availability"]
    assert len(known) == 2
    found = repaired(now, before, coverage=12 / 13, accepted=known * accepted).best
    if accepted:
        assert found.schedule == schedule([*long, *TUESDAY], ())
    else:
        assert not found.breaches


@given(small_weeks(), st.data())
@examples(40)
def test_any_repair_is_legal_and_keeps_the_tier_whenever_a_fresh_solve_can(old, data):
    before = solve(old, OPTIONS).best
    assume(before)
    at_the_ends = st.sets(st.integers(0, 6) | st.integers(old.size - 8, old.size))
    tutors = [replace(one, available=one.available - data.draw(at_the_ends)) for one in old.tutors]
    result = repaired(replace(old, tutors=tuple(tutors)), before.schedule, before.tier, before.coverage.share)
    found = result.best or result.closest
    assume(found)
    assert brute_force.is_legal(found.week, found.worked)
    fresh = solve(found.week, OPTIONS).best
    if fresh and fresh.tier == before.tier:
        assert found.tier <= before.tier


@pytest.mark.parametrize(("is_minimum", "hours"), [(False, MORNING), (True, range(9, 15))])
def test_a_shift_on_offer_is_lengthened_only_for_a_floor(is_minimum, hours):
    day, before = range(9, 15), schedule(range(12, 15), MORNING)
    now = week(tutor("Ada"), tutor("Ben", day), targets=need(day), minimums=need(day) if is_minimum else {})
    assert repaired(now, before).best.schedule == schedule((), day)
    published = WeekToRepair(before, 0, 1.0, on_offer=frozenset({(1, before[1][0])}))
    assert repair(now, published, OPTIONS).main.best.schedule == schedule((), hours)
