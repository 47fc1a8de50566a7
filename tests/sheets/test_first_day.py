from datetime import date, timedelta

import pytest

from tutor_scheduler.sheets.views.schedule import by_hour_view, by_tutor_view
from tutor_scheduler.solver.calendar import DAYS, WEEK, Span, spans

from ..workbooks import MONDAY, found_at, offered, read, rows, tabs

SUNDAY = date(2027, 1, 10)
HEADER = f"Tutor,{','.join(DAYS)},Week"


def from_sunday(day=SUNDAY, **others):
    return read(tabs({"Week starts on": "Sunday"}, **others), day)


@pytest.mark.parametrize("weekday", range(7))
@pytest.mark.parametrize("day", [MONDAY, date(2027, 3, 14), date(2027, 11, 7)])
def test_every_moment_has_the_same_demand_and_offers_whichever_day_weeks_start_on(weekday, day):
    nights = ",".join(f"{17 + n}:00-0{n + 1}:00" for n in range(7))
    content = {
        "Availability": rows(f"{HEADER}|Ada,{nights}"),
        "Demand": rows("Topic,Days,Hours,Target|Algebra,Fri-Mon,20:00-04:00,1|Algebra,Wednesday,23:00-02:00,2"),
    }
    week = read(tabs({"Week starts on": DAYS[weekday]}, **content), day).week
    calendar = week.calendar
    assert calendar.first_day.weekday() == weekday
    assert timedelta(0) <= day - calendar.first_day < WEEK

    def by_moment(week):
        moments = enumerate(week.calendar.time(slot).timestamp() for slot in range(week.size))
        return {at: (week.targets.get(("Algebra", n)), n in week.tutors[0].available) for n, at in moments}

    from_monday = [by_moment(read(tabs(**content), calendar.first_day + n * WEEK).week) for n in (0, 1)]
    assert by_moment(week).items() <= (from_monday[0] | from_monday[1]).items()


def test_a_dated_rows_last_night_runs_into_the_next_week_and_not_into_its_own_first_day():
    availability = rows(f"{HEADER}|Ada,09:00-12:00|Ada,,,,,,22:00-06:00,23:00-02:00,2027-01-13")
    this, following = (from_sunday(day, Availability=availability) for day in (SUNDAY, SUNDAY + WEEK))
    assert offered(this) == ["Sunday 23:00 to Monday 02:00", "Saturday 22:00–24:00"]
    assert offered(following) == ["Sunday 00:00–06:00", "Monday 09:00–12:00"]


def test_dates_in_headings_belong_to_the_week_that_holds_them():
    availability = rows("Tutor,2027-01-10,2027-01-16,2027-01-17|Ada,09:00-12:00,13:00-16:00,17:00-20:00")
    assert offered(from_sunday(Availability=availability)) == ["Sunday 09:00–12:00", "Saturday 13:00–16:00"]
    assert offered(from_sunday(SUNDAY + WEEK, Availability=availability)) == ["Sunday 17:00–20:00"]


def test_dated_demand_follows_the_first_day():
    demand = rows("Topic,Days,Hours,Target,Week|Algebra,Weekends,22:00-02:00,1,2027-01-11")
    weeks = [from_sunday(day, Demand=demand).week for day in (SUNDAY, SUNDAY + WEEK)]
    assert [spans(slot for _, slot in week.targets) for week in weeks] == [((22, 26), (166, 168)), ((0, 2),)]


def test_a_setting_for_one_week_follows_the_first_day_wherever_that_is_set():
    settings = rows("Setting,Value,Week|Weekly budget,50,2027-01-17|Week starts on,sun|Time zone,UTC")
    budgets = [read(tabs(Settings=settings), date(2027, 1, day)).week.budget for day in (16, 17, 23, 24)]
    assert budgets == [None, 5000, 5000, None]


@pytest.mark.parametrize("typed", ["Mon-Fri", "Sundy", "1"])
def test_the_first_day_must_be_one_day(typed):
    assert (
        "Type one day, such as Monday or Sunday."
        in found_at(read(tabs({"Week starts on": typed})), "Settings B6").message
    )


def test_the_views_start_on_the_first_day():
    week = from_sunday().week
    schedule = ((Span(22, 26), Span(160, 164)), (), ())
    by_tutor = by_tutor_view(week, schedule)
    header, ada = ([cell.value for cell in row] for row in by_tutor.rows[2:4])
    assert by_tutor.name == "2027-01-10 by tutor"
    assert (header[1], ada[1]) == ("Sun 10 Jan", "22:00–02:00\n(ends Mon)")
    assert (header[7], ada[7]) == ("Sat 16 Jan", "16:00–20:00")
    hours = [row[0].value for row in by_hour_view(week, schedule).rows[3:]]
    assert (hours[0], hours[-1]) == ("Sun 10 Jan 00:00", "Sat 16 Jan 23:00")
