"""What a manager is told of an audited schedule."""

from tutor_scheduler.solver.audit import audit
from tutor_scheduler.solver.audit_text import closed_lines, gap_lines, tier_label, tier_line, unstaffed_lines

from .weeks import need, schedule, tutor, week

MORNING = [9, 10, 11]


def test_an_hour_is_unstaffed_only_if_it_is_open_and_wanted_and_nobody_of_any_topic_works_it():
    wanted = need([9, 12, 13, 20], topic="Biology") | need([12])
    found = audit(week(tutor("Ada", MORNING), targets=wanted, max_staff={20: 0}), schedule(MORNING))
    assert found.unstaffed == [12, 13]
    assert unstaffed_lines(found) == ["Nobody at all is on shift in 2 hours with demand: Monday 12:00–14:00."]


def test_unstaffed_hours_that_are_past_are_counted_but_not_listed():
    def said(now):
        return unstaffed_lines(audit(week(targets=need([9, 33]), now=now), ()))

    counted = "Nobody at all is on shift in 2 hours with demand"
    assert said(now=24) == [f"{counted}, 1 of them already past. Still to come: Tuesday 09:00–10:00."]
    assert said(now=48) == [f"{counted}, already past."]


def test_closed_hours_still_count_as_missed_and_their_share_is_given():
    found = audit(
        week(tutor("Ada", MORNING), targets=need([*MORNING, 12, 20, 21]), max_staff={20: 0, 21: 0}), schedule(MORNING)
    )
    assert (found.coverage, found.missed_while_closed) == ((3, 6), 2)
    [line] = closed_lines(found)
    assert "2 of the 3 topic-hours missed. Without them, coverage is 75.0%." in line


def test_a_week_with_nothing_wrong_gets_no_remarks():
    found = audit(week(tutor("Ada", MORNING), targets=need(MORNING), max_staff={20: 0}), schedule(MORNING))
    assert [*unstaffed_lines(found), *closed_lines(found), *gap_lines(found)] == []
    assert tier_line(found) == "Tier 0: No rule was relaxed."


def test_tier_0_never_says_that_no_rule_was_relaxed_when_a_minimum_was_lowered():
    found = audit(week(tutor("Ada", MORNING), minimums=need([9], 2)), schedule(MORNING))
    assert (
        tier_line(found)
        == "Tier 0: 1 minimum was lowered first, to what the tutors can work. Nothing else was relaxed."
    )
    assert [tier_label(0, lowered=0), tier_label(None, lowered=2)] == ["tier 0", "no tier (2 minimums lowered first)"]


def test_a_gap_is_told_against_the_minimum_as_typed():
    found = audit(week(tutor("Ada", MORNING, min_hours=8), minimums=need([9], 3) | need([10])), schedule([]))
    assert gap_lines(found) == [
        "Algebra has 0 of its minimum 1 tutor on Monday 10:00–11:00.",
        "Algebra has 0 of its minimum 3 tutors on Monday 09:00–10:00. Too few can work then, so it was lowered first.",
        "Ada has 0 of 8 minimum hours. They cannot work that many, so it was lowered first.",
    ]


def test_many_tutors_under_their_hours_share_a_line():
    team = [tutor(name, MORNING, min_hours=3) for name in "ABCD"]
    [line] = gap_lines(audit(week(*team, tutor("E", MORNING, min_hours=9)), schedule(*[[]] * 5)))
    assert line.startswith("5 tutors are under their minimum hours: E (0 of 9), A (0 of 3)")
    assert "1 of them cannot work that many" in line
