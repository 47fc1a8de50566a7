"""What each of the three settings does to a schedule, on both engines."""

from dataclasses import replace
from itertools import product
from math import inf

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from tutor_scheduler.solver.engines.ilp.engine import IlpEngine
from tutor_scheduler.solver.fairness.pricing import FAINTEST, Pricing
from tutor_scheduler.solver.fairness.share_out import share_out
from tutor_scheduler.solver.fairness.waste import without_waste
from tutor_scheduler.solver.problem import Deadline, Options, Problem
from tutor_scheduler.solver.search import Search
from tutor_scheduler.solver.week import Fairness

from .. import brute_force
from ..both_engines import best, hours, on_both_engines, solved
from ..weeks import RATE, examples, need, schedule, small_weeks, tutor, week

NO, FREE, LITTLE, ALWAYS = PRIORITIES = ("no", "if it costs nothing", "if it costs little", "always")
MORNING, EVENING, TUESDAY = [9, 10, 11], [18, 19, 20], [33, 34, 35]
SATURDAY = [129, 130, 131]
NIGHTS = [[24 * day + hour for hour in (1, 2, 3)] for day in range(1, 5)]
OUT_OF_REACH = need(range(40, 140), topic="Latin")  # these make one Target less than a point
NEVER = Deadline(inf)


def usually(one, slots):
    return replace(one, usual=frozenset(slots))


