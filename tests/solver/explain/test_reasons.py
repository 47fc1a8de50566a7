"""Why this tier."""

from dataclasses import replace

import pytest

from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Options
from tutor_scheduler.solver.result import Reason
from tutor_scheduler.solver.week import Rules

from ..both_engines import on_both_engines
from ..weeks import RATE, need, tutor, week

FRIDAY = 4 * 24


def reasons(failing, engine="ilp"):
    return solve(failing, Options(engine, time_limit=60, workers=1)).reasons


def message(failing):
    return reasons(failing)[0].message


@on_both_engines
def test_a_reason_names_the_topic_the_hours_the_people_and_the_rules(engine):
    evening = range(FRIDAY + 14, FRIDAY + 22)
    tutors = [tutor(name, [*evening, *range(9, 15)], topics=["Calculus"]) for name in ("Ada", "Ben")]

    (reason,) = reasons(week(*tutors, minimums=need([evening[0], evening[-1], 9], 2, "Calculus")), engine)

    assert reason == Reason(
        (0,),
        "Calculus needs 2 tutors on Friday 14:00–15:00 and Friday 21:00–22:00. Only Ada and Ben can teach it then. "
        "That is too few when a tutor's shifts must start at least 20 hours apart and a shift lasts at most 6 hours.",
    )


def test_a_rule_that_takes_no_part_is_not_named():
    ada = tutor("Ada", [*range(9, 12), *range(57, 60)])

    assert message(week(ada, minimums=need([9, 57]), rules=Rules(max_shifts=1), budget=99 * RATE)) == (
        "Algebra needs 1 tutor on Monday 09:00–10:00 and Wednesday 09:00–10:00. "
        "Only Ada can teach it then, and nobody may work more than 1 shift a week."
    )


def test_the_budget_is_named_when_it_takes_part():
    assert message(week(tutor("Ada", range(9, 12)), minimums=need([9]), budget=2 * RATE)).endswith(
        "That is too few when the Weekly budget is 40 and a shift lasts at least 3 hours."
    )


def test_a_pin_is_named_when_it_takes_part():
    ada = tutor("Ada", [*range(9, 12), *range(57, 60)], pinned=range(100, 103))

    assert "Ada is pinned to Friday 04:00–07:00" in message(
        week(ada, minimums=need([9, 57]), rules=Rules(max_shifts=2))
    )


def test_tiers_with_one_cause_share_a_reason_and_others_have_their_own():
    ada, ben = tutor("Ada", range(9, 21)), tutor("Ben", range(60, 66), min_hours=5)

    (shared,) = reasons(week(ben, budget=4 * RATE))
    (first,) = reasons(week(ada, ben, minimums=need([9, 20])))

    assert (shared.tiers, first.tiers) == ((0, 1, 2), (0,))


def test_a_week_at_tier_0_needs_no_explaining():
    result = solve(week(tutor("Ada", range(6)), targets=need(range(9))), Options("ilp", workers=1))

    assert (result.reasons, result.advice) == ((), ())


@pytest.mark.parametrize(
    ("rule", "name", "for_all", "for_ada"),
    [
        ({"rest": 11}, "rest between shifts", "must rest for at least 11 hours between shifts", "shifts is 11"),
        ({"max_daily_hours": 1}, "max hours per day", "more than 1 hour in a day", "Max hours per day is 1"),
        ({"max_days_in_a_row": 1}, "max days in a row", "more than 1 day in a row", "Max days in a row is 1"),
    ],
)
def test_a_rule_is_stated_as_the_setting_or_as_the_tutors_own(rule, name, for_all, for_ada):
    slots, loose = [15, 22, 25], {"shortest": 1, "gap": 0}
    ada, needs = tutor("Ada", [*slots, 100, 150]), need(slots)  # with hours to spare, so that counting proves nothing

    (shared,) = reasons(week(ada, minimums=needs, rules=Rules(**loose, **rule)))
    (own,) = reasons(week(replace(ada, own_rules=rule), minimums=needs, rules=Rules(**loose)))

    assert shared.rules == own.rules == (name,)
    assert shared.message.endswith(f"{for_all}.")
    assert own.message.endswith(f"{for_ada} for Ada.")
