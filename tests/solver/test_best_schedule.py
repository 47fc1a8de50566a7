"""What is best, and both engines against trying everything."""

from dataclasses import replace
from fractions import Fraction
from math import ceil

from hypothesis import given

from tutor_scheduler.solver.tiers import UNRELAXED, Cut, Tier
from tutor_scheduler.solver.week import Rules

from . import brute_force
from .both_engines import best, hours, on_both_engines, solved
from .weeks import examples, need, small_weeks, tutor, week

LENIENT = (Tier("Anything goes", Cut(9), hours_kept=0, staffing_cut=Cut(9)),)
MORNING, EVENING = [9, 10, 11], [18, 19, 20]


def one_shift_week(*, preferred=(), **settings):
    return week(tutor("Ada", MORNING + EVENING, max_hours=3, preferred=preferred), **settings)


@on_both_engines
@examples(100)
@given(small_weeks())
def test_tier_and_score_equal_brute_force(engine, week):
    result = solved(week, engine)

    assert (result.best and (result.best.tier, result.best.score)) == brute_force.best(week)
    assert "undecided" not in [attempt.outcome for attempt in result.attempts]
    if result.best:
        assert result.optimal
        assert result.bound is None or result.bound == float(result.best.score)
        assert result.best.cost == ceil(brute_force.cost(week, result.best.worked))
        assert brute_force.is_legal(week, result.best.worked)


@on_both_engines
def test_an_earlier_tier_beats_any_score(engine):
    either = one_shift_week(minimums=need([9]), targets=need(EVENING), shortfall_weight=Fraction(0))
    assert hours(replace(either, ladder=(UNRELAXED, *LENIENT)), engine) == [MORNING]


@on_both_engines
def test_the_shortfall_weight_decides_whether_targets_are_worth_a_cut(engine):
    either = one_shift_week(minimums=need([9]), targets=need(EVENING), ladder=LENIENT)
    assert hours(replace(either, shortfall_weight=Fraction(7, 2)), engine) == [MORNING]
    assert hours(replace(either, shortfall_weight=Fraction(5, 2)), engine) == [EVENING]
    assert best(replace(either, shortfall_weight=Fraction(5, 2)), engine).score == Fraction(1, 2)


@on_both_engines
def test_the_preference_weight_decides_whether_preferred_hours_are_worth_a_target(engine):
    either = one_shift_week(preferred=MORNING, targets=need([18]))
    assert hours(replace(either, preference_weight=Fraction(3, 10)), engine) == [EVENING]
    assert hours(replace(either, preference_weight=Fraction(4, 10)), engine) == [MORNING]
    assert best(replace(either, preference_weight=Fraction(4, 10)), engine).score == Fraction(12, 10)


@on_both_engines
def test_between_equal_scores_fuller_cover_wins_even_if_it_costs_more(engine):
    out_of_reach = week(tutor("Ada", MORNING), targets=need(MORNING, 2))
    assert hours(out_of_reach, engine) == [MORNING]


@on_both_engines
def test_between_equal_covers_the_cheaper_tutor_wins(engine):
    for rates in ([3000, 1000, 2000], [1000, 2000, 3000], [2000, 3000, 1000]):
        team = [tutor(name, range(8, 14), rate=rate) for name, rate in zip(("Ada", "Ben", "Cy"), rates, strict=True)]
        assert best(week(*team, targets=need(MORNING)), engine).cost == 3 * 1000


@on_both_engines
def test_cuts_to_minimum_hours_are_spread_even_if_that_costs_more(engine):
    team = tutor("Ada", range(6), min_hours=6, rate=1000), tutor("Ben", range(6), min_hours=6, rate=3000)
    one_desk = week(*team, max_staff=dict.fromkeys(range(6), 1), rules=Rules(shortest=1), ladder=LENIENT)
    assert [len(worked) for worked in hours(one_desk, engine)] == [3, 3]
