import json
from pathlib import Path

import pytest

from tutor_scheduler.bot.features.check.pictures import short_hours, tutors_wanted

from ....workbooks import ADA, read, tabs
from ...command_line import WEEK, run
from ...service import MIA


def test_check_says_what_was_understood(folder):
    result = run("check", folder, *WEEK)
    assert result.exit_code == 0
    assert "3 tutors, with 14 hours offered by 3 of them" in result.stdout
    assert "a column for each day" in result.stdout
    [ada, *_] = json.loads(run("check", folder, *WEEK, "--json").stdout)["tutors"]
    assert (ada["email"], ada["available"]) == (ADA, [["2027-01-11T09:00:00-05:00", "2027-01-11T16:00:00-05:00"]])


@pytest.mark.draws
def test_check_draws_who_offers_which_hours(folder):
    assert run("check", folder, *WEEK, "--out", "out").exit_code == 0
    assert Path("out/availability-2027-01-11.png").read_bytes().startswith(b"\x89PNG")


def test_check_in_slack_sends_the_picture_to_the_manager(bot):
    bot.command("check")
    assert "3 tutors" in bot.reply()
    assert "availability-2027-01-11.png" in bot.files(MIA)


def test_the_picture_marks_the_hours_in_which_a_topic_has_too_few_on_offer():
    content = tabs()
    content["Demand"].append(["Biology", "Monday", "09:00-10:00", 1])  # Ada is free then, but does not teach it
    week = read(content).week
    assert short_hours(week) == {9, 2 * 24 + 21}
    assert tutors_wanted(week)[9] == 1
