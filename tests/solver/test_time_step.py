"""Slots of 30 and 15 minutes: pay stays exact, and every figure and sentence stays in hours."""

from dataclasses import replace
from fractions import Fraction

import pytest

from tutor_scheduler.solver import audit_text
from tutor_scheduler.solver.audit import audit
from tutor_scheduler.solver.calendar import Span
from tutor_scheduler.solver.forecast.erlang_c import needs
from tutor_scheduler.solver.forecast.service_level import ServiceLevel
from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Options, Problem
from tutor_scheduler.solver.repair.likely_shifts import likely_shifts
from tutor_scheduler.solver.shift_choices import choices
from tutor_scheduler.solver.simulation.simulate import simulate
from tutor_scheduler.solver.tutor_measures import tutor_weeks
from tutor_scheduler.solver.week import Rules

from .both_engines import best, hours, on_both_engines
from .repair.test_solve import repaired
from .test_shift_change import takers
from .weeks import FALL_BACK, RATE, SPLIT_DAY, SPRING_FORWARD, WINTER, at_step, in_slots, need, schedule, tutor, week

HALVES, QUARTERS = replace(WINTER, step=30), replace(WINTER, step=15)
ANY_LENGTH = Rules(shortest=0.25, gap=0)
ODD_RATE = 2137


def explained(whole):
    return solve(whole, Options("ilp", time_limit=60, workers=1))


def test_the_calendar_counts_and_words_steps():
    assert [replace(each, step=15).size for each in (WINTER, SPRING_FORWARD, FALL_BACK)] == [672, 668, 676]
    assert QUARTERS.when(Span(38, 49)) == "Monday 09:30–12:15"
    assert (QUARTERS.clock[39], QUARTERS.clock_minutes[39]) == ((0, 9), (0, 9 * 60 + 45))
    assert [QUARTERS.duration(slots) for slots in (1, 4, 30, 4000)] == [
        "0.25 hours",
        "1 hour",
        "7.5 hours",
        "1,000 hours",
    ]
    assert (HALVES.previous.step, HALVES.following.step) == (30, 30)
    with pytest.raises(ValueError, match="not 20"):
        replace(WINTER, step=20)


def test_a_length_between_two_steps_is_rounded_to_the_stricter():
    ada = tutor("Ada", range(20), min_hours=1.25, max_hours=2.75, own={"shortest": 1.25, "longest": 9})
    assert choices(week(ada, calendar=HALVES), ada).totals == (0, 3, 4, 5)


def test_only_the_total_of_the_pay_is_rounded():
    four = week(*(tutor(name, [0], rate=ODD_RATE) for name in "ABCD"), calendar=QUARTERS)
    costs = [audit(four, schedule(*[[0]] * n, *[[]] * (4 - n))).cost for n in (1, 2, 3, 4)]
    assert costs == [535, 1069, 1603, 2137]


@on_both_engines
@pytest.mark.parametrize(("budget", "quarters"), [(5 * ODD_RATE, 20), (5 * ODD_RATE - 1, 19), (1603, 3), (1602, 2)])
def test_the_budget_buys_quarter_hours_to_the_cent(engine, budget, quarters):
    ada = tutor("Ada", range(22), rate=ODD_RATE)
    whole = week(ada, calendar=QUARTERS, targets=need(range(22)), rules=ANY_LENGTH, budget=budget)
    assert len(hours(whole, engine)[0]) == quarters


@on_both_engines
def test_a_long_shift_late_in_the_week_keeps_its_place_and_length(engine):
    slots = range(400, 672)
    ada = tutor("Ada", slots, max_hours=168)
    whole = week(ada, calendar=QUARTERS, targets=need(slots), rules=Rules(shortest=67.75, longest=68))
    assert hours(whole, engine) == [list(slots)]


def test_a_repair_may_spend_the_budget_to_a_fraction_of_a_cent():
    team = tutor("Ada"), tutor("Ben", [40], rate=ODD_RATE), tutor("Cy", range(3), rate=ODD_RATE)
    now = week(*team, calendar=QUARTERS, minimums=need([0, 1, 2, 40]), rules=ANY_LENGTH, budget=ODD_RATE)
    assert repaired(now, schedule(range(3), [40], ())).best.schedule == schedule((), [40], range(3))


@pytest.mark.parametrize("step", [30, 15])
def test_the_same_schedule_has_the_same_figures_and_sentences_at_every_step(step):
    hourly = week(
        tutor("Ada", range(48), max_hours=8, preferred=[9, 20], rate=ODD_RATE),
        tutor("Ben", range(48), min_hours=5),
        targets=need([9, 10, 33], 2) | need([60]),
        minimums=need([33, 70]),
        max_staff={10: 1, 60: 0},
        rules=Rules(rest=11, max_daily_hours=7),
        budget=RATE,
    )
    worked = [[*range(9, 16), 20, 21, 22], [10, 11]]

    def told(found):
        figures = found.score, found.cost, found.shortfall_hours, found.coverage.in_hours(found.week.calendar)
        lines = (audit_text.tier_line, audit_text.gap_lines, audit_text.unstaffed_lines, audit_text.closed_lines)
        return figures, tutor_weeks(found), [each(found) for each in lines], [b.message for b in found.breaches]

    finer = audit(at_step(hourly, step), schedule(*(in_slots(each, step) for each in worked)))
    assert told(finer) == told(audit(hourly, schedule(*worked)))
    assert len(finer.breaches) == 8


