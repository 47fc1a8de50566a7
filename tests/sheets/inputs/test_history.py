"""Every history here is made up."""

import csv
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np
import pytest

import tutor_scheduler
from tutor_scheduler.sheets.cells.findings import Findings, Place
from tutor_scheduler.sheets.inputs.history.read import read_history
from tutor_scheduler.sheets.inputs.history.rows import Cutoffs
from tutor_scheduler.sheets.inputs.topics import MOST_TOPICS, Topics
from tutor_scheduler.solver.calendar import Calendar
from tutor_scheduler.solver.forecast.forecast import forecast

from ...workbooks import InMemory

TORONTO = ZoneInfo("America/Toronto")
START = datetime(2026, 11, 9, tzinfo=TORONTO)
HEADER = ["Start", "Topic", "Students"]


def read(rows, header=HEADER, zone=TORONTO, known=(), now=None):
    findings, topics = Findings(), Topics()
    for name in known:
        topics.named(name, Place("Tutors"))
    snapshot = InMemory({"History": [header, *rows]}).read(lambda _: True)
    return read_history(snapshot, zone, topics, findings, now and Cutoffs(now, now)), [
        str(found) for found in findings.found
    ]


def at(hour):
    return START + timedelta(hours=hour)


def hourly(hours=range(336), students=5, topic="Art"):
    return [[f"{at(hour):%Y-%m-%d %H:%M}", topic, students] for hour in hours]


def flat(history):
    return history.counts[0].ravel()


def missing(history):
    return np.flatnonzero(np.isnan(flat(history))).tolist()


@pytest.mark.parametrize("tabs", [{}, {"History": []}, {"History": [HEADER]}])
def test_no_history_is_no_problem(tabs):
    findings = Findings()
    assert read_history(InMemory(tabs).read(lambda _: True), TORONTO, Topics(), findings) is None
    assert not findings.found


@pytest.mark.parametrize(
    ("header", "spell"),
    [
        (["Timestamp"], lambda t: [t.isoformat()]),
        (["Start"], lambda t: [f"{t.astimezone(UTC):%Y-%m-%d %H:%M:%S}.000 UTC"]),
        (["Start"], lambda t: [f"{t:%m/%d/%Y %I:%M %p}"]),
        (["Start"], lambda t: [f"{t:%d %b %Y, %H:%M %Z}"]),
        (["Start"], lambda t: [f"{t:%a %b %d %Y %H:%M:%S GMT%z} (Eastern Standard Time)"]),
        (["Start"], lambda t: [f"{t:%Y-%m-%d %H:%M}".removesuffix(" 00:00")]),
        (["Date", "Hour"], lambda t: [f"{t:%d/%m/%Y}", t.hour]),
        (["Date", "Start time"], lambda t: [f"{t:%Y-%m-%d} 00:00", f"{t:%I%p}"]),
        (["Start", "Time"], lambda t: [f"{t:%Y-%m-%d}", f"{t:%H}:00-{t.hour + 1}:00"]),
        (["Day", "Start"], lambda t: [f"{t:%A}", f"{t:%Y-%m-%d %H:%M}"]),
    ],
)
def test_any_spelling_and_order_gives_the_same_history(header, spell):
    rows = [[*spell(at(hour)), " ART ", hour % 7] for hour in reversed(range(168))]
    history, messages = read(rows, [*header, "Subject", "Count"], known=["Art"])
    assert (history.first_day, history.topics, messages) == (date(2026, 11, 9), ("Art",), [])
    assert flat(history).tolist() == [hour % 7 for hour in range(168)]


def test_students_and_quarter_hours_add_up_to_hours():
    quarters = hourly([n / 4 for n in range(96)], students=2)
    students = [row[:2] for row in quarters for _ in range(2)]
    assert read(quarters) == read(students, HEADER[:2]) == read(students) == read(hourly(range(24), students=8))


def test_a_quiet_hour_or_a_closed_day_with_no_rows_is_zero_and_a_lost_day_or_week_is_missing():
    lost = [*range(10), *range(216, 240), *range(336, 504), *range(750, 840)]
    hours = [hour for hour in range(840) if hour not in lost and hour % 168 < 144 and hour != 50]
    history, _ = read(hourly(hours))
    assert missing(history) == sorted([*lost, *range(312, 336)])  # the Sunday beside the lost week goes with it
    assert flat(history)[50] == flat(history)[150] == 0


