"""`hours` through the Bolt app and gspread."""

import json
import re

import pytest

from tutor_scheduler.bot.features.hours.messages import PICK_DATES
from tutor_scheduler.bot.workflow.archiving import archive_old_shifts

from ....workbooks import ADA, BEN, MANAGER, SHIFTS
from ...service import ADMIN, MIA
from ...team import UADA, UBEN, published, team

DECEMBER = [
    [*SHIFTS, "Other columns"],
    [ADA, "2026-12-15 22:00", "2026-12-16 01:30"],
    [BEN, "2026-12-20 09:00", "2026-12-20 16:00"],
]


@pytest.fixture
def bot(make_service):
    content = team(Archive=DECEMBER)
    content["Tutors"][1][2] = 21.37
    return published(make_service, content, told=False).start(http=True)


def payroll(service, user=MIA):
    [*_, content] = (file for name, file in service.files(user).items() if name.endswith(".csv"))
    return content.decode("utf-8-sig")


def test_a_manager_gets_this_month_with_its_files_and_can_pick_other_periods(bot):
    bot.command("hours")
    assert "Hours for 1 to 31 January 2027" in bot.report().shown
    assert "8 hours for 2 tutors. Pay: 165.48." in bot.report().shown
    assert "Nothing is published for 1 to 10 January 2027 and 18 to 31 January 2027" in bot.report().shown
    assert "direct message" in bot.reply()
    assert f"Ada Ash,{ADA},2027-01-01,2027-01-31,4,21.37,85.48," in payroll(bot)
    assert not bot.posts()

    bot.click(bot.report(), "hours last month")
    assert "Ada Ash: 3.5 hours × 21.37 = 74.80" in bot.report().shown
    bot.click(bot.report(), PICK_DATES)
    days = {"First_day": "2026-12-16", "Last_day": "2026-12-01"}
    assert "before it starts" in bot.submit(MIA, **days)["Last day"]
    assert not bot.submit(MIA, **days | {"Last_day": "2026-12-31"})
    assert f"Ada Ash,{ADA},2026-12-16,2026-12-31,1.5,21.37,32.06," in payroll(bot)
    bot.command("hours 1 Dec - 15 Dec")
    assert "Hours for 1 to 15 December 2026\n2 hours for 1 tutor. Pay: 42.74." in bot.report().shown


def test_a_tutor_sees_only_their_own_hours_and_no_pay_whatever_they_type_or_press(bot):
    bot.command("hours last month", UADA)
    assert "*3.5 hours* in 1 shift" in bot.reply(UADA)
    bot.command("hours 1 Dec - 15 Dec", UADA)
    assert "Tue 15 Dec, 22:00–24:00 · 2 hours in this period" in bot.reply(UADA)
    bot.command("hours ben", UADA)
    assert "only your own" in bot.reply(UADA)
    bot.command("hours everyone", UADA)
    assert "*4 hours* in 1 shift, all still to come" in bot.reply(UADA)
    bot.command("hours")
    bot.click(bot.report(), "hours last month", UADA)  # a manager's button
    bot.click(bot.report(), PICK_DATES, UADA)
    assert not bot.submit(UADA, First_day="2026-12-01", Last_day="2027-01-31")
    assert "*7.5 hours* in 2 shifts, with 4 hours still to come" in bot.last(UADA).shown
    seen = json.dumps([each.blocks for each in (*bot.slack.ephemerals(UADA), *bot.posts(UADA))])
    assert not re.search(r"(?i)21\.37|74\.8|85\.48|pay|rate|birch|20 Dec", seen)
    assert not bot.files(UADA)
    bot.command("hours", ADMIN)
    assert "cannot find you" in bot.reply(ADMIN)


def test_a_manager_who_tutors_can_ask_for_their_own_and_one_who_no_longer_manages_gets_no_pay(bot):
    bot.set("Managers", f"{MANAGER}, {BEN}")
    bot.command("hours mine last month", UBEN)
    assert "*7 hours* in 1 shift" in bot.reply(UBEN)
    bot.command("hours", UBEN)
    report = bot.last(UBEN)
    bot.set("Managers", MANAGER)
    bot.click(report, "hours last month", UBEN)
    assert (bot.last(UBEN), "Your hours" in bot.slack.ephemerals(UBEN)[-1].shown) == (report, True)


