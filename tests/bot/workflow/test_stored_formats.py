"""Made-up workbooks that the product wrote in each format, which every release must open whole.

Format 2 is at half hours, with shifts that cross weeks. Ben took Ada's Monday, the first day changed to Sunday, a
repair gave Cal's Wednesday to Ben, and a series of two weeks waits as a draft. Dee and Eli swapped, Dee offers part
of a shift, a gap is open over the budget, and Ada is asked for more hours. There is time off in every state, a calendar
address, a message that never reached Fay, a removed shift and an archived one.
"""

import json
from datetime import date, datetime, timedelta

import pytest

from tutor_scheduler.bot.features.hours.history import read_history
from tutor_scheduler.bot.workflow.audit_shifts import edited_by_hand, review_record
from tutor_scheduler.sheets.record.runs import Kind, State
from tutor_scheduler.sheets.record.shifts import Shift
from tutor_scheduler.sheets.record.subscriptions import read_subscriptions
from tutor_scheduler.solver.calendar import WEEK, Span, spans

from ...workbooks import ADA, BEN, CAL, MONDAY, NOW, read
from ..service import MIA
from ..team import DEE, UADA, UBEN, UCAL, heard
from .test_record import stored_in

ELI, FAY = "eli@example.org", "fay@example.org"
SUNDAY = date(2027, 1, 17)
STORED_AT = NOW + timedelta(hours=2)


def shift(tutor, day, start, end):
    return Shift(tutor, *(datetime.fromisoformat(f"{day}T{time}-05:00") for time in (start, end)))


@pytest.fixture
def bot(make_service):
    service = make_service(stored_in("format-2"), schedule_sheet=False)
    service.slack.add_user("UDEE", DEE, "Dee Dogwood")
    service.slack.add_user("UELI", ELI, "Eli Elm")
    service.now = STORED_AT
    return service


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
    assert [len(record.drafts.shifts(run.id)) for run in (first, second)] == [6, 6]
    assert [*map(calendar.when, reading.recorded_schedule[2])] == [
        "Sunday 00:00–02:30",
        "Saturday 22:30 to Sunday 02:30",
    ]
    assert [(version.number, len(version.shifts)) for version in record.history(calendar)] == [(1, 6), (2, 6)]
    _, ben, cal, *_ = map(record.earlier_weeks.carried_over.of_week(calendar).get, reading.roster.active)
    assert spans(ben.extra) == spans(cal.missed) == (Span(180, 187),)  # Wednesday 18:00–21:30
    assert (cal.extra, cal.turns) == (frozenset(), {"nights": 1.5, "weekends": 1.5})


def test_every_kind_of_request_in_format_2_is_read_whole():
    cover, swap, asked, gap, part = read(stored_in("format-2"), SUNDAY).record.covers.all
    assert (cover.state, cover.shift, cover.taker) == ("taken", shift(ADA, "2027-01-11", "09:30", "13:00"), BEN)
    assert (swap.state, swap.shift.tutor, swap.taker) == ("taken", ELI, DEE)
    assert swap.in_return == (shift(DEE, "2027-01-15", "09:00", "13:00"),)
    assert (asked.state, asked.shift.tutor, asked.only_for, asked.opened_by) == ("open", "", ADA, "Mia Maple")
    assert (gap.needed_for, gap.asked, gap.asked_outside, gap.cost_agreed) == ("Algebra", (ADA,), (ADA,), 46659)
    assert gap.offered == (shift(ADA, "2027-01-21", "09:30", "13:00"),)
    assert part.shift == shift(DEE, "2027-01-22", "12:00", "13:00")
    assert part.part_of == shift(DEE, "2027-01-22", "09:00", "13:00")


def test_time_off_in_format_2_keeps_its_state_its_reason_and_who_signed_it(bot):
    rows = bot.context().published_weeks().time_off_rows.values()
    assert [
        (
            off.person.key,
            str(off.start.date()),
            off.state,
            off.reason,
            *(it and it.by for it in (off.entered, off.changed)),
        )
        for off in rows
    ] == [
        (CAL, "2027-01-20", "booked", "", None, None),
        (BEN, "2027-03-01", "approved", "Exams", "the tutor", "Mia Maple"),
        (BEN, "2027-03-02", "declined", "", "the tutor", "Mia Maple"),
        (BEN, "2027-03-03", "withdrawn", "", "the tutor", "the tutor"),
        (BEN, "2027-03-04", "pending", "", "the tutor", None),
        (CAL, "2027-01-06", "booked", "Sick", "the tutor", None),
        (FAY, "2027-03-08", "booked", "", "Mia Maple", None),
    ]


def test_the_buttons_addresses_failures_and_archive_of_format_2_are_read_whole(bot):
    content, context = stored_in("format-2"), bot.context()
    weeks = context.published_weeks()
    assert weeks.buttons.contents == {place: json.loads(message) for place, _, message in content["Buttons"][1:]}
    assert "Can you work an open shift?" in [message["text"] for message in weeks.buttons.contents.values()]
    [(_, address_id, fingerprint, _)] = content["Subscriptions"][1:]
    subscriptions = read_subscriptions(context.services.workbook.read(lambda name: name == "Subscriptions"))
    assert subscriptions.by_account == {UADA: (UADA, address_id, fingerprint)}
    [failure] = weeks.undelivered.failures.values()
    assert (failure.to, failure.message) == (FAY, "Mia Maple has entered time off for you")
    assert NOW < failure.since < failure.reported < STORED_AT
    assert [*read_history(context.services).archive.all] == [shift(ADA, "2026-12-14", "09:30", "13:00")]


def test_a_shift_that_is_removed_joins_those_that_format_2_kept(bot):
    [kept] = bot.records("Removed shifts")
    header, *rows = bot.book.rows("Shifts")
    bot.book.put("Shifts", [header, *([*row[:4], "Room 3"] for row in rows)])
    bot.start().command("edit remove ben 11 jan")
    bot.submit(MIA)
    old, new = bot.records("Removed shifts")
    assert (old, old["Other columns"], new["Other columns"]) == (kept, "Room: Room 1", "Room: Room 3")


def test_the_bot_carries_on_from_format_2_and_sends_nothing_again(bot):
    shifts = bot.start().shifts()
    assert (heard(bot, bot.clock().tick), bot.shifts()) == ({}, shifts)
    bot.book.put("Time off", [["Tutor", "From", "To"]])
    bot.command(f"restore {SUNDAY}")
    told = heard(bot, lambda: bot.click(bot.report(), "replace"))
    assert "Wed 20 Jan, 18:00–21:30" in told[UBEN]
    assert "Wed 20 Jan, 18:00–21:30" in told[UCAL]