def test_an_empty_day_of_a_sparse_service_is_zero():
    history, _ = read(hourly([0, 30, 150, 200, 300, 335], students=1))
    assert (missing(history), history.students) == ([], 6)


def test_an_export_that_writes_its_zeros_means_nothing_by_a_lack_of_rows():
    history, _ = read(hourly(range(100), students=0) + hourly(range(102, 336), students=1))
    assert missing(history) == [100, 101]


@pytest.mark.parametrize(("text", "said"), [("", ""), ("n/a", ""), ("-3", "0 or more"), ("900", "far beyond")])
def test_a_count_that_is_blank_or_bad_is_missing(text, said):
    rows = hourly()
    rows[7][2] = text
    history, messages = read(rows)
    assert missing(history) == [7]
    assert [message.startswith("History C9") and said in message for message in messages] == [True] * bool(said)


def by_day(hours, otherwise=None):
    """Three weeks of five students in these hours of each day."""
    rows = hourly(range(504))
    return [
        [*row[:2], 5 if n % 24 in hours else otherwise]
        for n, row in enumerate(rows)
        if n % 24 in hours or otherwise is not None
    ]


@pytest.mark.parametrize("blank", ["", "-"])
def test_a_table_that_leaves_its_zeros_empty_means_zero_by_them(blank):
    history, [message] = read(by_day(range(9, 15), blank))
    assert history == read(by_day(range(9, 15)))[0]
    assert message.startswith("History C2: This and 377 other rows")


def test_hours_that_are_empty_in_every_week_are_closed_and_not_missing():
    rows = by_day(range(9, 15), "n/a")
    rows[10][2] = 0
    assert flat(read(rows)[0])[168:192].tolist() == [0] * 9 + [5] * 6 + [0] * 9


def test_zeros_typed_in_for_a_closure_do_not_make_other_weeks_nights_missing():
    rows = by_day(range(9, 15))
    history, _ = read([*rows[:42], *hourly(range(168, 336), students=0), *rows[84:]])
    assert missing(history) == [*range(9), *range(495, 504)]  # only before the first row and after the last


def test_a_repeated_count_is_used_once_unless_another_column_tells_them_apart():
    history, [message] = read([*hourly(), *hourly([3], students=9)])
    assert flat(history)[3] == 9
    assert message.startswith("History A5: Row 338 has the same time and topic")
    rows = [[*row, school] for row in hourly() for school in ("North", "South")]
    assert read(rows, [*HEADER, "School"]) == read(hourly(students=10))


def test_only_students_who_match_to_the_second_are_repeats():
    rows = [["2026-11-09 10:15", "Art"]] * 2 + [["2026-11-09 10:15:42", "Art"]] * 2
    history, messages = read(rows, HEADER[:2])
    assert (history.students, len(messages)) == (3, 1)


@pytest.mark.parametrize("time", ["", " 00:00", "T00:00:00Z"])
def test_daily_totals_are_refused(time):
    history, [message] = read([[f"2026-11-{day}{time}", "Art", 90] for day in range(10, 30)])
    assert history is None
    assert message.startswith("History A2: These rows have no time of day")


def test_blank_rows_totals_and_a_repeated_header_are_passed_over():
    assert read([*hourly(range(9)), [], HEADER, *hourly(range(9, 336)), ["Total", "", 1680]]) == read(hourly())


def test_a_days_total_among_its_hours_is_left_out():
    history, [message] = read([*hourly(), ["2026-11-10", "Art", 120]])
    assert history == read(hourly())[0]
    assert "no time of day" in message


@pytest.mark.parametrize(("year", "said"), [(2016, "Check its year"), (2062, "future"), (1026, "Type a date")])
def test_a_mistyped_year_is_left_out(year, said):
    history, [message] = read([*hourly(), [f"{year}-11-12 10:00", "Art", 5]], now=at(400))
    assert history == read(hourly())[0]
    assert message.startswith("History A338")
    assert said in message


def test_thousands_of_bad_rows_give_a_few_messages():
    history, messages = read(hourly() + [["soon", "Art", 1, "spilt"]] * 2000)
    assert history.students == 5 * 336
    assert len(messages) == 8
    assert "1,997 more" in messages[-1]


def test_a_missing_column_is_located():
    assert read([["Art", 3]], HEADER[1:]) == (
        None,
        ["History A1: There is no Start column. The header row needs Start."],
    )


