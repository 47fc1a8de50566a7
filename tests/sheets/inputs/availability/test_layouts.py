import json
from datetime import UTC, date, datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tutor_scheduler.solver.calendar import DAYS, spans

from ....workbooks import ADA, BEN, PLAN, TUTORS, VIEW, found_at, offered, opener_for, read, tabs
from ...every_tab import anything

PEOPLE = {ADA: "Ada Ash", BEN: "Ben Birch"}
HOURS = range(24)
EVERY = [(day, hour) for day in range(7) for hour in HOURS]


def twelve(hour, am, pm):
    return f"{(hour - 1) % 12 + 1}{am if hour % 24 < 12 else pm}"


SPELLINGS = [
    lambda a, b: f"{a:02}:00-{b:02}:00",
    lambda a, b: f"{a:02}:00 – {b - 1:02}:59" if b == 24 else f"{a:02}:00 – {b:02}:00",
    lambda a, b: f"{a}h-{b}h",
    lambda a, b: f"{a:02}00-{b:02}00",
    lambda a, b: f"{twelve(a, 'AM', 'PM')}-{twelve(b, 'AM', 'PM')}",
    lambda a, b: f"{twelve(a, ' a.m.', ' p.m.')} to {twelve(b, ' a.m.', ' p.m.')}",
    lambda a, b: f"{twelve(a, ':00A', ':00P')}- {twelve(b, ':00A', ':00P')}",
]
DAY_NAMES = [DAYS, [day[:3] for day in DAYS], [day.upper() for day in DAYS]]


def runs(hours, day):
    return spans(hour for on, hour in hours if on == day)


def slot_columns(offers, days, spell):
    header = ["Timestamp", "What is your email?", *(f"Room 12 {days[d]} {spell(h, h + 1)}" for d, h in EVERY)]
    return [header, *(["2027-01-01", who, *("x" * (at in hours) for at in EVERY)] for who, hours in offers.items())]


def two_row_header(offers, days, spell):
    header = [["Name", *(days[d] * (h == 0) for d, h in EVERY)], ["", *(spell(h, h + 1) for _, h in EVERY)]]
    return [*header, *([who, *(str(at in hours) for at in EVERY)] for who, hours in offers.items())]


def day_columns(offers, days, spell):
    rows = (
        [who, *(", ".join(spell(*run) for run in runs(hours, d)) for d in range(7))] for who, hours in offers.items()
    )
    return [["Tutor", *(f"When can you work on {day}? (e.g. 9am-5pm)" for day in days)], *rows]


def people_columns(offers, days, spell):
    rows = (
        [days[d] * (h == 0), spell(h, h + 1), *("yes" * ((d, h) in hours) for hours in offers.values())]
        for d, h in EVERY
    )
    return [["Day", "Time", *offers], *rows]


def hour_columns(offers, days, spell):
    rows = (
        [who, *(";".join(days[d] for d, on in sorted(hours) if on == h) for h in HOURS)]
        for who, hours in offers.items()
    )
    return [["Username", *(f"Monday to Sunday [{spell(h, h + 1)}]" for h in HOURS)], *rows]


def range_rows(offers, days, spell):
    rows = ([who, days[d], spell(*run)] for who, hours in offers.items() for d in range(7) for run in runs(hours, d))
    return [["Who", "Day of week", "Time"], *rows]


def slot_rows(offers, days, spell):
    rows = ([who, f"{days[d]}_{spell(h, h + 1)}", int((d, h) in own)] for who, own in offers.items() for d, h in EVERY)
    return [["nurse_id", "shift_id", "isAvailable"], *rows]


def moment_rows(offers, _, __):
    monday = datetime(2027, 1, 11, tzinfo=UTC)
    rows = (
        [who, *(f"{monday + timedelta(hours=hour):%Y-%m-%dT%H:%M:%S}" for hour in run)]
        for who, hours in offers.items()
        for run in spans(24 * d + h for d, h in hours)
    )
    return [["user", "starts_at", "ends_at"], *rows]


def timetable(offers, days, spell):
    rows = (
        [spell(h, h + 1), *(", ".join(who for who in offers if (d, h) in offers[who]) for d in range(7))] for h in HOURS
    )
    return [["", *days], *rows]


def doodle(offers, days, spell):
    top = [['Poll "Desk"'], ["", "January 2027"], ["", *(f"{days[d]} {11 + d}" if h == 0 else "" for d, h in EVERY)]]
    votes = ([who, *("OK" if at in hours else "" for at in EVERY)] for who, hours in offers.items())
    counts = ["Votes", *(sum(at in hours for hours in offers.values()) for at in EVERY)]
    return [*top, ["", *(spell(h, h + 1) for _, h in EVERY)], *votes, counts]


