"""Crossing shifts together with a finer step, another first day and a change of the clocks, through the whole bot."""

from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple

import pytest
from icalendar import Calendar

from tutor_scheduler.bot.workflow.audit_shifts import edited_by_hand, review_record
from tutor_scheduler.solver.calendar import DAY, DAYS, WEEK

from ...solver.weeks import TORONTO
from ...workbooks import ADA, BEN, CAL, DEMAND, PLAN, TUTORS, read, tabs
from ..team import UADA, UBEN, UCAL, heard, offer


class Case(NamedTuple):
    step: int
    second_week: date  # the shift that is followed ends on its first day
    start: str
    end: str
    length: timedelta


CASES = {
    "clocks go forward in the tail": Case(30, date(2027, 3, 14), "22:30", "06:30", timedelta(hours=7)),
    "clocks go back in the tail": Case(15, date(2027, 11, 7), "22:45", "05:15", timedelta(hours=7.5)),
    "clocks go back before the shift": Case(30, date(2027, 11, 10), "23:30", "06:00", timedelta(hours=6.5)),
}


def one_night_a_week(case):
    """Ada, Ben and Cal can all work the week's last night, and Ada is the cheapest."""
    night, last_day = f"{case.start}-{case.end}", DAYS[(case.second_week - DAY).weekday()]
    settings = {
        "Time step": f"{case.step} minutes",
        "Week starts on": DAYS[case.second_week.weekday()],
        "Shifts cross weeks": "yes",
        "Shortest shift": 6,
        "Longest shift": 9,
        "Share hours evenly": "no",
        "Weekly budget": None,
    }
    first_day = str(case.second_week - WEEK)  # which everyone takes off, so that the night is their first shift
    people = {"Ada Ash": ADA, "Ben Birch": BEN, "Cal Cedar": CAL}
    return tabs(
        settings,
        Tutors=[TUTORS, *([*who, 20 + n, 0, 20, "Algebra"] for n, who in enumerate(people.items()))],
        Availability=[
            ["Tutor", *DAYS],
            *([who, *(night * (day == last_day) for day in DAYS)] for who in people.values()),
        ],
        Demand=[DEMAND, ["Algebra", last_day, night, 1]],
        Staffing=[["Days", "Hours", "Max tutors"], ["Every day", "all day", 1]],
        Time_off=[["Tutor", "From", "To"], *([who, first_day, first_day] for who in people.values())],
    )


def owner_of_the_night(service, case):
    """Checks that the night is one whole row and that both its weeks are in order, and gives its tutor."""
    [(who, start, end)] = [row for row in service.shifts() if row[1][:10] <= str(case.second_week) <= row[2][:10]]
    assert (start[11:16], end[11:16]) == (case.start, case.end)
    assert datetime.fromisoformat(end) - datetime.fromisoformat(start) == case.length
    for first_day in (case.second_week - WEEK, case.second_week):
        reading = read(PLAN, first_day, service.opener, service.now)
        review = review_record(reading)
        assert (review.breaches, edited_by_hand(reading)) == ([], False)
        assert reading.record.runs.published(first_day).cost == review.audit.cost
    return who


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_a_crossing_shift_stays_whole_through_a_series_cover_a_repair_and_a_pin(make_service, case):
    service, first_week, evening = make_service(one_night_a_week(case)), case.second_week - WEEK, case.second_week - DAY
    service.now = datetime.combine(first_week - 3 * DAY, datetime.min.time(), UTC)
    service.start()
    times = f"{evening:%a} {evening.day} {evening:%b}, {case.start}–{case.end}"

    told = heard(service, lambda: service.command(f"generate 2 weeks from {first_week}"))
    assert owner_of_the_night(service, case) == ADA
    assert told[UADA].count(times) == 1
    [file] = service.files(UADA).values()
    [event] = [
        each for each in Calendar.from_ical(file).walk("VEVENT") if each.start.astimezone(TORONTO).date() == evening
    ]
    assert event.end.astimezone(UTC) - event.start.astimezone(UTC) == case.length

    offer(service, UADA)
    service.deliver()
    told = heard(service, lambda: service.click(service.last(UBEN), "take", UBEN))
    assert owner_of_the_night(service, case) == BEN
    assert times in told[UBEN]

    service.book.put("Time off", [*service.book.rows("Time off"), [BEN, *[str(case.second_week)] * 2]])
    service.command(f"replan {first_week}")
    told = heard(service, lambda: service.click(service.report(), "replace"))
    assert owner_of_the_night(service, case) == CAL
    assert times in told[UBEN]
    assert times in told[UCAL]

    pin = [ADA, f"{evening} {case.start}", f"{case.second_week} {case.end}"]
    service.book.put("Pins", [["Tutor", "Start", "End"], pin])
    service.command(f"replan {first_week}")
    service.click(service.report(), "replace")
    assert owner_of_the_night(service, case) == ADA