def test_counts_under_an_unknown_heading_are_noticed():
    _, [message] = read(hourly(), ["Start", "Topic", "N"])
    assert "name that column Students" in message


def test_unknown_topics_are_reported_and_only_the_busiest_are_kept():
    rows = hourly(topic="Algebr") + [row for n in range(600) for row in hourly([1], topic=f"Question {n}")]
    history, messages = read(rows, known=["Algebra", *map(str, range(MOST_TOPICS - 3))])
    assert history.topics == ("Algebr", "Question 0")
    assert "Did you mean “Algebra”?" in messages[0]
    assert len(messages) == 6


@pytest.mark.parametrize(("monday", "gaps"), [(date(2027, 3, 8), [146]), (date(2026, 10, 26), [])])
@pytest.mark.parametrize("form", ["%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M%z"])
def test_clock_changes_leave_the_hours_on_the_wall_clock(monday, gaps, form):
    calendar = Calendar(monday, TORONTO)
    times = map(calendar.time, range(calendar.size))
    history, messages = read([[f"{time:{form}}", "Art", time.hour + 1] for time in times])
    assert (missing(history), messages) == (gaps, [])
    assert all(flat(history)[hour] == hour % 24 + 1 for hour in range(168) if hour not in gaps)


def test_hours_that_begin_at_half_past_are_shared():
    rows = [["2026-11-09T04:00Z", "Art", 4], ["2026-11-09T05:00Z", "Art", 8]]
    history, _ = read(rows, zone=ZoneInfo("Asia/Kolkata"))
    assert flat(history)[9:12].tolist() == [2, 6, 4]


@pytest.mark.parametrize(
    ("minutes", "mean", "said"),
    [
        (lambda students: 28 if students == 1 else "0:32", 31, ""),
        (lambda students: f"{25 * students} min", 25, "each row's total"),
        (lambda _: 1500, None, "Check its unit"),
        (lambda _: "", None, ""),
    ],
)
def test_minutes_is_a_rows_mean_unless_it_rises_with_the_students(minutes, mean, said):
    rows = [[start, topic, n, minutes(n)] for (start, topic, _), n in zip(hourly(range(20)), [1, 3] * 10, strict=True)]
    history, messages = read(rows, [*HEADER, "Minutes"])
    assert history.minutes == mean
    assert [said in message for message in messages] == [True] * bool(said)


def test_the_sample_reads_cleanly_and_serves_for_years():
    with (Path(tutor_scheduler.__file__).parent / "sample/History.csv").open() as file:
        header, *rows = csv.reader(file)
    history, messages = read(rows, header)
    assert messages == []
    assert 0.9 < forecast(history, Calendar(date(2031, 1, 6), TORONTO)).total / (history.students / 6) < 1.3


def students(*extra):
    """Three an hour for two weeks, to the minute."""
    return [[f"{at(n / 3):%Y-%m-%d %H:%M}", "Art", *(f"{cell}{n}" for cell in extra)] for n in range(1008)]


def test_students_who_were_pasted_twice_count_once():
    history, [message] = read(students() + students()[-300:], HEADER[:2])
    assert (history.students, "300 rows from here on" in message) == (1008, True)
    assert read(sorted(students("s") * 2), [*HEADER[:2], "Session ID"])[0].students == 1008


def test_students_who_share_a_second_by_chance_all_count():
    seconds = np.sort(np.random.default_rng(0).integers(0, 14 * 86_400, 20_000))
    rows = [[f"{START + timedelta(seconds=int(n)):%Y-%m-%d %H:%M:%S}", "Art"] for n in seconds]
    history, messages = read(rows, HEADER[:2])
    assert (len(set(seconds)) < 20_000, history.students, messages) == (True, 20_000, [])


@pytest.mark.parametrize(("header", "extra"), [(["Start (UTC)", *HEADER[1:]], []), ([*HEADER, "Time zone"], ["UTC"])])
def test_a_zone_in_a_header_or_a_column_is_used(header, extra):
    rows = [[f"{at(hour).astimezone(UTC):%Y-%m-%d %H:%M}", "Art", 1 + hour % 24, *extra] for hour in range(336)]
    history, messages = read(rows, header)
    assert (flat(history)[:24].tolist(), messages) == ([*range(1, 25)], [])