def when2meet(offers, days, spell):
    monday = datetime(1978, 11, 13, tzinfo=UTC)
    rows = (
        [int((monday + timedelta(d, hours=h, minutes=m)).timestamp()), *(int((d, h) in own) for own in offers.values())]
        for d, h in EVERY
        for m in (0, 30)
    )
    return [["Time", *offers], *rows]


def grid(who, hours, days, spell):
    return [[who, *days], *([spell(h, h + 1), *("x" if (d, h) in hours else "" for d in range(7))] for h in HOURS)]


def stacked_grids(offers, days, spell):
    return [row for who, hours in offers.items() for row in ([f"Name: {who}"], *grid("Time", hours, days, spell), [])]


def grids_side_by_side(offers, days, spell):
    first, second = (grid(who, hours, days, spell) for who, hours in offers.items())
    return [[*left, "", *right] for left, right in zip(first, second, strict=True)]


def person_and_hour_rows(offers, days, spell):
    rows = ([who, *row] for who, hours in offers.items() for row in grid("", hours, days, spell)[1:])
    return [["Name", "Time", *days], *rows]


def person_and_day_rows(offers, days, spell):
    rows = ([who, days[d], *(int((d, h) in own) for h in HOURS)] for who, own in offers.items() for d in range(7))
    return [["Name", "Day", *(spell(h, h + 1) for h in HOURS)], *rows]


def hours_above_days(offers, days, spell):
    slots = [(d, h) for h in HOURS for d in range(7)]
    header = [["Name", *(spell(h, h + 1) if d == 0 else "" for d, h in slots)], ["", *(days[d] for d, _ in slots)]]
    return [*header, *([who, *("x" if at in hours else "" for at in slots)] for who, hours in offers.items())]


def names_for_each_slot(offers, days, spell):
    rows = ([days[d], spell(h, h + 1), "; ".join(who for who in offers if (d, h) in offers[who])] for d, h in EVERY)
    return [["Day", "Time", "Who is free"], *rows]


def cell_for_each_range(offers, days, spell):
    rows = (
        [who, *(f"{days[d]} {spell(*run)}" for d in range(7) for run in runs(own, d))] for who, own in offers.items()
    )
    return [["Name", "Times"], *rows]


def start_and_end_columns(offers, days, _):
    def ends(hours, day):
        return [", ".join(f"{run[end]:02}:00" for run in runs(hours, day)) for end in (0, 1)]

    rows = ([who, *(cell for d in range(7) for cell in ends(hours, d))] for who, hours in offers.items())
    return [["Name", *(f"{day}_{end}" for day in days for end in ("start", "end"))], *rows]


def counted_poll(offers, days, _):
    rows = (
        [f"{days[d]} {h:02}:00", sum(free := [(d, h) in own for own in offers.values()]), *map(int, free)]
        for d, h in EVERY
    )
    return [["Time", "Can make it", *offers], *rows]


def event_columns(offers, days, spell):
    header = ["Name", *(f"Help desk\nJanuary {11 + d}\n{spell(h, h + 1)}\nLocation: Room 4" for d, h in EVERY)]
    return [header, *([who, *("yes" * (at in hours) for at in EVERY)] for who, hours in offers.items())]


def listed_by_a_script(offers, days, spell):
    by_day = {who: {days[d]: [spell(*run) for run in runs(own, d)] for d in range(7)} for who, own in offers.items()}
    return [["name", "availability"], *([who, json.dumps(hours)] for who, hours in by_day.items())]


def dates_in_a_cell(offers, days, spell):
    def answer(own):
        return "; ".join(f"{days[d]}, Jan {11 + d}, {spell(*run)}" for d in range(7) for run in runs(own, d))

    return [["Name", "Which shifts?"], *([who, answer(own)] for who, own in offers.items())]


def hours_before_days(offers, days, spell):
    def answer(own):
        return ", ".join(f"{spell(*run)} {days[d]}" for d in range(7) for run in runs(own, d))

    return [["Name", "When?"], *([who, answer(own)] for who, own in offers.items())]


def ticked_starts(offers, days, _):
    def starts(own, day):
        return ";".join(f"{h:02}:{m}" for d, h in sorted(own) if d == day for m in ("00", "15", "30", "45"))

    rows = ([who, *(starts(own, d) for d in range(7))] for who, own in offers.items())
    return [["Name", *(f"When can you work? [{day}]" for day in days)], *rows]


