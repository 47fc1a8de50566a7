"""The rules that no tier relaxes. Each week tempts an engine to break one, and shows the audit the result."""

from tutor_scheduler.solver.audit import audit
from tutor_scheduler.solver.calendar import Span
from tutor_scheduler.solver.week import Rules

from .both_engines import best, hours, on_both_engines
from .weeks import FALL_BACK, RATE, SPRING_FORWARD, need, schedule, tutor, week

pytestmark = on_both_engines


def broken(week, *worked):
    return [breach.rule for breach in audit(week, schedule(*worked)).breaches]


def wanting(slots, **ada):
    """Ada is available, and wanted, in all of these hours."""
    settings = {name: ada.pop(name) for name in ("rules", "calendar", "budget", "now") if name in ada}
    return week(tutor("Ada", slots, **ada), targets=need(slots), **settings)


def test_a_tutor_works_only_when_available(engine):
    tempting = week(tutor("Ada", [9, 10, 11]), targets=need(range(9, 13)))
    assert hours(tempting, engine) == [[9, 10, 11]]
    assert broken(tempting, range(9, 13)) == ["availability"]


def test_a_tutor_works_at_most_their_max_hours(engine):
    both_days = [*range(9, 13), *range(33, 37)]
    tempting = wanting(both_days, max_hours=7)
    assert len(hours(tempting, engine)[0]) == 7
    assert broken(tempting, both_days) == ["max hours"]


def test_a_tutor_works_at_most_five_shifts(engine):
    six_days = [24 * day + hour for day in range(6) for hour in (9, 10, 11)]
    assert len(best(wanting(six_days), engine).schedule[0]) == 5
    assert broken(wanting(six_days), six_days) == ["max shifts"]


def test_a_shift_lasts_at_least_three_hours(engine):
    tempting = wanting([9, 10, 33, 34, 35])
    assert hours(tempting, engine) == [[33, 34, 35]]
    assert broken(tempting, [9, 10]) == ["shortest shift"]


def test_a_shift_lasts_at_most_six_hours(engine):
    assert len(hours(wanting(range(9, 16)), engine)[0]) == 6
    assert broken(wanting(range(9, 16)), range(9, 16)) == ["longest shift"]


def test_a_shift_ends_by_the_end_of_the_week(engine):
    tempting = week(tutor("Ada", [166, 167, 168]), targets=need([166, 167]))
    assert hours(tempting, engine) == [[]]
    assert broken(tempting, [166, 167]) == ["shortest shift"]
    assert "outside the week" in broken(tempting, [166, 167, 168])


def test_two_shifts_never_touch(engine):
    tempting = wanting(range(9, 15), rules=Rules(shortest=3, longest=3, gap=0))
    assert len(hours(tempting, engine)[0]) == 3
    [breach] = audit(tempting, ((Span(9, 12), Span(12, 15)),)).breaches
    assert breach.rule == "longest shift"


def test_two_shifts_start_at_least_twenty_hours_apart(engine):
    too_soon, just_enough = [9, 10, 11, 28, 29, 30], [9, 10, 11, 29, 30, 31]
    assert len(hours(wanting(too_soon), engine)[0]) == 3
    assert hours(wanting(just_enough), engine) == [just_enough]
    assert broken(wanting(too_soon), too_soon) == ["rest"]


def test_the_gap_counts_from_last_weeks_last_shift(engine):
    tempting = wanting(range(13, 18), recorded=[-6, -5, -4])
    assert hours(tempting, engine) == [[14, 15, 16, 17]]
    assert broken(tempting, range(13, 18)) == ["rest"]


def test_a_shift_runs_on_into_monday_within_the_longest_shift(engine):
    tempting = wanting(range(4), recorded=range(-4, 0))
    assert hours(tempting, engine) == [[0, 1]]
    assert broken(tempting, [0, 1, 2]) == ["longest shift"]


def test_a_run_on_is_this_weeks_pay_but_not_a_new_start(engine):
    monday = [0, 17, 18, 19]
    found = best(wanting(monday, recorded=[-3, -2, -1], rules=Rules(max_shifts=1)), engine)
    assert (found.worked[0], found.cost) == (set(monday), 4 * RATE)


def test_only_a_shift_that_ended_with_last_week_runs_on(engine):
    tempting = wanting([0, 1], recorded=[-4, -3, -2])
    assert hours(tempting, engine) == [[]]
    assert broken(tempting, [0, 1]) == ["shortest shift", "rest"]


