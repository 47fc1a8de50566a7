"""Week starts on is changed while weeks from Monday are published. Today is Wednesday 6 January 2027."""

from collections import Counter
from datetime import date, timedelta

import pytest

from tutor_scheduler.bot.workflow.audit_shifts import edited_by_hand, review_record
from tutor_scheduler.solver.calendar import DAYS

from ...workbooks import ADA, BEN, DEMAND, MONDAY, PLAN, TUTORS, offered, read, rows, tabs
from ..team import UADA, UBEN, heard, offer

SUNDAY = date(2027, 1, 17)


def daily(**settings):
    """Someone is needed every morning. Ada is cheaper, but may only work four of them."""
    return tabs(
        {"Keep last week": "no", "Weekly budget": None, "Shift reminder": "2 days", **settings},
        Tutors=[TUTORS, ["Ada Ash", ADA, 10, 0, 16, "Algebra"], ["Ben Birch", BEN, 20, 0, 16, "Algebra"]],
        Availability=[["Tutor", *DAYS], *([email, *["09:00-13:00"] * 7] for email in (ADA, BEN))],
        Demand=[DEMAND, ["Algebra", "Every day", "09:00-13:00", 1, 1]],
        Staffing=rows("Days,Hours,Min tutors,Max tutors|Every day,all day,0,1"),
    )


def hours_by_day(service):
    hours = Counter()
    for _, start, end in service.shifts():
        hours[date.fromisoformat(start[:10])] += int(end[11:13]) - int(start[11:13])
    return hours


def every_morning(last):
    return {MONDAY + timedelta(n): 4 for n in range((last - MONDAY).days + 1)}


def published_weeks(service):
    return sorted(run["Week"] for run in service.records("Runs") if run["State"] == "published")


@pytest.fixture
def changed(make_service):
    """The week of Monday 11 January is published and told, and then weeks are set to start on Sunday."""
    service = make_service(daily()).start()
    service.command("generate")
    service.deliver()
    service.set("Week starts on", "Sunday")
    service.pass_time(minutes=1)
    return service


@pytest.mark.parametrize(("first_day", "last"), [("Sunday", date(2027, 1, 23)), ("Tuesday", date(2027, 1, 25))])
def test_the_weekly_run_neither_skips_nor_doubles_a_day(make_service, first_day, last):
    service = make_service(daily())
    clock = service.clock()
    clock.tick()
    service.pass_time(hours=21)
    clock.tick()
    given = service.shifts()
    service.pass_time(days=7)  # to the next run, which for a week from Tuesday is already too late to reach Monday
    service.set("Week starts on", first_day)
    for _ in range(3):
        clock.tick()
        service.pass_time(minutes=20)
    assert hours_by_day(service) == every_morning(last)
    assert set(given) <= set(service.shifts())
    assert {DAYS[date.fromisoformat(week).weekday()] for week in published_weeks(service)} == {first_day}
    assert len(service.posts()) == 2


def test_the_week_that_a_first_start_left_alone_is_still_left_under_another_first_day(make_service):
    service = make_service(daily())
    clock = service.clock()
    clock.tick()
    service.set("Week starts on", "Sunday")
    service.pass_time(minutes=20)
    clock.tick()
    assert service.shifts() == []
    service.pass_time(days=1)
    clock.tick()
    assert published_weeks(service) == ["2027-01-10"]


def test_following_the_advice_keeps_every_shift_and_tells_tutors_the_truth(changed):
    given = changed.shifts()
    changed.command("generate 2027-01-24")
    assert "First generate and publish the week of 2027-01-17" in changed.report().shown + changed.reply()
    assert (changed.shifts(), heard(changed, lambda: None)) == (given, {})

    told = heard(changed, lambda: changed.command("generate 2027-01-17"))
    assert set(given) <= set(changed.shifts())
    assert hours_by_day(changed) == every_morning(date(2027, 1, 23))
    assert max(Counter(who for who, start, _ in changed.shifts() if start >= str(SUNDAY)).values()) == 4
    assert published_weeks(changed) == ["2027-01-10", "2027-01-17"]
    views = {name[:10] for name in changed.views.titles if name.endswith("by tutor")}
    assert views == {"2027-01-10", "2027-01-17"}
    for user in (UADA, UBEN):
        assert "Your shifts for the week of 17 January" in told[user]
        assert "no shifts" not in told[user]

    changed.command("generate 2027-01-24")
    assert hours_by_day(changed) == every_morning(date(2027, 1, 30))
    for day in (10, 17, 24):
        reading = read(PLAN, date(2027, 1, day), changed.opener, changed.now)
        assert not reading.findings
        assert not reading.record.published.is_edited(reading.week.calendar)


def test_until_then_the_published_week_works_as_it_did(changed):
    reading = read(PLAN, date(2027, 1, 16), changed.opener, changed.now)
    assert reading.week.calendar.first_day == MONDAY
    [warning] = reading.findings
    assert "The week of 17 January 2027 keeps them, and plans its other days." in warning.message

    changed.pass_time(days=10)  # Saturday, with one shift to go
    [(owner, *_)] = [shift for shift in changed.shifts() if shift[1].startswith(str(SUNDAY))]
    user = UADA if owner == ADA else UBEN
    changed.book.put(
        "Tutors", [TUTORS, ["Ada Ash", ADA, 10, 0, 40, "Algebra"], ["Ben Birch", BEN, 20, 0, 40, "Algebra"]]
    )
    assert "Your next shift is Sun 17 Jan" in heard(changed, lambda: None)[user]
    changed.command("me", user)
    assert "Not published yet" in changed.reply(user)
    assert "You have no shifts" not in changed.reply(user)

    other = UBEN if user == UADA else UADA
    offer(changed, user)
    changed.deliver()
    told = heard(changed, lambda: changed.click(changed.last(other), "take", other))
    assert "Your shifts have changed in the week of 11 January" in told[user]
    assert "17 January" not in told[user] + told[other]


