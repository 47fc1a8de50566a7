"""A timetable made by hand is scored as the Shifts tab would be."""

import json
from pathlib import Path

import pytest

from ....workbooks import ADA, BEN, rows, save_folder, tabs
from ...command_line import WEEK, run

HOURS_BY_DAYS = "Time,Monday,Tuesday|9 am - 10 am,Ada,-|10 am - 11 am,Ada,Ben|11 am - 12 pm,Ada,Ben"
PEOPLE_BY_DAYS = "Name,Monday,Tuesday|Ada,09:00-12:00,|Ben,off,10:00-12:00"
SHIFTS = [(ADA, "11T09", "11T12"), (BEN, "12T10", "12T12")]


def audit(timetable, *options, **other_tabs):
    folder = save_folder(Path("week"), tabs(Rota=timetable, **other_tabs))
    return run("audit", folder, *WEEK, "--tab", "rota", *options)


def shifts(result):
    return [(each["tutor"], each["start"][8:13], each["end"][8:13]) for each in json.loads(result.stdout)["shifts"]]


@pytest.mark.parametrize("timetable", [HOURS_BY_DAYS, PEOPLE_BY_DAYS])
def test_a_timetable_is_scored_in_either_layout(timetable):
    result = audit(rows(timetable), "--json")
    assert shifts(result) == SHIFTS
    assert (result.exit_code, json.loads(result.stdout)["shifts_too_short"]) == (1, 1)


def test_a_timetable_may_be_a_file_of_its_own(folder):
    file = save_folder(Path("mine"), {"Rota": rows(HOURS_BY_DAYS)}) + "/Rota.csv"
    assert shifts(run("audit", folder, *WEEK, "--timetable", file, "--json")) == SHIFTS


def test_short_names_are_read_and_said():
    timetable = [
        ["", "Mon", "Tue"],
        ["9:00-10:00", "Ada / Ben B.", "closed"],
        ["10:00-11:00", "Ash (desk)", "Birch, Ben"],
    ]
    assert shifts(audit(timetable, "--json")) == [
        (ADA, "11T09", "11T11"),
        (BEN, "11T09", "11T10"),
        (BEN, "12T10", "12T11"),
    ]
    report = audit(timetable).stdout
    assert "“Ben B.” as Ben Birch" in report
    assert "left out" not in report.lower()


@pytest.mark.parametrize(
    ("timetable", "says"),
    [
        (PEOPLE_BY_DAYS.replace("09:00", "09:30"), "leaves out 30 minutes"),
        (f"{HOURS_BY_DAYS}|1 pm - 2 pm,Zed,", "“Zed” is not in the Tutors tab. Their shifts were not counted"),
    ],
)
def test_what_cannot_be_counted_is_said_at_the_top(timetable, says):
    report = audit(rows(timetable)).stdout
    assert "Some of it was left out" in report
    assert says in report


def test_a_timetable_is_in_the_workbooks_zone_and_may_name_someone_who_has_left():
    header, ada, ben, cal = tabs()["Tutors"]
    tutors = [[*header, "Time zone", "Active"], [*ada, "Asia/Tokyo"], [*ben, "", "no"], cal]
    result = audit(rows(HOURS_BY_DAYS), "--json", Tutors=tutors)
    assert shifts(result) == SHIFTS[:1]
    assert json.loads(result.stdout)["broken"][0]["rule"] == "unknown tutor"


def test_a_week_made_by_hand_is_set_beside_the_schedulers():
    report = audit(rows(HOURS_BY_DAYS), "--compare").stdout
    assert "Coverage: yours 33.3%, the scheduler's 86.7%" in report
    assert "Shifts too short: yours 1, the scheduler's 0" in report


def test_a_timetable_called_shifts_is_not_taken_for_an_empty_record():
    folder = save_folder(Path("week"), tabs(Shifts=rows(HOURS_BY_DAYS)))
    assert "lacks the headers Tutor, Start and End" in run("audit", folder, *WEEK).stderr
    assert shifts(run("audit", folder, *WEEK, "--tab", "Shifts", "--json")) == SHIFTS


def test_a_timetable_is_audited_from_slack_and_nothing_is_written(make_service):
    bot = make_service(tabs(My_week=rows(HOURS_BY_DAYS))).start()
    bot.command("audit next week tab My week")
    assert "less than the shortest shift" in bot.reply()
    assert not [call for call in bot.google.requests if call.kind == "write"]
