"""The floors, and the ladder that lowers them."""

from fractions import Fraction

from hypothesis import given

from tutor_scheduler.solver.audit import audit
from tutor_scheduler.solver.floors import Floor, limits
from tutor_scheduler.solver.shift_choices import choices
from tutor_scheduler.solver.tiers import DEFAULT_LADDER, UNRELAXED, Cut, Tier
from tutor_scheduler.solver.week import Rules

from . import brute_force
from .both_engines import best, hours, on_both_engines, solved
from .weeks import RATE, examples, need, schedule, small_weeks, tutor, week

MORNING = [9, 10, 11]


def team(size):
    return [tutor(f"Tutor{number}", MORNING) for number in range(size)]


def unweighted(*tutors, **settings):
    """Without a shortfall weight, only the floor itself holds a schedule up."""
    return week(*tutors, shortfall_weight=Fraction(0), **settings)


def beside_a_better_tutor(min_hours, **settings):
    """There is money for nine hours, and each one that goes to Ada costs a target."""
    ada, ben = tutor("Ada", range(6), topics=["Art"], min_hours=min_hours), tutor("Ben", range(6))
    return unweighted(ada, ben, targets=need(range(6)), budget=9 * RATE, **settings)


def tier_of(week, *worked):
    return audit(week, schedule(*worked)).tier


@on_both_engines
def test_an_important_topic_gets_its_minimum(engine):
    important = unweighted(tutor("Ada", MORNING), tutor("Ben", MORNING, topics=["Art"], rate=1), minimums=need([9]))
    assert hours(important, engine) == [MORNING, []]
    assert tier_of(important, [], MORNING) == 1


@on_both_engines
def test_a_tutor_gets_their_minimum_hours(engine):
    promised = beside_a_better_tutor(min_hours=5)
    assert len(hours(promised, engine)[0]) == 5
    assert tier_of(promised, range(4), []) == 3


@on_both_engines
def test_an_hour_gets_its_minimum_staffing(engine):
    staffed = unweighted(*team(3), min_staff={9: 2})
    assert best(staffed, engine).staff[9] == 2
    assert tier_of(staffed, MORNING, [], []) == 8


@on_both_engines
def test_floors_count_only_usable_hours(engine):
    never_three_in_a_row = tutor("Ben", [9, 10], min_hours=2)
    thin = unweighted(tutor("Ada", MORNING), never_three_in_a_row, minimums=need([9], 2), min_staff={9: 2})
    assert (best(thin, engine).tier, hours(thin, engine)) == (0, [MORNING, []])
    assert limits(thin).lowered == [Floor("topic", "Algebra", 9), Floor("hours", tutor=1), Floor("staffing", slot=9)]


@on_both_engines
def test_minimum_hours_drop_to_the_most_that_is_legal(engine):
    found = best(unweighted(tutor("Ada", range(9, 20), min_hours=10)), engine)
    assert (found.tier, len(found.worked[0])) == (0, 6)


@on_both_engines
def test_closed_hours_are_taken_out_of_availability(engine):
    closed = unweighted(tutor("Ada", MORNING, min_hours=3), minimums=need(MORNING), max_staff={10: 0})
    assert best(closed, engine).tier == 0


@on_both_engines
def test_floors_do_not_apply_to_past_hours(engine):
    replanned = unweighted(tutor("Ada", MORNING, recorded=[9]), minimums=need([9], 2), min_staff={9: 2}, now=24)
    assert best(replanned, engine).tier == 0
    assert not limits(replanned).lowered


@on_both_engines
def test_tier_one_cuts_a_topic_only_in_scarce_hours(engine):
    assert best(unweighted(*team(2), minimums=need([9], 2), budget=3 * RATE), engine).tier == 1
    assert best(unweighted(*team(3), minimums=need([9], 2), budget=3 * RATE), engine).tier == 2


@on_both_engines
def test_a_cut_comes_off_the_floor_that_is_possible(engine):
    assert best(unweighted(*team(2), minimums=need([9], 5), budget=3 * RATE), engine).tier == 1
    assert best(unweighted(*team(2), min_staff={9: 5}, budget=3 * RATE), engine).tier == 8


@on_both_engines
def test_a_percentage_cut_rounds_the_floor_up(engine):
    half = Cut(50, is_percent=True)
    assert best(unweighted(*team(5), minimums=need([9], 5), ladder=(Tier("Half", half),)), engine).staff[9] == 3
    by_staffing = unweighted(*team(5), min_staff={9: 5}, ladder=(Tier("Half", staffing_cut=half),))
    assert best(by_staffing, engine).staff[9] == 3


@on_both_engines
def test_minimum_hours_are_scaled_and_rounded_up_before_they_are_capped(engine):
    halved = beside_a_better_tutor(min_hours=9, ladder=(Tier("Half", hours_kept=50),))
    assert len(hours(halved, engine)[0]) == 5


@on_both_engines
def test_a_ladder_that_is_not_nested_is_climbed_in_order(engine):
    fewer_hours, fewer_staff = Tier("Hours", hours_kept=50), Tier("Staffing", staffing_cut=Cut(1))
    ladder = (UNRELAXED, fewer_hours, fewer_staff, Tier("Topics", Cut(3)), Tier("Nothing"), fewer_staff)
    result = solved(unweighted(*team(2), min_staff={9: 2}, budget=3 * RATE, ladder=ladder), engine)
    assert [(attempt.tier, attempt.outcome) for attempt in result.attempts] == [
        (0, "infeasible"),
        (1, "infeasible"),
        (2, "feasible"),
    ]
    assert result.best.tier == 2


@on_both_engines
def test_there_is_no_schedule_when_no_tier_holds(engine):
    result = solved(unweighted(tutor("Ada", MORNING, min_hours=3), budget=0), engine)
    assert result.best is None
    assert [attempt.outcome for attempt in result.attempts] == ["infeasible"] * len(DEFAULT_LADDER)


def test_the_most_hours_respect_totals_that_no_shifts_add_up_to():
    rigid = week(tutor("Ada", range(100), max_hours=11), rules=Rules(shortest=4, longest=4))
    assert choices(rigid, rigid.tutors[0]).totals == (0, 4, 8)


@examples(100)
@given(small_weeks())
def test_totals_and_floors_equal_brute_force(week):
    options = [brute_force.legal_weeks(week, one) for one in week.tutors]
    for one, own in zip(week.tutors, options, strict=True):
        assert set(choices(week, one).totals) == set(map(len, own))
    for tier in week.ladder:
        assert limits(week).floors(tier) == brute_force.floors(week, options, tier)
