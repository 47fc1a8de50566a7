"""Only Ada is available for her shifts. The others offer Wednesday evening."""

from datetime import timedelta

import pytest

from tutor_scheduler.bot.features.cover import actions, offers
from tutor_scheduler.bot.features.cover.reaching import reaching
from tutor_scheduler.solver.calendar import DAYS

from ....workbooks import ADA, BEN, CAL, TUTORS
from ...service import MIA
from ...team import DEE, MONDAY_SHIFT, UADA, UBEN, UCAL, UDEE, heard, offer, owners, published, team

EVENING = ["", "", "18:00-21:00"]
NIGHT_SHIFT = (ADA, "2027-01-11T01:00:00-05:00", "2027-01-11T05:00:00-05:00")


def unavailable(others=(BEN, CAL, DEE), **tabs):
    availability = [["Tutor", *DAYS], [ADA, *["00:00-16:00"] * 7], *([email, *EVENING] for email in others)]
    return team(Availability=availability, **tabs)


def asked_for_each_shift(service, reachable=None):
    bot = service.context()
    weeks = bot.published_weeks()
    reachable = reachable or reaching(bot, weeks)
    return [set(offers.offer(bot.batches, weeks, shift, reachable).cover.asked) for shift in weeks.shifts.all]


def test_those_who_are_free_are_asked_as_a_favour_and_no_later_plan_takes_the_shift_back(make_service):
    content = unavailable(**{"Time off": [["Tutor", "From", "To"], [BEN, "2027-01-11"]]})
    content["Tutors"][2][4] = 3  # Cal's Max hours
    service = published(make_service, content, [MONDAY_SHIFT]).start()
    news = heard(service, lambda: offer(service))
    assert "I am asking 1 tutor as a favour" in service.slack.modal(UADA).shown
    assert list(news) == [UDEE]
    assert "It is outside your availability" in news[UDEE]

    ask = service.last(UDEE)
    service.book.put("Time off", [["Tutor", "From", "To"], [DEE, "2027-01-11"]])
    service.click(ask, "take", UDEE)
    assert owners(service) == [ADA]
    service.book.put("Time off", [["Tutor", "From", "To"]])
    assert set(heard(service, lambda: service.click(ask, "take", UDEE))) == {UADA, UDEE}
    assert owners(service) == [DEE]
    service.command("replan")
    assert "Nothing to repair" in service.report().shown


@pytest.mark.parametrize(
    "row",
    [[BEN, "2027-01-11", "2027-01-11", "pending"], [BEN, "2027-01-06", "2027-01-06", "approved"]],
    ids=["asked for that day", "off today"],
)
def test_nobody_is_asked_who_wants_that_day_off_is_off_today_or_offered_no_hours_that_week(make_service, row):
    content = unavailable((BEN, DEE), **{"Time off": [["Tutor", "From", "To", "Status"], row]})
    assert asked_for_each_shift(published(make_service, content, [MONDAY_SHIFT], told=False)) == [{DEE}]


def test_a_night_shift_is_offered_only_to_those_for_whom_it_is_day_or_who_work_such_hours(make_service):
    content = unavailable()
    content["Tutors"][2].append("Europe/Berlin")  # for Cal it starts at 07:00
    content["Tutors"][3].append("Europe/Athens")  # and for Ben at 08:00
    content["Availability"][4] = [DEE, "", "00:00-06:00"]
    assert asked_for_each_shift(published(make_service, content, [NIGHT_SHIFT], told=False)) == [{BEN, DEE}]


def test_the_favour_waits_for_their_morning(make_service):
    service = published(make_service, unavailable(), [MONDAY_SHIFT]).start()
    service.pass_time(hours=11)  # 23:00
    assert list(heard(service, lambda: offer(service))) == [MIA]
    assert set(heard(service, lambda: service.pass_time(hours=9))) >= {UBEN, UCAL, UDEE}


def test_a_large_team_is_not_pestered(make_service):
    others = [f"t{n}@example.org" for n in range(8)]
    content = unavailable(others)
    content["Tutors"] = [TUTORS, *([email[:3], email, 20, 0, 20, "Algebra"] for email in (ADA, *others))]
    shifts = [(ADA, *(edge.replace("-11T", f"-{day}T") for edge in MONDAY_SHIFT[1:])) for day in range(11, 15)]
    service = published(make_service, content, shifts, told=False)
    bot = service.context()

    def everyone(_):
        return bot.published_weeks().zone

    assert [*map(len, asked_for_each_shift(service, everyone))] == [3, 3, 3, 3]
    for _ in range(3):
        service.now += timedelta(minutes=31)
        actions.move_on(bot.batches, bot.fresh_published_weeks(), everyone)
    asked = [cover.asked for cover in bot.fresh_published_weeks().covers.all]
    assert max(map(len, asked)) == 6
    assert [sum(email in each for each in asked) for email in others] == [2] * 8


def test_while_someone_available_could_take_it_the_others_are_left_alone_until_its_last_day(make_service):
    service = published(make_service, team({"Availability reminder": "off"})).start()
    offer(service)
    assert UDEE not in heard(service, lambda: service.pass_time(days=3))
    assert "outside your availability" in heard(service, lambda: service.pass_time(days=1))[UDEE]
