"""From a team's own export to a schedule. The people are made up."""

import json
from pathlib import Path

import pytest

from tutor_scheduler.sheets.stores.changes import SetCells
from tutor_scheduler.sheets.stores.opener import Opener

from ....workbooks import offered, read, rows, save_folder, save_xlsx, tabs
from ...command_line import WEEK, contents, run

FORM = rows(
    "Timestamp,Email Address,Name,Which subjects can you teach?,Most hours a week,Monday,Tuesday"
    "|2026-12-01 10:00,ada@example.org,Ada,Algebra,4,9am-1pm,"
    '|2026-12-02 10:00,ben@example.org,Ben,"Algebra, Biology",10,,10am-2pm'
)


def export(table, name="answers"):
    return save_folder(Path("downloads"), {name: table}) + f"/{name}.csv"


def cells(workbook, tab):
    return [list(row) for row in Opener().read_whole(workbook).tabs[tab].rows]


@pytest.mark.parametrize("workbook", ["team.xlsx", "team"])
def test_a_form_export_becomes_a_schedule_in_two_commands(workbook):
    made = run("init", workbook, "--from", export(FORM), "--time-zone", "Europe/Paris")
    assert made.exit_code == 0
    assert f"tutor-scheduler generate {workbook} --out out" in made.stdout
    assert cells(workbook, "Tutors")[2][:6] == ["Ben Birch", "ben@example.org", "", "", "10", "Algebra, Biology"]
    assert len(cells(workbook, "Demand")) == 1
    found = json.loads(run("generate", workbook, *WEEK, "--engine", "ilp", "--json").stdout)
    assert [(shift["tutor"], shift["start"]) for shift in found["shifts"]] == [
        ("ada@example.org", "2027-01-11T09:00:00+01:00"),
        ("ben@example.org", "2027-01-12T10:00:00+01:00"),
    ]
    assert found["budget"] is None
    assert not [problem for problem in found["problems"] if "not follow" in problem["message"]]


def test_the_time_zone_that_was_assumed_is_said(monkeypatch):
    monkeypatch.setattr("tzlocal.get_localzone_name", lambda: "Asia/Tokyo")
    assert "Asia/Tokyo, which is this computer's time zone" in run("init", "team", "--from", export(FORM)).stdout
    assert read("team").settings.zone.key == "Asia/Tokyo"


def test_unknown_words_are_listed_ready_to_fill_in():
    made = run("init", "team", "--from", export(rows("Name,Monday,Tuesday|Ada,Opener,Closer|Ben,Opener,")))
    assert made.exit_code == 2
    assert [row[:2] for row in cells("team", "Words")] == [["Word", "Means"], ["Opener", ""], ["Closer", ""]]
    save_folder(Path("team"), {"Words": rows("Word,Means|Opener,08:00-12:00|Closer,16:00-20:00")})
    assert offered(read("team")) == ["Monday 08:00–12:00", "Tuesday 16:00–20:00"]


def test_short_slots_shorten_the_shortest_shift():
    made = run("init", "team", "--from", export(rows("Name,Monday,Tuesday|Ada,9am-11am,1pm-3pm|Ben,2pm-4pm,")))
    assert "Shortest shift is set to 2 hours" in made.stdout
    assert read("team").week.rules.shortest == 2


def test_an_export_with_dates_is_read_for_its_own_week():
    dated = export(rows("Name,Date,Start,End|Ada,2024-03-05,09:00,13:00|Ben,2024-03-06,09:00,13:00"))
    assert json.loads(run("check", dated, "--json").stdout)["week"] == "2024-03-04"
    assert "generate team --week 2024-03-04" in run("init", "team", "--from", dated).stdout


@pytest.mark.parametrize("name", ["answers", "tutors", "preferences", "shifts", "settings"])
def test_a_lone_file_is_checked_whatever_it_is_called_and_is_not_changed(name):
    file = export(FORM, name)
    before = contents("downloads")
    assert "2 tutors, with 8 hours offered" in run("check", file).stdout
    assert contents("downloads") == before


