"""A team with no Tutors tab, no emails and no pay works from the first schedule to a repair."""

import json
import re

from ..workbooks import ADA, MANAGER, rows, save_folder
from .command_line import WEEK, contents, run
from .service import MIA
from .team import UADA

MONEY = re.compile(r"(?i)\b(?:costs?|budget|pay|rate|money)\b")


def volunteers():
    return {
        "Availability": rows(f'Name,Email,Monday|Ada,{ADA},09:00-12:00|"Birch, B.",,12:00-20:00|Cal,,15:00-21:00'),
        "Demand": rows("Days,Hours,Target|Monday,09:00-15:00,1"),
        "Settings": rows(f"Setting,Value|Time zone,America/Toronto|Managers,{MANAGER}|Engine,ilp"),
    }


def test_a_week_is_published_with_no_idle_hours_and_no_word_of_money(make_service):
    service = make_service(volunteers())
    service.start().command("generate")
    service.deliver()
    shifts = [row[:3] for row in service.book.rows("Shifts")[1:]]
    assert shifts == [
        [ADA, "2027-01-11T09:00:00-05:00", "2027-01-11T12:00:00-05:00"],
        ["Birch, B.", "2027-01-11T12:00:00-05:00", "2027-01-11T15:00:00-05:00"],
    ]
    assert "Mon 11 Jan, 09:00–12:00" in service.last(UADA).shown
    told = " ".join(post.shown for post in service.posts(MIA))
    assert "Birch, B. has no email, and so cannot be messaged" in told
    assert not MONEY.findall(told)
    service.command("audit")
    assert "No rule is broken" in service.reply()
    assert not MONEY.findall(service.reply())


def test_the_command_line_repairs_by_name_and_shifts_follow_an_email_that_comes_later(tmp_path):
    content = volunteers() | {"Tutors": rows('Name|Ada|"Birch, B."|Cal')}
    content["Availability"][3][2] = "12:00-13:00"
    folder = save_folder(tmp_path / "week", content)
    plan = json.loads(run("generate", folder, *WEEK, "--publish", "--json").stdout)
    assert [shift["tutor"] for shift in plan["shifts"]] == ["Ada Ash", "Birch, B."]
    assert (plan["cost"], plan["budget"]) == (0, None)

    content["Tutors"] = rows(f'Name,Email|Ada,{ADA}|"Birch, B."|Cal')
    content["Availability"][2][2], content["Availability"][3][2] = "", "12:00-15:00"
    save_folder(tmp_path / "week", content)
    assert run("replan", folder, *WEEK, "--publish").exit_code == 0
    audit = json.loads(run("audit", folder, *WEEK, "--json").stdout)
    assert [shift["tutor"] for shift in audit["shifts"]] == [ADA, "Cal Cedar"]
    assert "nothing to compare" in run("budget", folder, *WEEK).stderr


def test_a_week_in_an_assumed_zone_is_shown_but_not_published(tmp_path):
    folder = save_folder(tmp_path / "week", {"Availability": volunteers()["Availability"]})
    shown = run("generate", folder, *WEEK, "--engine", "ilp")
    assert (shown.exit_code, "UTC is assumed" in shown.stdout) == (0, True)
    refused = run("generate", folder, *WEEK, "--publish")
    assert (refused.exit_code, "no time zone" in refused.stderr) == (2, True)
    assert list(contents(folder)) == ["Availability.csv"]