def glued_headings(offers, days, spell):
    header = ["Name", *(f"{days[d]} Availability.{spell(h, h + 1)}" for d, h in EVERY)]
    marks = {True: "Available", False: "Cannot Work"}
    return [header, *([who, *(marks[at in hours] for at in EVERY)] for who, hours in offers.items())]


def sign_up_sheet(offers, days, spell):
    rows = (
        [spell(h, h + 1) * (place == 0), *(free[place] if place < len(free) else "" for free in by_day)]
        for h in HOURS
        for by_day in [[[who for who in offers if (d, h) in offers[who]] for d in range(7)]]
        for place in range(2)
    )
    return [["", *days], *rows]


def dates_under_shifts(offers, days, spell):
    header = ["Name", *(f"{days[d]} {spell(h, h + 1)}" for d, h in EVERY)]
    cells = {
        who: [f"1/{4 + d}, 1/{11 + d}" if (d, h) in own else f"1/{18 + d}" for d, h in EVERY]
        for who, own in offers.items()
    }
    return [header, *([who, *dates] for who, dates in cells.items())]


def named_shifts(offers, days, _):
    def shifts(own, day):
        return ", ".join(f"{'AM' if a < 12 else 'PM'} ({a:02}00-{b:02}00)" for a, b in runs(own, day))

    return [["Name", *days], *([who, *(shifts(own, d) for d in range(7))] for who, own in offers.items())]


LAYOUTS = [slot_columns, two_row_header, day_columns, people_columns, hour_columns, range_rows, timetable]
LAYOUTS += [doodle, when2meet, stacked_grids, grids_side_by_side, person_and_hour_rows, person_and_day_rows]
LAYOUTS += [hours_above_days, names_for_each_slot, cell_for_each_range]
LAYOUTS += [slot_rows, moment_rows, start_and_end_columns, counted_poll, event_columns]
LAYOUTS += [listed_by_a_script, dates_in_a_cell, hours_before_days, ticked_starts]
LAYOUTS += [glued_headings, sign_up_sheet, named_shifts, dates_under_shifts]
blocks = st.builds(lambda start, n: frozenset(EVERY[start : start + n]), st.integers(0, 167), st.integers(1, 30))
weeks = st.lists(blocks, min_size=1, max_size=5).map(lambda found: frozenset().union(*found))


@pytest.mark.parametrize("layout", LAYOUTS)
@settings(max_examples=8)
@given(weeks, weeks, st.sampled_from(DAY_NAMES), st.sampled_from(SPELLINGS), st.booleans(), st.booleans())
def test_any_availability_in_any_layout_and_spelling_is_read_back(layout, ada, ben, days, spell, by_name, titled):
    offers = dict(zip(PEOPLE.values() if by_name else PEOPLE, (ada, ben), strict=True))
    reading = read(tabs(Availability=[["Week of Monday 11 January"], []] * titled + layout(offers, days, spell)))
    assert [{divmod(slot, 24) for slot in tutor.available} for tutor in reading.week.tutors[:2]] == [ada, ben]
    assert not [finding for finding in reading.findings if finding.ignored or finding.level == "error"]


@pytest.mark.parametrize("layout", LAYOUTS)
@settings(max_examples=6)
@given(st.integers(0, 3), st.integers(0, 3), anything)
def test_any_text_in_any_layout_never_crashes(layout, row, column, text):
    rows = layout({ADA: {(0, 1)}, BEN: {(1, 2)}}, DAYS, SPELLINGS[0])
    cells = rows[row % len(rows)]
    cells += [""] * (3 - len(cells))
    cells[column % 3] = text
    assert all(finding.message for finding in read(tabs(Availability=rows)).findings)


@settings(max_examples=10)
@given(weeks, weeks, st.sampled_from(DAY_NAMES), st.sampled_from(SPELLINGS))
def test_any_availability_in_a_tab_for_each_person_is_read_back(ada, ben, days, spell):
    reading = read(tabs(Availability=None, Ada_Ash=grid("", ada, days, spell), Ben_Birch=grid("", ben, days, spell)))
    assert [{divmod(slot, 24) for slot in tutor.available} for tutor in reading.week.tutors[:2]] == [ada, ben]
    assert (reading.errors, reading.unread) == ([], ())


