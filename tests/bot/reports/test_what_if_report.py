"""What the answer to a what-if calls an effect."""

from dataclasses import replace
from datetime import date
from zoneinfo import ZoneInfo

import pytest

from tutor_scheduler.bot.reports.what_if_report import effect_line, tier_note
from tutor_scheduler.solver.audit import audit
from tutor_scheduler.solver.calendar import Calendar, Span
from tutor_scheduler.solver.week import Tutor, Week

TOPICS = [f"Topic {n}" for n in range(100)]
ALL_ROUNDER = Tutor("Ada", "", 10_000, 0, 40, frozenset(TOPICS[1:]), frozenset(range(10)))
SPECIALIST = replace(ALL_ROUNDER, name="Ben", rate=100, topics=frozenset(TOPICS[:1]))
TARGETS = {(topic, slot): 1 for topic in TOPICS for slot in range(10)}  # each is 0.1 point
WEEK = Week(Calendar(date(2027, 1, 11), ZoneInfo("UTC")), (ALL_ROUNDER, SPECIALIST), TARGETS)


def with_specialist_for(hours):
    return audit(WEEK, ((Span(0, 6),), (Span(0, hours),)))


@pytest.mark.parametrize(
    ("before", "after", "said"),
    [
        (3, 5, "Coverage is about the same"),
        (5, 3, "Coverage is about the same"),
        (3, 6, "This helps. Coverage rises by 0.3"),
        (6, 3, "This leaves the week less well covered. Coverage falls by 0.3"),
    ],
)
def test_a_difference_within_the_searchs_noise_is_not_an_effect(before, after, said):
    line = effect_line(with_specialist_for(before), with_specialist_for(after))
    assert line.startswith(said)
    assert line.endswith("It costs about the same.")


def test_a_small_cost_is_an_effect_if_a_higher_budget_was_spent():
    before, after = (with_specialist_for(hours) for hours in (3, 6))
    before, after = (audit(replace(WEEK, budget=each.cost), each.schedule) for each in (before, after))
    assert effect_line(before, after).endswith("It costs 3 more.")


def test_a_tier_that_moves_against_the_figures_is_only_a_note():
    week = replace(WEEK, minimums={("Topic 0", slot): 1 for slot in range(7)})
    gone = replace(week, tutors=(ALL_ROUNDER, replace(SPECIALIST, available=frozenset())))
    with_ben, without = audit(week, ((), (Span(0, 6),))), audit(gone, ((), ()))
    lost, hired = effect_line(with_ben, without), effect_line(without, with_ben)
    assert lost.startswith("This leaves the week less well covered.")
    assert hired.startswith("This helps. Coverage rises by 0.6 points. Hours short of minimums fall from 7 to 1.")
    assert "tier" not in lost + hired
    assert tier_note(with_ben, without).endswith("With fewer tutors free, fewer of the gaps count.")
    assert tier_note(without, with_ben).endswith("With more tutors free, more of the gaps count.")
