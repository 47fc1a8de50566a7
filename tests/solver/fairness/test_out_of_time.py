"""A small team's week comes out right even when no time at all is left for it, as on a busy host."""

from dataclasses import replace
from math import inf

import pytest

from tutor_scheduler.solver.calendar import Calendar
from tutor_scheduler.solver.engines.climb_ladder import LadderClimb
from tutor_scheduler.solver.engines.interface import engine_for
from tutor_scheduler.solver.fairness.trade import improve_fairly
from tutor_scheduler.solver.problem import Deadline, Options, Problem
from tutor_scheduler.solver.week import Fairness, Rules

from ..both_engines import best, on_both_engines
from ..weeks import RATE, WINTER, need, tutor, week

NO, FREE, LITTLE, ALWAYS = "no", "if it costs nothing", "if it costs little", "always"


def daily(hours, days=range(7), per_hour=1):
    return [24 * per_hour * day + slot for day in days for slot in hours]


def out_of_time(whole):
    """The time limit passes as soon as the tier is known."""
    options = Options(workers=1)
    climb = LadderClimb(engine_for(Problem(whole), options), lambda _: None)
    climb.try_quickly(Deadline(inf))
    return improve_fairly(climb, options, Deadline(0)).found


def long_nights(share):
    nights = daily(range(8))
    team = (tutor(f"T{n}", nights) for n in range(6))
    return week(*team, targets=need(nights), rules=Rules(8, 8), fairness=Fairness(share_hours=share))


@pytest.mark.parametrize("share", [FREE, LITTLE, ALWAYS])
def test_long_nights_are_shared_and_none_is_left_empty(share):
    assert sorted(map(len, out_of_time(long_nights(share)).worked)) == [8, 8, 8, 8, 8, 16]


@on_both_engines
def test_always_drops_no_hour_that_nobody_else_could_take(engine):
    mornings = daily(range(9, 12), range(4))
    team = tutor("Ada", mornings), tutor("Ben", mornings[:3] + daily(range(14, 20)))
    found = best(week(*team, targets=need(mornings), fairness=Fairness(share_hours=ALWAYS)), engine)
    assert [len(hours) for hours in found.worked] == [9, 3]


@pytest.mark.parametrize("share", [NO, FREE, LITTLE])
def test_no_more_hours_are_paid_for_than_demand_and_min_hours_need(share):
    days, mornings = daily(range(19, 35), range(5), per_hour=2), daily(range(19, 26), range(5), per_hour=2)
    team = (tutor(f"T{n}", days, topics=[("English", "Maths")[n % 2]], min_hours=6, max_hours=18) for n in range(7))
    whole = week(
        *team,
        calendar=Calendar(WINTER.first_day, WINTER.zone, 30),
        targets=need(days, topic="Maths") | need(mornings, topic="English"),
        fairness=Fairness(share_hours=share),
    )
    found = out_of_time(whole)
    # Four English tutors with 6 hours each must cover five mornings, so one works two of them.
    assert (found.coverage.met, found.staff.total() / 2) == (len(whole.targets), 5 * 8 + 3 * 6 + 7)


@pytest.mark.parametrize("keep", [LITTLE, ALWAYS])
def test_weekends_go_round_and_weekdays_stay_as_they_are(keep):
    weekdays, weekend = daily(range(14, 20), range(5)), daily(range(10, 14), (5, 6))
    team = [tutor(f"T{n}", weekdays + weekend, rate=RATE + 100 * n, min_hours=4, max_hours=20) for n in range(8)]
    team.insert(0, tutor("Short", weekdays + weekend, own={"max_daily_hours": 3}))  # can never work a turn alone
    whole = week(*team, targets=need(weekdays, 2) | need(weekend), fairness=Fairness(keep, LITTLE, ("weekends",)))
    usual = [(), *(daily(range(14, 20), days) for days in ([0, 2], [1, 3], [0], [1], [2], [3], [4], [4]))]
    whole = replace(whole, tutors=tuple(replace(t, usual=frozenset(u)) for t, u in zip(team, usual, strict=True)))

    for _ in range(4):
        worked = out_of_time(whole).worked
        assert [sorted(hours.difference(weekend)) for hours in worked] == [list(hours) for hours in usual]
        later = (
            replace(t, usual=hours, recent_turns={"weekends": t.recent_turns.get("weekends", 0) + len(hours) - len(u)})
            for t, hours, u in zip(whole.tutors, map(frozenset, worked), usual, strict=True)
        )
        whole = replace(whole, tutors=tuple(later))

    assert [one.recent_turns["weekends"] for one in whole.tutors] == [0, *[4] * 8]


@on_both_engines
def test_a_turn_displaces_only_the_usual_shift_that_is_in_its_way(engine):
    monday, friday, saturday = [9, 10, 11], [114, 115, 116], [129, 130, 131]  # Friday starts too close to Saturday
    every = monday + friday + saturday
    ada = replace(tutor("Ada", every, rate=2 * RATE), usual=frozenset(monday + friday))
    ben = replace(tutor("Ben", every), usual=frozenset(saturday), recent_turns={"weekends": 3})
    whole = week(ada, ben, targets=need(every), fairness=Fairness(ALWAYS, NO, ("weekends",)))
    assert [sorted(hours) for hours in best(whole, engine).worked] == [monday + saturday, friday]