@on_both_engines
@pytest.mark.parametrize(("keep", "expected"), [(NO, [[], MORNING]), (FREE, [MORNING, []]), (LITTLE, [MORNING, []])])
def test_a_tutor_keeps_a_shift_that_a_cheaper_one_could_work(engine, keep, expected):
    team = usually(tutor("Ada", MORNING), MORNING), tutor("Ben", MORNING, rate=RATE // 2)
    assert hours(week(*team, targets=need(MORNING), fairness=Fairness(keep)), engine) == expected


@on_both_engines
@pytest.mark.parametrize(
    ("keep", "others", "cost"), [(FREE, OUT_OF_REACH, 0), (LITTLE, {}, 0), (LITTLE, OUT_OF_REACH, 1), (ALWAYS, {}, 1)]
)
def test_a_target_is_given_up_only_as_far_as_the_setting_allows_and_is_reported(engine, keep, others, cost):
    ada = usually(tutor("Ada", MORNING + EVENING, max_hours=3), MORNING)
    result = solved(week(ada, targets=need([9, 10, *EVENING]) | others, fairness=Fairness(keep)), engine)

    assert result.best.schedule == schedule(MORNING if cost else EVENING)
    assert (result.fairness_cost.met, result.best.score, result.optimal) == (cost, 3 - cost, not cost)


@on_both_engines
def test_one_tutor_takes_all_of_a_change_so_that_another_is_left_alone(engine):
    wednesday = [57, 58, 59]
    ada = usually(tutor("Ada", MORNING + TUESDAY, rate=RATE // 2), MORNING)
    ben = usually(tutor("Ben", TUESDAY + wednesday), [42, 43, 44, *wednesday])
    whole = week(ada, ben, targets=need(MORNING + TUESDAY + wednesday), fairness=Fairness(LITTLE))
    assert hours(whole, engine) == [MORNING, TUESDAY + wednesday]


@on_both_engines
@pytest.mark.parametrize(("keep", "expected"), [(LITTLE, MORNING), (ALWAYS, MORNING + TUESDAY)])
def test_a_shift_that_is_no_longer_needed_is_kept_only_if_always(engine, keep, expected):
    ada = usually(tutor("Ada", MORNING + TUESDAY), MORNING + TUESDAY)
    assert hours(week(ada, targets=need(MORNING), fairness=Fairness(keep)), engine) == [expected]


@on_both_engines
@pytest.mark.parametrize(
    ("keep", "wanted", "min_hours", "expected"),
    [
        (LITTLE, range(15, 19), 0, range(15, 19)),
        (FREE, range(16, 19), 0, range(16, 19)),
        (LITTLE, range(15, 21), 0, range(15, 21)),
        (LITTLE, range(15, 16), 0, range(15, 18)),  # the shortest shift
        (LITTLE, range(15, 18), 5, range(15, 20)),
        (ALWAYS, range(15, 19), 0, range(15, 21)),
    ],
)
def test_a_usual_shift_is_shortened_when_demand_is_and_stays_with_its_tutor(engine, keep, wanted, min_hours, expected):
    day = range(15, 21)
    team = usually(tutor("Ada", day, min_hours=min_hours), day), tutor("Ben", day, rate=RATE // 2)
    assert hours(week(*team, targets=need(wanted), fairness=Fairness(keep)), engine) == [list(expected), []]


@on_both_engines
def test_a_usual_overlap_that_nobody_needs_is_not_kept(engine):
    team = usually(tutor("Ada", range(9, 16)), range(9, 13)), usually(tutor("Ben", range(9, 16)), range(12, 15))
    whole = week(*team, targets=need(range(9, 15)), fairness=Fairness(LITTLE, LITTLE))
    assert hours(whole, engine) == [MORNING, [12, 13, 14]]


@pytest.mark.parametrize(("tutors_at_eleven", "expected"), [(1, [TUESDAY, range(9, 14)]), (2, None)])
def test_two_shortest_shifts_that_overlap_for_nothing_become_one_without_a_search(tutors_at_eleven, expected):
    every = [*range(9, 14), *TUESDAY]
    team = tutor("Ada", every, max_hours=6), tutor("Ben", range(9, 14), rate=RATE + 100)
    problem = Problem(week(*team, targets=need(every) | need([11], tutors_at_eleven)))
    start = schedule(MORNING + TUESDAY, [11, 12, 13])
    assert without_waste(problem, {}, start, Options("ilp"), NEVER) == (schedule(*expected) if expected else start)


@on_both_engines
def test_a_first_week_that_began_halfway_does_not_keep_its_empty_days(engine):
    ada = usually(tutor("Ada", MORNING + SATURDAY), SATURDAY)
    whole = week(ada, targets=need(MORNING + SATURDAY), fairness=Fairness(ALWAYS))
    assert hours(whole, engine) == [MORNING + SATURDAY]


@on_both_engines
@pytest.mark.parametrize("share", [FREE, LITTLE, ALWAYS])
def test_hours_are_shared_in_proportion_to_range_before_a_cheaper_tutor(engine, share):
    three_days = [*MORNING, *TUESDAY, 57, 58, 59]
    team = tutor("Ada", three_days, rate=RATE // 2, max_hours=3), tutor("Ben", three_days), tutor("Cy", three_days)
    whole = week(*team[1:], targets=need(MORNING + TUESDAY), fairness=Fairness(share_hours=share))
    assert hours(whole, engine) in ([MORNING, TUESDAY], [TUESDAY, MORNING])
    assert [len(own) for own in hours(replace(whole, tutors=team), engine)] == [0, 3, 3]


@on_both_engines
@pytest.mark.parametrize("share", [FREE, LITTLE])
def test_sharing_never_adds_an_hour_that_nobody_needs(engine, share):
    team = tutor("Ada", range(8, 15)), tutor("Ben", range(8, 15))
    found = best(week(*team, targets=need(range(9, 14)) | OUT_OF_REACH, fairness=Fairness(share_hours=share)), engine)
    assert (found.coverage.met, found.staff.total()) == (5, 5)


def test_on_a_week_too_large_to_prove_free_hours_are_passed_on():
    days = [[24 * day + hour for hour in range(9, 17)] for day in range(5)]
    every = [slot for day in days for slot in day]
    team = [tutor(f"T{n}", every, max_hours=20) for n in range(7)]
    problem = Problem(week(*team, targets=need(every), fairness=Fairness(share_hours=FREE)))
    halves = ([slot for day in days for slot in day[part]] for part in (slice(4), slice(4, 8)))
    start = problem.audit(schedule(*halves, *[[]] * 5))

    valued = problem.with_values(Pricing(problem, start).values(FAINTEST))
    found = problem.audit(share_out(valued, {}, start.schedule, NEVER))

    assert (found.staff, found.breaches) == (start.staff, [])
    assert max(map(len, found.worked)) - min(map(len, found.worked)) <= 2


@on_both_engines
@pytest.mark.parametrize("keep", [NO, LITTLE, ALWAYS])
def test_a_turn_outranks_last_week_and_leaves_other_shifts_alone(engine, keep):
    ada = replace(usually(tutor("Ada", MORNING + SATURDAY), MORNING + SATURDAY), recent_turns={"weekends": 3})
    ben = usually(tutor("Ben", TUESDAY + SATURDAY, rate=2 * RATE), TUESDAY)
    whole = week(ada, ben, targets=need(MORNING + TUESDAY + SATURDAY), fairness=Fairness(keep, NO, ("weekends",)))
    assert hours(whole, engine) == [MORNING, TUESDAY + SATURDAY]


@on_both_engines
def test_a_tutor_who_prefers_weekends_keeps_them(engine):
    ada = replace(usually(tutor("Ada", SATURDAY, preferred=SATURDAY), SATURDAY), recent_turns={"weekends": 12})
    whole = week(ada, tutor("Ben", SATURDAY), targets=need(SATURDAY), fairness=Fairness(LITTLE, NO, ("weekends",)))
    assert hours(replace(whole, preference_weight=0 * whole.preference_weight), engine) == [SATURDAY, []]


@on_both_engines
def test_the_nights_of_one_week_go_round_too(engine):
    nights = [slot for night in NIGHTS for slot in night]
    team = [tutor(f"T{n}", nights, rate=RATE + n) for n in range(4)]
    whole = week(*team, targets=need(nights), fairness=Fairness(take_turns_at=("nights",)))
    assert sorted(hours(whole, engine)) == NIGHTS


@st.composite
def fair_weeks(draw, most_tutors=3):
    whole = draw(small_weeks(most_tutors))
    usual = [draw(st.sampled_from(brute_force.legal_weeks(whole, one) or [set()])) for one in whole.tutors]
    priorities, turns = st.sampled_from(PRIORITIES[::-1]), st.sampled_from([(), ("nights", "weekends")])
    fairness = draw(st.builds(Fairness, priorities, priorities, turns))
    return replace(whole, tutors=tuple(map(usually, whole.tutors, usual)), fairness=fairness)


@on_both_engines
@examples(20)
@given(fair_weeks())
def test_no_setting_costs_a_tier_or_a_rule_and_only_always_costs_a_tiny_week_any_score(engine, whole):
    found, expected = best(whole, engine), brute_force.best(whole)

    assert (found and found.tier) == (expected and expected[0])
    if found:
        assert brute_force.is_legal(whole, found.worked)
        assert found.score == expected[1] or ALWAYS in (whole.fairness.keep_last_week, whole.fairness.share_hours)


@examples(30)
@given(fair_weeks(most_tutors=2))
def test_both_engines_count_the_tutors_values_as_the_audit_does(whole):
    plans = product(*(brute_force.legal_weeks(whole, one) for one in whole.tutors))
    every, plain = [schedule(*plan) for plan in plans if brute_force.fits(whole, plan)], Problem(whole)
    assume(0 < len(every) < 300)
    values = Pricing(plain, max(map(plain.audit, every), key=lambda found: found.merit)).values(strength=1)
    problem, options = plain.with_values(values), Options(workers=1)
    most_hours = inf if values.most_hours is None else values.most_hours
    merit = max(found.merit for found in map(problem.audit, every) if found.staff.total() <= most_hours)

    assert problem.audit(IlpEngine(problem, options).optimise({}, problem.bare, NEVER).schedule).merit == merit
    assert problem.audit(Search(problem, options).improve({}, NEVER, sweeps=2000).legal).merit.score == merit.score
