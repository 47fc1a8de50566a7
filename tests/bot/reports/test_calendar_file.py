from datetime import datetime
from zoneinfo import ZoneInfo

from tutor_scheduler.bot.reports.calendar_file import calendar_feed, calendar_file
from tutor_scheduler.sheets.record.shifts import Shift

from ...workbooks import ADA, NOW
from ..calendars import events_in, times_in

TORONTO = ZoneInfo("America/Toronto")


def shift(day, start, end):
    return Shift(ADA, *(datetime(2027, 3, day, hour, tzinfo=TORONTO) for hour in (start, end)))


def test_a_file_is_valid_and_in_utc_across_a_clock_change_and_frees_the_time_of_a_cancelled_shift():
    content = calendar_file([shift(14, 0, 6), shift(14, 20, 23)], [shift(15, 9, 12)], TORONTO, NOW.astimezone(TORONTO))
    assert times_in(content) == ["15 13:00-16:00", "14 05:00-10:00", "15 00:00-03:00"]
    states = [(event.status.value, event.transp.value) for event in events_in(content)]
    assert states == [("CANCELLED", "TRANSPARENT"), ("CONFIRMED", "OPAQUE"), ("CONFIRMED", "OPAQUE")]


def test_an_event_keeps_the_id_that_the_first_release_gave_it():
    assert (
        events_in(calendar_file([shift(15, 9, 12)], [], TORONTO, NOW))[0].uid.value
        == "5371160d-684f-54ae-9c2b-fe173aecb905"
    )


def test_a_feed_with_no_shifts_is_still_a_valid_calendar_with_a_name_and_a_refresh_interval():
    content = calendar_feed([], TORONTO, NOW)
    assert events_in(content) == []
    wanted = {b"X-WR-CALNAME:Tutoring shifts", b"REFRESH-INTERVAL;VALUE=DURATION:PT1H", b"X-PUBLISHED-TTL:PT1H"}
    assert wanted <= set(content.splitlines())
