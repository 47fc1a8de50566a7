"""The search against the audit, and against trying everything."""

from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import inf
from random import Random
from threading import Event

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from tutor_scheduler.solver.floors import Floor
from tutor_scheduler.solver.problem import Deadline, Options, Problem
from tutor_scheduler.solver.search import Found, Search
from tutor_scheduler.solver.week import Rules

from .. import brute_force
from ..weeks import (
    FALL_BACK,
    RATE,
    SPRING_FORWARD,
    TOPICS,
    WINTER,
    examples,
    need,
    own_rules,
    schedule,
    small_weeks,
    tutor,
    week,
)

NEVER = Deadline(inf)
BOTH_WAYS = pytest.mark.parametrize("run", [Search.find, Search.improve])


def search(whole, run=Search.improve, *, tier=0, start=None, sweeps=600, deadline=NEVER, **options):
    problem = Problem(whole)
    return run(Search(problem, Options(**{"workers": 1} | options)), problem.floors(tier), deadline, start, sweeps)


def busy_week():
    """Too large to be solved by luck."""
    random = Random(0)

    def hours():
        starts = [24 * day + random.randrange(8, 16) for day in random.sample(range(7), 4)]
        return [slot for start in starts for slot in range(start, start + 8)]

    tutors = [tutor(f"T{n}", hours(), topics=random.sample("ABCDE", 2), min_hours=3, max_hours=15) for n in range(30)]
    targets = {(topic, slot): random.randint(1, 2) for topic in "ABCDE" for slot in range(168) if slot % 24 >= 8}
    return week(*tutors, targets=targets, budget=270 * RATE)


@st.composite
def varied_weeks(draw):
    calendar = draw(st.sampled_from([WINTER, SPRING_FORWARD, FALL_BACK]))
    starts = st.sampled_from([0, 2, 5, 9, 24, 27, 60, 100, 160, 164])
    runs = st.builds(lambda start, n: range(start, min(start + n, calendar.size)), starts, st.integers(1, 70))
    hours = st.lists(runs, max_size=4).map(lambda found: frozenset().union(*found))
    shortest = draw(st.integers(1, 4))
    longest, gap = shortest + draw(st.sampled_from([3, 0, 1, 30, 200])), draw(st.sampled_from([20, 0, 2, 8]))
    tutors = st.builds(
        tutor,
        available=hours,
        topics=st.sets(st.sampled_from(TOPICS)),
        rate=st.sampled_from([1500, 0, 2250]),
        min_hours=st.integers(0, 8),
        max_hours=st.sampled_from([20, 0, 5, 16, 40, 200]),
        preferred=hours,
        pinned=st.sampled_from([(), range(24, 24 + shortest)]),
        recorded=st.sampled_from([(), [-1], [calendar.size], [2, 3, 4]]),
        own=st.none() | own_rules(),
    )

    def by_hour(most):
        return {slot: count for count in range(1, most + 1) for slot in draw(hours)}

    weights = st.sampled_from([Fraction(5), Fraction(0), Fraction(1, 10), Fraction(10**6)])
    return week(
        *draw(st.lists(tutors, max_size=5)),
        calendar=calendar,
        targets={(topic, slot): count for topic in TOPICS for slot, count in by_hour(2).items()},
        minimums=need(draw(hours)),
        min_staff=by_hour(1),
        max_staff={slot: 3 - count for slot, count in by_hour(3).items()},
        budget=draw(st.sampled_from([60_000, None, 0, 20_000])),
        rules=Rules(
            shortest,
            longest,
            draw(st.sampled_from([5, 1, 2, 50])),
            gap,
            rest=draw(st.sampled_from([None, 11])),
            max_daily_hours=draw(st.sampled_from([None, 8, 4])),
            max_days_in_a_row=draw(st.sampled_from([None, 2, 5])),
        ),
        shortfall_weight=draw(weights),
        preference_weight=draw(weights),
        now=draw(st.sampled_from([0, 0, 3])),
    )