@settings(max_examples=10)
@given(st.sets(st.integers(0, 6), min_size=1), st.sampled_from(DAY_NAMES))
def test_any_list_of_whole_days_is_read_back(chosen, days):
    reading = ada_offers(["Email", "Which days can you work?"], [ADA, ", ".join(days[d] for d in sorted(chosen))])
    assert reading.week.tutors[0].available == {24 * d + h for d in chosen for h in HOURS}
    assert "all 24 hours" in found_at(reading, "Availability B1").message


def ada_offers(*rows, **settings):
    return read(tabs({name.replace("_", " "): value for name, value in settings.items()}, Availability=list(rows)))


def test_ranges_are_joined_before_they_are_cut_to_whole_hours():
    reading = ada_offers(["Tutor", "Monday"], [ADA, "9:30am-11:30am, 11:30am-1:20pm, 2:15pm-3:10pm"])
    assert offered(reading) == ["Monday 10:00–13:00"]


def test_a_standing_sunday_night_also_gives_this_mondays_first_hours():
    assert offered(ada_offers(["Tutor", "Sunday"], [ADA, "22:00-02:00"])) == [
        "Monday 00:00–02:00",
        "Sunday 22:00–24:00",
    ]


def test_a_row_for_the_week_replaces_the_standing_row_and_may_change_the_hours():
    rows = (
        ["Tutor", "Tuesday", "Sunday", "Week", "Max hours"],
        [ADA, "9am-1pm", "", "2027-01-14", 4],
        [ADA, "", "10pm-2am"],
    )
    reading = ada_offers(*rows)
    assert (offered(reading), reading.week.tutors[0].max_hours) == (["Tuesday 09:00–13:00"], 4)


def test_start_and_end_may_be_in_columns_of_their_own():
    assert offered(ada_offers(["id", "DayofWeek", "Start_time", "End_time"], ["Ada Ash", "Monday", 915, 1415])) == [
        "Monday 10:00–14:00"
    ]
    assert offered(ada_offers(["Name", "Mon start", "Mon end"], ["Ash, Ada", "9am", "noon"])) == ["Monday 09:00–12:00"]


def test_headings_with_no_am_or_pm_run_on_through_the_afternoon():
    hours = [f"Mon {(h - 1) % 12 + 1}-{h % 12 + 1}" for h in range(11, 21)]
    assert offered(ada_offers(["Tutor", *hours], [ADA, *"x" * 10])) == ["Monday 11:00–21:00"]


def test_a_heading_with_one_time_lasts_until_the_next():
    rows = [["Monday 09:00:00 AM", 0], *([f"Monday {time} AM", 1] for time in ("09:30", "10:00", "10:30", "11:00"))]
    assert offered(ada_offers(["Time", "Ada Ash"], *rows)) == ["Monday 10:00–11:00"]


def test_dated_headings_count_for_their_own_week_alone():
    reading = ada_offers(["Tutor", "Mon 1/4", "Tue 1/12", "2027-01-13"], [ADA, "1pm-5pm", "9am-noon", "6pm-7pm"])
    assert offered(reading) == ["Tuesday 09:00–12:00", "Wednesday 18:00–19:00"]


SLOTS = ["Tutor", *(f"Monday {hour}am-{hour + 1}am" for hour in range(6, 11))]


@pytest.mark.parametrize(
    ("marks", "available", "preferred", "said"),
    [
        ([1, 2, 3, 4, 0], "06:00–10:00", "08:00–10:00", "Also counted as preferred: “3” and “4”"),
        (["If needed", "Available", "Preferred", "Unavailable", ""], "06:00–09:00", "08:00–09:00", "“if needed”"),
        (["maybe", "yes", "no", "", ""], "06:00–08:00", "07:00–08:00", "preferred: a tick"),
    ],
)
def test_graded_marks_are_available_and_the_better_ones_preferred(marks, available, preferred, said):
    reading = ada_offers(SLOTS, [ADA, *marks])
    assert (offered(reading), offered(reading, kind="preferred")) == ([f"Monday {available}"], [f"Monday {preferred}"])
    assert said in reading.availability.marks


@pytest.mark.parametrize("marks_mean", ["available", "unavailable"])
def test_a_mark_that_is_not_understood_is_reported_and_unavailable(marks_mean):
    reading = ada_offers(SLOTS, [ADA, "hmm"], Marks_mean=marks_mean)
    assert 6 not in reading.week.tutors[0].available
    assert "The mark is “hmm”" in found_at(reading, "Availability B2").message