def test_subtotals_are_left_out():
    assert read(hourly() + hourly(topic="Total")) == read(hourly())


@pytest.mark.parametrize(
    ("rows", "header", "said"),
    [
        (hourly(range(0, 336, 2)), HEADER, "2 hours apart"),
        (hourly(), ["Start (PST)", *HEADER[1:]], "time zone was ignored"),
        ([[*row, row[0]] for row in hourly()], ["Created at", *HEADER[1:], "Start time"], "not at “Start time”"),
        ([[f"{start}:07", topic, 40] for start, topic in students()], HEADER, "how many came together"),
        ([[*row, 1.2] for row in hourly()], [*HEADER, "Duration"], "Check its unit"),
    ],
)
def test_a_reading_that_could_be_far_wrong_is_said(rows, header, said):
    [message] = read(rows, header)[1]
    assert said in message


@pytest.mark.parametrize("zeros", [False, True])
def test_a_day_that_has_been_closed_for_weeks_is_no_longer_forecast(zeros):
    shut = [hour for hour in range(8 * 168, 12 * 168) if 120 <= hour % 168 < 144]
    rows = hourly(sorted({*range(12 * 168)} - {*shut})) + hourly(shut, students=0) * zeros
    found = forecast(read(rows)[0], Calendar(date(2027, 2, 8), TORONTO))
    assert found.total == pytest.approx(6 * 24 * 5, rel=0.03)
    assert found.students.get(("Art", 130), 0) < 0.1


def test_students_who_moved_to_other_hours_are_not_also_taken_as_missing():
    rows = by_day(range(9, 15))[:-6] + hourly(range(496, 502))
    assert not {*missing(read(rows)[0])} & {*range(489, 495)}


@pytest.mark.parametrize(
    ("header", "spell"),
    [
        (["date", "entry_time"], lambda t: [f"{t:%y%m%d}", f"{t:%H:%M:%S}"]),
        (["Call date", "Call time"], lambda t: [f"{t:%d%m%y}", t.hour * 100]),
        (["created_date"], lambda t: [f"{t:%Y%m%d%H%M%S}"]),
        (["Opened at"], lambda t: [int(t.timestamp())]),
        (["Timestamp"], lambda t: [int(t.timestamp()) * 1000]),
        (["Start"], lambda t: [f"{(t.date() - date(1899, 12, 30)).days + t.hour / 24:.12g}"]),
        (["Start"], lambda t: [f"{t.day} de noviembre de 2026 {t:%H:%M}"]),
    ],
)
def test_an_exports_own_headings_and_dates_give_the_same_history(header, spell):
    rows = [[*spell(at(hour)), "Art", 5] for hour in range(336)]
    assert read(rows, [*header, "issue_category", "n_visits"], known=["Art"]) == read(hourly())


def test_a_history_needs_no_topics_and_its_start_may_have_any_name():
    history, [message] = read([[start, start, 5] for start, _, _ in hourly()], ["Closed", "ds", "Calls"])
    assert (len(history.topics), history.students) == (1, 5 * 336)
    assert "arrive at “ds”" in message


def test_each_topic_may_have_a_column():
    rows = [[start, 5, 2, 7] for start, _, _ in hourly()]
    assert read(rows, ["Start", "Art", "Law", "Total"], known=["Art", "Law"]) == read(
        hourly() + hourly(range(336), 2, "Law")
    )


@pytest.mark.parametrize(
    ("heading", "typed", "warnings"),
    [("Duration", "12:30", 1), ("Duration (mm:ss)", "12:30", 0), ("Duration", "0:12:30", 0), ("talk_seconds", 750, 0)],
)
def test_a_length_is_read_in_its_own_unit(heading, typed, warnings):
    history, messages = read([[*row, typed] for row in students()], [*HEADER[:2], heading])
    assert (history.minutes, len(messages)) == (pytest.approx(12.5), warnings)


@pytest.mark.parametrize("last_days", [2, 3, 5, 7])
def test_two_quiet_last_days_do_not_cut_the_forecast_without_a_word(last_days):
    end = 12 * 168 + 24 * last_days
    rows = hourly(range(end - 48), students=5) + hourly(range(end - 48, end), students=3)
    found = forecast(read(rows)[0], Calendar(date(2027, 2, 15), TORONTO))
    assert found.total > 0.9 * 5 * 168 or any("was quiet" in note for note in found.notes)
