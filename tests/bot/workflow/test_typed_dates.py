from datetime import date, datetime
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tutor_scheduler.bot.workflow.typed_dates import read_period
from tutor_scheduler.errors import UserError

TODAY = date(2026, 12, 23)  # a Wednesday


def spelled(text, **options):
    period, rest = read_period(text, TODAY, **options)
    if period is None:
        return None, rest
    ends = [
        f"{day}{f' {clock:%H:%M}' if clock else ''}"
        for day, clock in ((period.first, period.start), (period.last, period.end))
    ]
    return " to ".join(dict.fromkeys(ends)), rest


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("friday", "2026-12-25"),
        ("Wed", "2026-12-23"),
        ("monday", "2026-12-28"),
        ("next friday", "2027-01-01"),
        ("friday next week", "2027-01-01"),
        ("monday this week", "2026-12-21"),
        ("last wednesday", "2026-12-16"),
        ("firday", "2026-12-25"),
        ("tommorow", "2026-12-24"),
        ("the day after tomorrow", "2026-12-25"),
        ("in two weeks", "2027-01-06"),
        ("4 Jan", "2027-01-04"),
        ("Jan 4th, 2028", "2028-01-04"),
        ("Monday the 4th of January", "2027-01-04"),
        ("1 Dec", "2026-12-01"),
        ("the 4th", "2027-01-04"),
        ("“2027-01-11”", "2027-01-11"),
        ("24/12", "2026-12-24"),
        ("1/13/27", "2027-01-13"),
        ("3.4.2027", "2027-04-03"),
        ("24 Dec – 2 Jan", "2026-12-24 to 2027-01-02"),
        ("dec 24 - 2 jan", "2026-12-24 to 2027-01-02"),
        ("dec 24-jan 2", "2026-12-24 to 2027-01-02"),
        ("24/12-2/1", "2026-12-24 to 2027-01-02"),
        ("24-28 dec", "2026-12-24 to 2026-12-28"),
        ("Dec 24-28", "2026-12-24 to 2026-12-28"),
        ("28-2 jan", "2026-12-28 to 2027-01-02"),
        ("1 sep - 10 oct", "2027-09-01 to 2027-10-10"),
        ("2027-01-04 2027-01-17", "2027-01-04 to 2027-01-17"),
        ("from mon to thu", "2026-12-28 to 2026-12-31"),
        ("mon-wed next week", "2026-12-28 to 2026-12-30"),
        ("wed-fri next week", "2026-12-30 to 2027-01-01"),
        ("friday and saturday", "2026-12-25 to 2026-12-26"),
        ("until friday", "2026-12-23 to 2026-12-25"),
        ("monday for 3 days", "2026-12-28 to 2026-12-30"),
        ("for two weeks from 4 jan", "2027-01-04 to 2027-01-17"),
        ("for a week, starting on monday", "2026-12-28 to 2027-01-03"),
        ("for the last two weeks", "2026-12-07 to 2026-12-20"),
        ("the previous 3 weeks", "2026-11-30 to 2026-12-20"),
        ("the last 3 days", "2026-12-21 to 2026-12-23"),
        ("for 3 days", "2026-12-23 to 2026-12-25"),
        ("next week", "2026-12-28 to 2027-01-03"),
        ("the week of 6 jan", "2027-01-04 to 2027-01-10"),
        ("this weekend", "2026-12-26 to 2026-12-27"),
        ("last month", "2026-11-01 to 2026-11-30"),
        ("in February", "2027-02-01 to 2027-02-28"),
        ("friday 2-5pm", "2026-12-25 14:00 to 2026-12-25 17:00"),
        ("4 jan 2-5pm", "2027-01-04 14:00 to 2027-01-04 17:00"),
        ("4 jan 9-11", "2027-01-04 09:00 to 2027-01-04 11:00"),
        ("2-5 on friday", "2026-12-25 14:00 to 2026-12-25 17:00"),
        ("friday 10pm-2am", "2026-12-25 22:00 to 2026-12-26 02:00"),
        ("friday after 3pm", "2026-12-25 15:00 to 2026-12-25"),
        ("tomorrow morning", "2026-12-24 to 2026-12-24 12:00"),
        ("fri 2pm - mon 9am", "2026-12-25 14:00 to 2026-12-28 09:00"),
        ("at 3pm", "2026-12-23 15:00 to 2026-12-23"),
    ],
)
def test_a_day_or_period_is_read_whole(text, meant):
    assert spelled(text) == (meant, "")


@pytest.mark.parametrize(
    ("text", "meant", "rest"),
    [
        ("Ada on friday", "2026-12-25", "ada"),
        ("friday 2-5pm, dentist", "2026-12-25 14:00 to 2026-12-25 17:00", "dentist"),
        ("april friday", "2026-12-25", "april"),
        ("calculus 2 tomorrow", "2026-12-24", "calculus 2"),
        ("Frida", None, "frida"),
        ("jan", None, "jan"),
        ("may I", None, "may i"),
        ("mon@example.edu", None, "mon@example.edu"),
        ("good morning", None, "good morning"),
        ("", None, ""),
    ],
)
def test_the_other_words_are_given_back(text, meant, rest):
    assert spelled(text) == (meant, rest)


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("3/4", "could be 3 Apr or 4 Mar"),
        ("31 feb", "is not a date"),
        ("45 jan", "is not a date"),
        ("2027-13-01", "is not a date"),
        ("friday 4 jan", "is a Monday, and not a Friday"),
        ("monday and thursday", "one day or period at a time"),
        ("10 jan - 4 jan", "before it starts"),
        ("mon-fri 2-5pm", "on each day"),
        ("friday 9-11, 2-4", "one stretch of hours"),
        ("friday 25:00-26:00", "cannot read the hours"),
    ],
)
def test_what_is_unclear_is_never_guessed(text, error):
    with pytest.raises(UserError, match=error):
        read_period(text, TODAY)


def test_looking_back_means_the_days_gone_by():
    assert spelled("friday", looking_back=True)[0] == "2026-12-18"
    assert spelled("1 jun - 15 jun", looking_back=True)[0] == "2026-06-01 to 2026-06-15"


def test_a_week_starts_on_the_teams_first_day():
    assert spelled("next week", first_weekday=6)[0] == "2026-12-27 to 2027-01-02"
    assert spelled("the past two weeks", first_weekday=6)[0] == "2026-12-06 to 2026-12-19"


def test_a_period_of_whole_days_ends_at_the_next_midnight():
    zone = ZoneInfo("America/Toronto")
    edges = read_period("friday", TODAY).period.edges(zone)
    assert edges == (datetime(2026, 12, 25, tzinfo=zone), datetime(2026, 12, 26, tzinfo=zone))


WORDS = "mon friday 0 4 29 31 99 2027 feb jan may - to / : . pm next last week for days until at the th and noon since"


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.sampled_from(WORDS.split()), st.sampled_from([" ", " ", ""])), max_size=7))
def test_any_text_gives_a_period_that_runs_forwards_or_a_clear_error(words):
    try:
        period, _ = read_period("".join(word + gap for word, gap in words), TODAY)
    except UserError:
        return
    if period:
        start, end = period.edges(ZoneInfo("UTC"))
        assert start < end