def test_a_period_that_is_not_understood_gets_buttons_and_no_figures(bot):
    for text, said in {"3/4": "3/4", "last fortnite": "cannot read", "friday 2-5pm": "whole days"}.items():
        bot.command(f"hours {text}")
        assert said in bot.slack.ephemerals(MIA)[-1].shown
    assert not bot.files(MIA)
    bot.click(bot.slack.ephemerals(MIA)[-1], "hours last week")
    assert "Hours for 28 December 2026 to 3 January 2027" in bot.report().shown


def test_a_lost_week_counts_from_its_last_version_and_without_one_everybody_is_warned(bot):
    bot.book.put("Shifts", [SHIFTS])
    bot.command("hours")
    assert "8 hours for 2 tutors" in bot.report().shown
    assert "Its last version is counted meanwhile" in bot.report().shown
    bot.book.put("Versions", bot.book.rows("Versions")[:1])
    bot.command("hours")
    assert "Mend it before you pay" in bot.report().shown
    bot.book.put("Archive", [*DECEMBER, [ADA, "soon", ""]])
    bot.command("hours", UADA)
    assert "cannot find the shifts of the week of 11 January 2027" in bot.reply(UADA)
    assert "cannot read one of your shifts" in bot.reply(UADA)


def test_asked_in_a_direct_message_the_answer_comes_once(bot):
    assert "*3.5 hours* in 1 shift" in bot.write("How many hours did I work last month?", UADA).shown
    assert "Hours for 1 to 31 December 2026" in bot.write("payroll for December").shown
    assert [len(bot.posts(user)) for user in (UADA, MIA)] == [1, 1]


def test_a_crowd_on_payday_shares_one_read_of_archive(bot):
    bot.pass_time = lambda **_: None
    bot.command("hours", UADA)
    before = len(bot.google.requests)
    bot.command("hours last month", UBEN)
    assert ("*7 hours*" in bot.reply(UBEN), len(bot.google.requests)) == (True, before)


def test_archiving_keeps_the_name_by_which_hours_follow_a_later_change_of_email(bot):
    bot.book.edit("Archive", "E3", "my own note")  # in an Archive from before it kept names
    services = bot.context().services
    bot.pass_time(weeks=4)
    archive_old_shifts(services)
    assert not bot.records("Shifts")
    assert [row.get("Tutor's name", "") for row in bot.records("Archive")] == ["", "", "Ada Ash", "Ben Birch"]
    bot.book.put("Versions", bot.book.rows("Versions")[:1])  # as the next publication leaves it
    bot.book.edit("Tutors", "B2", "ada.ash@example.org")
    bot.command("hours last month")
    assert f"Ada Ash,ada.ash@example.org,2027-01-01,2027-01-31,4,21.37,85.48,Includes shifts of {ADA}" in payroll(bot)


def test_a_manager_can_name_one_tutor_and_the_buttons_keep_to_them_for_her_alone(bot):
    answer = bot.write("how many hours does Ada have")
    assert "Ada Ash's hours for 1 to 31 January 2027" in answer.shown
    assert ("Pay: 85.48." in answer.shown, "Birch" in answer.shown, bot.files(MIA)) == (True, False, {})
    bot.click(answer, "hours last month")
    assert "Pay: 74.80." in bot.reply()
    bot.click(answer, PICK_DATES)
    assert not bot.submit(MIA, First_day="2026-12-16", Last_day="2026-12-31")
    assert "Ada Ash's hours for 16 to 31 December 2026" in bot.report().shown
    bot.click(answer, "hours last month", UBEN)
    assert ("only your own" in bot.reply(UBEN), "74.80" in bot.reply(UBEN)) == (True, False)
    assert "no active tutor by that name" in bot.write("how many hours does Zed have").shown