def test_a_row_for_the_bridging_week_does_not_count_for_the_week_that_it_overlaps(changed):
    changed.book.put("Availability", rows(f"Tutor,{','.join(DAYS)},Week|Ada,9-13|Ada,,14-18,,,,,,{SUNDAY}|Ben,9-13"))
    before, bridging = (read(PLAN, day, changed.opener, changed.now) for day in (MONDAY, SUNDAY))
    assert (offered(before), offered(bridging)) == (["Monday 09:00–13:00"], ["Tuesday 14:00–18:00"])


def test_a_week_cell_from_before_the_change_is_reported_until_it_is_retyped(changed):
    def findings(typed):
        changed.book.put("Staffing", rows(f"Days,Hours,Max tutors,Week|Sunday,all day,0,{typed}"))
        found = read(PLAN, SUNDAY, changed.opener, changed.now).findings
        return [finding.message for finding in found if str(finding.place) == "Staffing D2"]

    [message] = findings("2027-01-18")
    assert (
        "counts from 17 January 2027 to 23 January 2027. Check that it suits those days, and type 2027-01-17" in message
    )
    assert not findings("2027-01-17")


def test_a_week_that_is_missing_between_published_ones_must_come_first(make_service):
    service = make_service(daily()).start()
    service.command("generate 2027-01-18")
    service.set("Week starts on", "Sunday")
    [error] = read(PLAN, date(2027, 1, 24), service.opener, service.now).errors
    assert "First generate and publish the week of 2027-01-11" in error.message
    for week in ("2027-01-11", "2027-01-24"):
        service.command(f"generate {week}")
    assert hours_by_day(service) == every_morning(date(2027, 1, 30))
    assert published_weeks(service) == ["2027-01-10", "2027-01-17", "2027-01-24"]


def test_every_missing_week_is_named_at_once_with_the_other_way_out(make_service):
    service = make_service(daily()).start()
    service.command("generate 2027-02-01")
    service.set("Week starts on", "Sunday")
    for week in (date(2027, 2, 7), date(2027, 2, 14)):
        [error] = read(PLAN, week, service.opener, service.now).errors
        assert "the 3 weeks from 2027-01-11 to 2027-01-25 that have no schedule" in error.message
        assert "set Week starts on back to Monday" in error.message


def test_a_draft_from_before_the_change_is_refused(make_service):
    service = make_service(daily(Publish="after approval")).start()
    service.command("generate")
    service.set("Week starts on", "Sunday")
    service.click(service.report(), "publish")
    assert "Generate the week of 2027-01-10 instead." in service.report().shown + service.reply()
    service.command("generate 2027-01-10")
    service.click(service.report(), "publish")
    assert service.states() == ["discarded", "published"]


def nights(**others):
    settings = {"Time step": "30 minutes", "Shortest shift": 8, "Longest shift": 8, **others}
    return daily(**settings) | {
        "Tutors": [TUTORS, ["Ada Ash", ADA, 10, 0, 40, "Algebra"], ["Ben Birch", BEN, 20, 0, 40, "Algebra"]],
        "Availability": [["Tutor", *DAYS], *([email, *["22:30-06:30"] * 7] for email in (ADA, BEN))],
        "Demand": [DEMAND, ["Algebra", "Every day", "22:30-06:30", 1]],
    }


def test_a_night_shift_that_comes_to_span_two_weeks_stays_whole(make_service):
    service = make_service(nights()).start()
    service.command("generate")
    service.set("Week starts on", "Sunday")
    given = service.shifts()
    service.command("generate 2027-01-17")
    assert set(given) <= set(service.shifts())
    evenings = [*range(11, 17), *range(18, 23)]  # none is planned on a week's last
    every = [(f"2027-01-{day}T22:30", f"2027-01-{day + 1}T06:30") for day in evenings]
    assert sorted((start[:16], end[:16]) for _, start, end in service.shifts()) == every
    for day in (10, 17):
        review = review_record(read(PLAN, date(2027, 1, day), service.opener, service.now))
        assert not edited_by_hand(review.reading)
        assert review.breach_messages == review.reading.record.runs.published(date(2027, 1, day)).accepted


@pytest.mark.parametrize(("first_day", "bridging_week"), [("Sunday", SUNDAY), ("Tuesday", date(2027, 1, 12))])
def test_if_shifts_cross_weeks_a_change_of_first_day_misses_no_night_and_breaks_no_rule(
    make_service, first_day, bridging_week
):
    service = make_service(nights(**{"Shifts cross weeks": "yes"})).start()
    service.command("generate")
    service.set("Week starts on", first_day)
    given = service.shifts()
    service.command(f"generate {bridging_week}")
    assert set(given) <= set(service.shifts())
    every = [(f"2027-01-{day}T22:30", f"2027-01-{day + 1}T06:30") for day in range(11, bridging_week.day + 7)]
    assert sorted((start[:16], end[:16]) for _, start, end in service.shifts()) == every
    for week in (bridging_week - timedelta(7), bridging_week):
        review = review_record(read(PLAN, week, service.opener, service.now))
        assert (review.breaches, edited_by_hand(review.reading)) == ([], False)
