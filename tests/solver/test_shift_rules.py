"""Rest between shifts, Max hours per day, Max days in a row, and a tutor's own rules. Each week tempts an engine."""

from dataclasses import replace

import pytest

from tutor_scheduler.solver.audit import audit
from tutor_scheduler.solver.calendar import Span
from tutor_scheduler.solver.floors import Floor, limits
from tutor_scheduler.solver.shift_rules import SHIFT_RULES
from tutor_scheduler.solver.week import Rules

from .both_engines import hours, on_both_engines
from .repair.test_solve import repaired
from .test_shift_change import takers
from .weeks import FALL_BACK, need, schedule, tutor, week

LOOSE = Rules(shortest=1, longest=12, max_shifts=7, gap=0)


def mornings(*days):
    return [24 * day + hour for day in days for hour in (9, 10, 11)]


# The rule's name, its value, hours that break it, those of the neighbouring weeks, and how many of the hours can stay.
TEMPTATIONS = [
    ("rest between shifts", 11, [*range(18, 24), *range(34, 37)], [], 8),
    ("rest between shifts", 11, range(8, 12), [-4, -3, -2], 2),
    ("rest between shifts", 11, range(162, 166), [174, 175], 1),
    ("rest between shifts", 11, [0, 1, 12, 13, 14], [-2, -1], 4),
    ("max hours per day", 5, [*range(9, 12), *range(15, 18)], [], 5),
    ("max hours per day", 3, range(20, 27), [], 6),
    ("max hours per day", 2, [0, 1, 2], [-2, -1], 2),
    ("max days in a row", 3, mornings(0, 1, 2, 3), [], 9),
    ("max days in a row", 2, [*mornings(0), 46, 47, 48], [], 5),
    ("max days in a row", 3, mornings(0, 1), mornings(-2, -1), 3),
    ("max days in a row", 3, mornings(5, 6), mornings(7, 8), 3),
    ("max days in a row", 7, mornings(0), mornings(*range(-7, 0)), 0),
    ("shortest shift", 4, mornings(0), [], 0),
    ("longest shift", 2, [9, 10, 11], [], 2),
    ("max shifts", 1, mornings(0, 1), [], 3),
    ("rest", 30, mornings(0, 1), [], 3),
]
every_temptation = pytest.mark.parametrize(("name", "value", "slots", "neighbours", "legal"), TEMPTATIONS)


def setting(name, value):
    return {next(rule.field for rule in SHIFT_RULES if rule.name == name): value}


def test_every_rule_has_a_week_that_tempts():
    assert {name for name, *_ in TEMPTATIONS} == {rule.name for rule in SHIFT_RULES}


@on_both_engines
@every_temptation
def test_a_rule_holds_for_all_but_the_tutor_who_has_their_own(engine, name, value, slots, neighbours, legal):
    exempt = {field: getattr(LOOSE, field) for field in setting(name, value)}
    ada, ben = tutor("Ada", slots, recorded=neighbours), tutor("Ben", slots, recorded=neighbours, own=exempt)
    tempting = week(ada, ben, targets=need(slots, 2), rules=replace(LOOSE, **setting(name, value)))

    assert [len(worked) for worked in hours(tempting, engine)] == [legal, len(slots)]
    assert [(breach.rule, breach.tutor) for breach in audit(tempting, schedule(slots, slots)).breaches] == [(name, 0)]


@every_temptation
def test_min_hours_is_lowered_to_what_a_tutors_own_rule_allows(name, value, slots, neighbours, legal):
    ada = tutor("Ada", slots, recorded=neighbours, min_hours=30, own=setting(name, value))
    assert limits(week(ada, rules=LOOSE)).possible[Floor("hours", tutor=0)] == legal


@every_temptation
def test_a_repair_mends_a_broken_rule_unless_a_manager_accepted_it(name, value, slots, neighbours, legal):
    ada = tutor("Ada", slots, recorded=neighbours, own=setting(name, value))
    now, before = week(ada, targets=need(slots), rules=LOOSE), schedule(slots)
    (breach,) = audit(now, before).breaches

    assert len(repaired(now, before).best.worked[0]) == legal
    assert repaired(now, before, accepted=[breach.message]).best.schedule == before


@pytest.mark.parametrize("own", [{"rest": 11}, {"max_daily_hours": 6}, {"max_days_in_a_row": 1}, {"shortest": 5}])
def test_a_shift_is_not_offered_to_someone_whose_own_rule_it_breaks(own):
    shift, busy = Span(9, 13), [-3, -2, -1, 0, 1, 2]
    ada, ben = tutor("Ada", recorded=shift.slots), tutor("Ben", range(24), recorded=busy)
    if "max_days_in_a_row" in own:
        ben = replace(ben, recorded=frozenset(busy[:3]))

    assert list(takers(week(ada, ben, replace(ben, own_rules=own), rules=LOOSE), shift)) == [1]


@on_both_engines
def test_next_weeks_pins_are_planned_around(engine):
    ada = tutor("Ada", mornings(5, 6), pinned_nearby=mornings(7, 8))
    tempting = week(ada, targets=need(mornings(6)), rules=Rules(max_days_in_a_row=2))
    assert hours(tempting, engine) == [[]]


@on_both_engines
def test_an_hour_that_comes_twice_counts_twice_towards_its_day(engine):
    midnight_to_four = range(144, 149)
    ada = tutor("Ada", midnight_to_four, own={"max_daily_hours": 4})
    assert len(hours(week(ada, targets=need(midnight_to_four), calendar=FALL_BACK), engine)[0]) == 4


def test_each_breach_says_when_and_what_the_limit_is():
    ada = tutor("Ada", range(48), recorded=mornings(-1))
    strict = week(ada, rules=Rules(gap=0, rest=11, max_daily_hours=5, max_days_in_a_row=2))

    assert [breach.message for breach in audit(strict, schedule([*range(18, 24), 33, 34, 35])).breaches] == [
        "Ada works Monday 18:00–24:00 and Tuesday 09:00–12:00, with less than 11 hours of rest between them.",
        "Ada has 6 hours on Monday 11 January, and Max hours per day is 5.",
        "Ada works 3 days in a row, from Sunday 10 January to Tuesday 12 January, and Max days in a row is 2.",
    ]