def test_the_gap_holds_towards_the_following_published_week(engine):
    tempting = wanting([149, 150, 151, 152, 153], recorded=[168, 169, 170])
    assert hours(tempting, engine) == [[]]
    assert broken(tempting, range(149, 154)) == ["rest"]


def test_the_longest_shift_holds_towards_the_following_published_week(engine):
    tempting = wanting(range(163, 168), recorded=[168, 169, 170])
    assert hours(tempting, engine) == [[165, 166, 167]]
    assert broken(tempting, range(164, 168)) == ["longest shift"]


def test_a_sunday_shift_stays_once_its_monday_part_is_published(engine):
    unwanted = week(tutor("Ada", range(160, 168), recorded=range(165, 169)))
    assert hours(unwanted, engine) == [[165, 166, 167]]
    assert broken(unwanted, []) == ["fixed hours"]


def test_an_hour_has_at_most_max_tutors(engine):
    morning = [9, 10, 11]
    tempting = week(tutor("Ada", morning), tutor("Ben", morning), targets=need(morning, 2), max_staff={10: 1})
    assert sorted(hours(tempting, engine)) == [[], morning]
    assert broken(tempting, morning, morning) == ["max staffing"]


def test_the_cost_is_at_most_the_budget(engine):
    assert best(wanting(range(9, 15), budget=5 * RATE), engine).cost == 5 * RATE
    assert best(wanting(range(9, 15), budget=5 * RATE - 1), engine).cost == 4 * RATE
    assert broken(wanting(range(9, 15), budget=5 * RATE - 1), range(9, 14)) == ["budget"]


def test_a_pin_is_forced_and_implies_availability(engine):
    unwanted = week(tutor("Ada", pinned=[9, 10, 11]))
    assert hours(unwanted, engine) == [[9, 10, 11]]
    assert broken(unwanted, []) == ["fixed hours"]


def test_a_pin_is_exactly_that_shift(engine):
    tempting = wanting(range(8, 13), pinned=[9, 10, 11])
    assert hours(tempting, engine) == [[9, 10, 11]]
    assert broken(tempting, range(9, 13)) == broken(tempting, range(8, 12)) == ["fixed hours"]


def test_a_pin_counts_towards_every_total_gap_and_cost(engine):
    pin, soon, later = [9, 10, 11], [20, 21, 22], [40, 41, 42]
    assert hours(wanting(later, pinned=pin), engine) == [pin + later]
    assert hours(wanting(soon, pinned=pin), engine) == [pin]
    for limit in ({"max_hours": 5}, {"rules": Rules(max_shifts=1)}, {"budget": 5 * RATE}):
        assert hours(wanting(later, pinned=pin, **limit), engine) == [pin]
    one_desk = week(tutor("Ada", pinned=pin), tutor("Ben", pin), targets=need(pin, 2), max_staff={9: 1})
    assert hours(one_desk, engine) == [pin, []]


def test_past_hours_stay_as_recorded_whatever_the_rules_now_say(engine):
    replanned = week(tutor("Ada", recorded=[9, 10]), max_staff={9: 0}, now=24)
    assert hours(replanned, engine) == [[9, 10]]
    assert broken(replanned, []) == ["fixed hours"]


def test_no_past_hour_is_given_out(engine):
    tempting = wanting(range(9, 14), now=10)
    assert hours(tempting, engine) == [[10, 11, 12, 13]]
    assert broken(tempting, range(9, 14)) == ["fixed hours"]


def test_a_shift_under_way_goes_on_while_the_tutor_is_available(engine):
    replanned = week(tutor("Ada", [10, 11, 13, 40, 41, 42], recorded=[*range(9, 14), 40, 41, 42]), now=10)
    assert hours(replanned, engine) == [[9, 10, 11]]


def test_a_week_of_167_hours_ends_an_hour_sooner(engine):
    tempting = week(tutor("Ada", [165, 166, 167]), targets=need([165, 166]), calendar=SPRING_FORWARD)
    assert hours(tempting, engine) == [[]]
    assert "outside the week" in broken(tempting, [165, 166, 167])


def test_a_week_of_169_hours_ends_an_hour_later(engine):
    assert hours(wanting([166, 167, 168], calendar=FALL_BACK), engine) == [[166, 167, 168]]