def test_busy_ticks_leave_only_what_the_form_asked_about():
    rows = ["Email", "[9am to 10am]", "[10am to 11am]"], [ADA, "Monday", ""], [BEN, "", "Tuesday"]
    assert offered(ada_offers(*rows, Marks_mean="unavailable")) == ["Monday 10:00–11:00", "Tuesday 09:00–11:00"]


def test_a_form_that_asks_about_busy_times_is_not_read_backwards():
    reading = ada_offers(["Email", "When are you NOT available? [9am-10am]"], [ADA, "Monday"])
    assert "set Marks mean" in reading.errors[0].message
    assert not ada_offers(["Email", "Monday (leave blank if not available)"], [ADA, "9am-1pm"]).errors


FORM = ["Timestamp", "Email Address", "Your supervisor's name", "Name", "Monday"]


def test_the_newest_response_wins_whatever_the_order_and_older_typos_are_forgotten():
    new, old = ["1/13/2027 9:00:00", ADA.upper(), "", "", "1pm-4pm"], ["1/2/2027 23:00:00", ADA, "", "", "oops"]
    for rows in ([new, old], [old, new]):
        reading = ada_offers(FORM, *rows)
        assert offered(reading) == ["Monday 13:00–16:00"]
        assert not any(finding.ignored for finding in reading.findings)


def test_two_rows_with_no_timestamp_are_reported():
    reading = ada_offers(["Tutor", "Monday"], [ADA, "9am-noon"], [ADA, "1pm-4pm"])
    assert "not clear which is newest" in reading.findings[0].message


def test_one_person_filling_in_the_form_for_several_is_settled_by_name():
    rows = [
        [f"2027-01-0{n}", ADA, "Mia", name, f"{n}pm-9pm"] for n, name in enumerate(["Ada Ash", "Ben Birch", "Zed"], 1)
    ]
    reading = ada_offers(FORM, *rows)
    assert (offered(reading), offered(reading, 1)) == (["Monday 13:00–21:00"], ["Monday 14:00–21:00"])
    assert "counts for Ben Birch" in found_at(reading, "Availability B3").message
    assert "“Zed” is not in the Tutors tab" in found_at(reading, "Availability B4").message
    assert "Cal Cedar has given no availability" in found_at(reading, "Tutors A4").message


def test_a_mistyped_email_is_matched_by_name():
    assert offered(ada_offers(FORM, ["", "ada@exmaple.org", "", "ada ash", "1pm-4pm"])) == ["Monday 13:00–16:00"]


@pytest.mark.parametrize(
    ("zone", "monday", "typed", "meant"),
    [
        ("Europe/London", date(2027, 1, 11), "14:00-18:00", ["Monday 09:00–13:00"]),
        ("Europe/London", date(2027, 3, 15), "14:00-18:00", ["Monday 10:00–14:00"]),  # only Toronto has changed
        ("Asia/Kolkata", date(2027, 1, 11), "19:00-23:00", ["Monday 09:00–12:00"]),
        ("Asia/Tokyo", date(2027, 1, 11), "09:00-16:00", ["Monday 00:00–02:00", "Sunday 19:00–24:00"]),
    ],
)
def test_a_tutor_types_availability_in_their_own_time_zone(zone, monday, typed, meant):
    tutors = [[*TUTORS, "Time zone"], ["Ada", ADA, 20, 0, 9, "Algebra", zone]]
    assert offered(read(tabs(Tutors=tutors, Availability=[["Tutor", "Monday"], [ADA, typed]]), monday)) == meant


def test_availability_may_come_from_a_forms_tab():
    content = tabs(Availability=None, Form_Responses_1=[FORM, ["", ADA, "", "", "1pm-4pm"]])
    assert read(content).availability.tab == "Form Responses 1"
    content["Settings"].append(["Availability from", "form responses 1"])
    assert offered(read(content)) == ["Monday 13:00–16:00"]


def test_availability_may_come_from_another_spreadsheet_and_its_problems_link_there(google):
    other = google.add(
        VIEW, {"Notes": [["x"]], "Answers": [FORM, ["", ADA, "", "", "1pm-4pm"], ["", BEN, "", "", "?"]]}
    )
    link = f"https://docs.google.com/spreadsheets/d/{VIEW}/edit#gid={other.tab('Answers').id}"
    google.add(PLAN, tabs({"Availability from": link}))
    reading = read(PLAN, opener=opener_for(google))
    assert offered(reading) == ["Monday 13:00–16:00"]
    assert reading.findings[0].place.url == f"{link}&range=E3"

    other.access = "none"
    assert google.key["client_email"] in found_at(read(PLAN, opener=opener_for(google)), "Settings B6").message