def test_the_tab_with_most_hours_is_taken_and_its_rivals_are_named():
    book = save_xlsx("a.xlsx", {"Read me": [["Hello"]], "Spring": FORM[:2], "Autumn": FORM})
    report = run("check", book).stdout
    assert "Only “Autumn” was read, though there are also hours in “Spring”" in report
    assert "Other tabs: “Read me” and “Spring”" in report
    assert "1 tutor, with 4 hours" in run("check", book, "--tab", "spring").stdout
    assert "Did you mean “Spring”?" in run("check", book, "--tab", "Sprung").stderr


def test_a_teams_own_list_of_people_is_kept():
    staff = rows("Name,Email,Hourly rate|Ada,ada@example.org,20|Ben,ben@example.org,18")
    assert run("init", "team", "--from", save_xlsx("a.xlsx", {"Sheet1": FORM, "Staff": staff})).exit_code == 0
    assert [tutor.rate for tutor in read("team").week.tutors] == [2000, 1800]


def test_a_whole_workbook_is_carried_over_as_it_is():
    assert run("init", "team.xlsx", "--from", save_folder(Path("old"), tabs())).exit_code == 0
    assert read("team.xlsx").week == read(tabs()).week


def test_a_workbook_in_use_is_never_built_over(folder):
    before = contents(folder)
    assert "nothing was changed" in run("init", folder, "--from", export(FORM)).stderr
    assert contents(folder) == before


def test_a_google_link_stays_live(make_service):
    service = make_service({"Answers": FORM})
    environment = service.environment()
    made = run("init", "team.xlsx", "--from", environment["PLANNING_SHEET"], env=environment)
    assert "the spreadsheet's time zone" in made.stdout
    assert "Availability" not in Opener().read_whole("team.xlsx").names
    opener = service.config().opener()
    source = opener.open(environment["PLANNING_SHEET"])
    source.write(source.read(lambda _: True), [SetCells("Answers", 1, {4: "6", 5: "8am-2pm"})])
    reading = read("team.xlsx", opener=opener)
    assert (offered(reading), reading.week.tutors[0].max_hours) == (["Monday 08:00–14:00"], 6)


def test_many_tabs_with_hours_are_not_chosen_among():
    result = run("init", "team", "--from", save_xlsx("a.xlsx", {"Spring": FORM, "Summer": FORM, "Autumn": FORM}))
    assert "Name one with --tab" in result.stderr
    assert not Path("team").exists()


def test_a_form_that_asked_for_busy_times_needs_no_editing():
    file = export(rows("Name,Monday 9am-1pm,Monday 1pm-5pm|Ada,x,"))
    assert "--marks-mean unavailable" in run("check", file).stdout
    assert run("init", "team", "--from", file, "--marks-mean", "unavailable").exit_code == 0
    assert offered(read("team")) == ["Monday 13:00–17:00"]


def test_an_empty_google_spreadsheet_is_filled_from_a_file(service):
    environment, wide = service.environment(), [[*row, *["remark"] * 30] for row in FORM]
    assert run("init", environment["SCHEDULE_SHEET"], "--from", export(wide), env=environment).exit_code == 0
    assert offered(read(environment["SCHEDULE_SHEET"], opener=service.config().opener())) == ["Monday 09:00–13:00"]


def test_a_link_to_one_persons_tab_gives_everybody(make_service):
    grid = rows("Time,Monday,Tuesday|09:00-10:00,x,|10:00-11:00,x,x")
    service = make_service({"Ada Ash": grid, "Ben Birch": grid})
    link = service.config().opener().read_whole(service.environment()["PLANNING_SHEET"]).tabs["Ben Birch"].url
    assert run("init", "team", "--from", link, env=service.environment()).exit_code == 0
    assert [len(tutor.available) for tutor in read("team").week.tutors] == [3, 3]


def test_columns_and_answers_that_were_not_read_are_named():
    form = rows("Name,Max hours you want,Oppiaineet,Mon,Tue|Ada,up to 4,Art,9am-1pm,|Ben,lots,Art,,9am-1pm")
    report = run("init", "team", "--from", export(form)).stdout
    assert "Other columns of Availability: “Oppiaineet”." in report
    assert "copy its answers into the Tutors tab" in report
    assert "“lots” is not a number of hours" in report
    assert "is empty" not in report
    assert "not follow" not in report
    assert [row[4] for row in cells("team", "Tutors")[1:]] == ["4", "no limit (answered “lots”)"]
