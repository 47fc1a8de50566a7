"""Made-up workbooks that the product wrote in each format, which every release must open whole.

Format 2 is at half hours, with shifts that cross weeks. Ben took Ada's Monday, the first day changed to Sunday, a
repair gave Cal's Wednesday to Ben, and a series of two weeks waits as a draft.
"""

from datetime import date, timedelta

import pytest

from tutor_scheduler.bot.workflow.audit_shifts import edited_by_hand, review_record
from tutor_scheduler.sheets.record.runs import Kind, State
from tutor_scheduler.solver.calendar import WEEK, Span, spans

from ...workbooks import BEN, MONDAY, NOW, read
from ..team import UBEN, UCAL, heard
from .test_record import stored_in

SUNDAY = date(2027, 1, 17)
STORED_AT = NOW + timedelta(hours=1)


@pytest.mark.parametrize(
    ("name", "first_day"), [("format-1", MONDAY), ("format-2", SUNDAY - WEEK), ("format-2", SUNDAY)]
)
def test_a_stored_week_still_has_the_shifts_and_the_figures_that_it_was_published_with(name, first_day):
    content = stored_in(name)
    reading = read(content, first_day)
    run, review = reading.record.runs.published(first_day), review_record(reading)
    assert not [finding for finding in reading.findings if finding.ignored or finding.level == "error"]
    assert (edited_by_hand(reading), review.breaches) == (False, [])
    assert (review.audit.tier, str(review.audit.coverage), review.audit.cost) == (run.tier, run.coverage, run.cost)
    assert len(reading.record.runs.all) == len(content["Runs"]) - 1
    assert len(reading.record.shifts.rows) == len(content["Shifts"]) - 1


def test_a_workbook_of_format_1_keeps_whole_hours_from_monday_and_no_shift_crosses():
    settings = read(stored_in("format-1")).settings
    assert (settings.step, settings.first_weekday, settings.shifts_cross_weeks, settings.weeks_ahead) == (
        60,
        0,
        False,
        1,
    )


def test_a_workbook_stored_in_format_2_opens_whole():
    reading = read(stored_in("format-2"), SUNDAY)
    record, calendar = reading.record, reading.week.calendar
    skipped, *made = record.runs.all
    assert skipped.state == State.SKIPPED
    assert [(str(run.week), run.state, run.kind, run.step) for run in made] == [
        ("2027-01-11", State.REPLACED, Kind.SCHEDULE, 30),
        ("2027-01-17", State.REPLACED, Kind.SCHEDULE, 30),
        ("2027-01-10", State.PUBLISHED, Kind.RECUT, 30),
        ("2027-01-17", State.PUBLISHED, Kind.REPAIR, 30),
        ("2027-01-24", State.DRAFT, Kind.SCHEDULE, 30),
        ("2027-01-31", State.DRAFT, Kind.SCHEDULE, 30),
    ]
    *_, first, second = made
    assert first.series == second.series == first.id
    assert [len(record.drafts.shifts(run.id)) for run in (first, second)] == [4, 4]
    assert [*map(calendar.when, reading.recorded_schedule[2])] == [
        "Sunday 00:00–02:30",
        "Saturday 22:30 to Sunday 02:30",
    ]
    assert [(version.number, len(version.shifts)) for version in record.history(calendar)] == [(1, 4), (2, 4)]
    assert [(cover.state, cover.taker) for cover in record.covers.all] == [("taken", BEN)]
    _, ben, cal = map(record.earlier_weeks.carried_over.of_week(calendar).get, reading.roster.active)
    assert spans(ben.extra) == spans(cal.missed) == (Span(180, 187),)  # Wednesday 18:00–21:30
    assert (cal.extra, cal.turns) == (frozenset(), {"nights": 1.5})


def test_the_bot_carries_on_from_format_2_and_sends_nothing_again(make_service):
    bot = make_service(stored_in("format-2"), schedule_sheet=False)
    bot.now = STORED_AT
    shifts = bot.start().shifts()
    assert (heard(bot, bot.clock().tick), bot.shifts()) == ({}, shifts)
    bot.book.put("Time off", [["Tutor", "From", "To"]])
    bot.command(f"restore {SUNDAY}")
    told = heard(bot, lambda: bot.click(bot.report(), "replace"))
    assert "Wed 20 Jan, 18:00–21:30" in told[UBEN]
    assert "Wed 20 Jan, 18:00–21:30" in told[UCAL]