def test_parts_of_an_hour_are_worded_as_fractions():
    ada, ben = tutor("Ada", range(60), max_hours=1.5), tutor("Ben", range(60), min_hours=3.25)
    whole = week(ada, ben, calendar=QUARTERS, targets=need(range(38, 41)), rules=Rules(shortest=2.5))
    found = audit(whole, schedule(range(38, 45), ()))

    assert [breach.message for breach in found.breaches] == [
        "Ada has 1.75 hours, and their Max hours is 1.5.",
        "Ada works Monday 09:30–11:15, less than the shortest shift of 2.5 hours.",
    ]
    assert audit_text.gap_lines(found) == ["Ben has 0 of 3.25 minimum hours."]
    assert found.score == Fraction(3, 4) - 5 * Fraction(13, 4)


def test_a_hand_over_is_judged_in_hours():
    shift = Span(19, 26)
    ada = tutor("Ada", shift.slots, recorded=shift.slots, min_hours=3.5)
    others = tutor("Ben", shift.slots, max_hours=3), tutor("Cy", shift.slots, max_hours=3.5)
    verdicts = takers(week(ada, *others, calendar=HALVES), shift)

    assert list(verdicts) == [2]
    assert verdicts[2].concerns == [("hours", "Ada would have 0 of 3.5 minimum hours.")]


@pytest.mark.parametrize(
    "hourly",
    [
        week(tutor("Ada", range(12), min_hours=5, rate=ODD_RATE), budget=5 * ODD_RATE - 1),
        week(tutor("Ada", range(12), max_hours=4), minimums=need(range(6))),
        week(*(tutor(name, range(4), min_hours=3) for name in "AB"), max_staff=dict.fromkeys(range(4), 1)),
    ],
)
def test_counting_gives_the_same_reason_at_every_step(hourly):
    assert explained(at_step(hourly, 30)).reasons[0].message == explained(hourly).reasons[0].message


def test_a_conflict_and_a_hire_are_worded_in_hours():
    result = explained(at_step(SPLIT_DAY, 30))

    assert "at most 6 hours" in result.reasons[0].message
    assert "Max hours 3)" in next(piece.message for piece in result.advice if piece.kind == "hire")


def test_a_rule_is_eased_by_no_more_steps_than_it_takes():
    whole = week(tutor("Ada", range(18, 31)), calendar=HALVES, minimums=need([18, 30]))
    (piece,) = (piece for piece in explained(whole).advice if "Longest shift" in piece.message)

    assert piece.message.startswith("Raise Longest shift to 6.5 for Ada")
    assert best(replace(whole, rules=Rules(longest=6.5)), "ilp").tier == 0


def test_an_hours_students_need_as_many_tutors_in_each_of_its_slots():
    targets, minimums = needs(need([0], 12), ServiceLevel(), ["Algebra"])
    quarterly = needs(need(range(4), 3), ServiceLevel(), ["Algebra"], per_hour=4)
    assert quarterly == (need(range(4), targets["Algebra", 0]), need(range(4), minimums["Algebra", 0]))


def test_students_fare_alike_at_every_step():
    def figures(step):
        shift = in_slots(range(9, 15), step)
        whole, students = at_step(week(tutor(), tutor()), step), need(shift, 8 * step / 60)
        found = simulate(whole, schedule(shift, shift), students, ServiceLevel(), weeks=600)
        served = found.overall
        return served.students, served.in_time.value, served.wait.value, found.load.value, found.overtime.value

    assert figures(15) == pytest.approx(figures(60), rel=0.1)


def test_a_round_of_a_repair_tries_few_shifts_but_can_adjust_one_by_any_step():
    ada = tutor("Ada", range(33, 80))
    every = choices(week(ada, calendar=QUARTERS), ada)
    likely = likely_shifts(every, 4, worked=[Span(41, 55)], needed=[Span(62, 63)]).shifts

    assert len(likely) < len(every.shifts) / 3
    assert {Span(41, 55), Span(41, 58), Span(39, 55), Span(33, 48), Span(62, 76)} <= set(likely)
    assert Span(35, 49) not in likely


def test_a_repair_too_large_to_prove_still_fills_a_gap_between_whole_hours():
    gap = range(37, 51)
    others = (tutor(name, range(24, 96)) for name in ("Ben", "Cy"))
    now = week(tutor("Ada"), *others, calendar=QUARTERS, minimums=need(gap), budget=7 * RATE // 2)

    assert not Problem(now).small
    assert sorted(repaired(now, schedule(gap, (), ())).best.schedule) == sorted(schedule(gap, (), ()))