@BOTH_WAYS
@examples(60)
@given(whole=varied_weeks(), tier=st.sampled_from([0, 3, 11]))
def test_every_schedule_passes_the_audit_whatever_the_rules(whole, tier, run):
    problem = Problem(whole)
    assume(not problem.audit(problem.bare).breaches)

    found = search(whole, run, tier=tier, sweeps=10)

    audit = problem.audit(found.closest)
    assert not audit.breaches
    assert found.legal == (None if audit.under(problem.floors(tier)) else found.closest)


@examples(60)
@given(small_weeks(most_tutors=2))
def test_a_tiny_week_gets_the_fewest_hours_under_its_floors_and_then_the_best_merit(whole):
    problem = Problem(whole)
    plans = product(*(brute_force.legal_weeks(whole, one) for one in whole.tutors))
    every = [schedule(*plan) for plan in plans if brute_force.fits(whole, plan)]
    assume(0 < len(every) < 500)

    def standing(one):
        audit = problem.audit(one)
        return -audit.shortfall_hours, audit.merit

    assert standing(search(whole, sweeps=2000).closest) == max(map(standing, every))


@BOTH_WAYS
@pytest.mark.parametrize("workers", [1, 3])
def test_one_seed_gives_one_schedule_when_work_is_the_bound(run, workers):
    first, again, other = (search(busy_week(), run, sweeps=50, workers=workers, seed=seed) for seed in (1, 1, 2))
    assert first == again != other


def test_improving_never_loses_what_the_start_had():
    whole = busy_week()
    start, audit = search(whole).legal, Problem(whole).audit
    assert audit(search(whole, start=start, sweeps=1).legal).merit >= audit(start).merit


def test_a_legal_start_that_the_search_could_not_have_made_is_kept_if_it_is_better():
    whole = week(tutor(available=range(6), recorded=range(3)), targets=need(range(6)), now=1)
    lengthened = schedule(range(6))
    assert search(whole, start=lengthened).legal == lengthened


def test_a_start_that_breaks_a_rule_is_not_returned():
    whole = week(tutor(available=range(9)), targets=need(range(9)))
    assert not Problem(whole).audit(search(whole, start=schedule(range(9))).legal).breaches


def test_the_search_stops_once_coverage_is_enough():
    whole = busy_week()
    early, late = (Problem(whole).audit(search(whole, stop_at_coverage=share).legal) for share in (0.1, None))
    assert 0.1 <= early.coverage.share < late.coverage.share


@BOTH_WAYS
@pytest.mark.parametrize("budget", [None, 0])
def test_a_tiny_week_ends_without_any_bound(run, budget):
    whole = week(tutor(available=range(9), min_hours=3), targets=need(range(4)), budget=budget)
    assert (search(whole, run, sweeps=None).legal is None) == (budget == 0)


def test_a_search_that_is_called_off_returns_what_it_has():
    called_off = Event()
    called_off.set()
    whole = busy_week()
    assert search(whole, sweeps=None, deadline=Deadline(inf, called_off)).closest == Problem(whole).bare


def test_nobody_is_paid_for_an_hour_that_adds_nothing():
    whole = week(tutor("Ada", range(12), rate=RATE + 100), tutor("Ben", range(12)), targets=need(range(2, 6)))
    assert search(whole).legal == schedule([], range(2, 6))


def test_cuts_to_minimum_hours_are_spread():
    tutors = [tutor(name, range(6), min_hours=6) for name in ("Ada", "Ben", "Cy")]
    found = search(week(*tutors, budget=15 * RATE), tier=11)
    assert [shift.length for (shift,) in found.legal] == [5, 5, 5]


def test_floors_that_cannot_hold_are_named_and_the_others_are_not():
    whole = week(tutor("Ada", range(8)), tutor("Ben", range(50, 53), topics=(), min_hours=3), minimums=need([0, 7]))
    found = search(whole, Search.find)
    assert found.legal is None
    assert set(found.strained) == {Floor("topic", "Algebra", 0), Floor("topic", "Algebra", 7)}
    assert Problem(whole).audit(found.closest).shortfall_hours == 1


def test_nothing_is_found_when_the_pins_alone_cost_too_much():
    whole = week(tutor(pinned=range(3)))
    assert search(replace(whole, budget=3 * RATE - 1)) == Found(None, None, ())
    assert search(replace(whole, budget=3 * RATE)).legal == schedule(range(3))
