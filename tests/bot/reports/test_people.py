"""What managers and tutors are told of each tutor's week: the People tab, the report, JSON and the tutor's message."""

import io
import json
from dataclasses import replace

import openpyxl
import pytest

from tutor_scheduler.bot.reports.people_lines import fairness_cost_lines, kept_week_lines
from tutor_scheduler.bot.reports.schedule_json import plan_json
from tutor_scheduler.bot.reports.schedule_reports import plan_report
from tutor_scheduler.bot.workflow.plan import Plan
from tutor_scheduler.sheets.views.export import export_xlsx
from tutor_scheduler.sheets.views.people import people_view
from tutor_scheduler.solver.audit import Coverage, audit
from tutor_scheduler.solver.calendar import DAYS, Span
from tutor_scheduler.solver.result import Result

from ...workbooks import ADA, BEN, CAL, PLAN, SHIFTS, read, save_folder, save_xlsx, tabs
from ..command_line import WEEK, run
from ..team import MONDAY_SHIFT, TUESDAY_SHIFT, UADA, UBEN, UCAL, UDEE, offered, published, team, with_ada_away

LAST_WEEK = [
    SHIFTS,
    [ADA, "2027-01-04 09:00", "2027-01-04 13:00"],
    [BEN, "2027-01-05 09:00", "2027-01-05 12:00"],
    [CAL, "2027-01-04 09:00", "2027-01-04 13:00"],
]
SCHEDULE = ((Span(9, 15),), (Span(34, 38),), ())


def hours_in_people(service):
    return {row[0]: int(row[1]) for row in service.book.rows("People")[3:7]}


def drawn_people():
    return [[cell.value for cell in row] for row in people_view(audit(read(tabs()).week, SCHEDULE)).rows]


def test_the_people_tab_and_json_give_each_tutors_figures(tmp_path):
    this_week = [[ADA, *MONDAY_SHIFT[1:]], [BEN, *TUESDAY_SHIFT[1:]], [BEN, "2027-01-16 20:00", "2027-01-16 23:00"]]
    content = team(Shifts=LAST_WEEK + this_week, Preferences=[["Tutor", *DAYS], [ADA, "11:00-16:00"]])
    content["Availability"][2] += ["", "", "", "20:00-23:00"]
    reading = read(content)
    schedule, _ = reading.record.shifts.schedule(reading.week.calendar, reading.roster)
    assert [[cell.value for cell in row] for row in people_view(audit(reading.week, schedule)).rows[3:7]] == [
        ["Ada Ash", 4, 0, 12, 6, 67, 0, 0, "2 of 5", "same"],
        ["Ben Birch", 7, 0, 12, 11, 64, 1, 3, "", "5 hours added, 1 dropped"],
        ["Cal Cedar", 0, 0, 12, 4, 0, 0, 0, "", "4 hours dropped"],
        ["Dee Dogwood", 0, 0, 12, 3, 0, 0, 0, "", "no shifts in either week"],
    ]
    folder = save_folder(tmp_path / "week", content)
    found = json.loads(run("audit", folder, *WEEK, "--json").stdout)
    assert (found["weeks_kept"], found["spread"]) == ({"same": 1, "total": 3}, 0.326)
    assert found["people"][2] == {
        "tutor": BEN,
        "hours": 7,
        "least": 0,
        "most": 11,
        "place": 0.636,
        "nights": 1,
        "weekends": 3,
        "preferences": {"met": 0, "total": 0},
        "last_week": {"same": False, "added": 5, "dropped": 1},
    }
    assert "Same shifts as last week: 1 of the 3 tutors who worked then." in run("audit", folder, *WEEK).stdout


def test_a_first_week_has_nothing_to_say_of_last_week_or_of_a_cost():
    reading = read(tabs())
    plan = Plan(reading, Result("ilp", (), audit(reading.week, SCHEDULE), 1))
    assert kept_week_lines(plan.shown) == fairness_cost_lines(plan.result) == []
    found = plan_json(plan, published=False)
    assert (found["weeks_kept"], found["fairness_cost"], found["people"][0]["last_week"]) == (None, None, None)
    assert [row[-1] for row in drawn_people()[3:6]] == ["", "", ""]


def test_someone_back_from_time_off_is_counted_apart():
    week = read(tabs()).week
    ada, ben, cal = week.tutors
    ada = replace(ada, last_week=frozenset(), usual=frozenset(range(9, 15)))
    ben = replace(ben, last_week=frozenset(range(34, 38)), usual=frozenset(range(34, 38)))
    assert kept_week_lines(audit(replace(week, tutors=(ada, ben, cal)), SCHEDULE)) == [
        "Same shifts as last week: 1 of the 1 tutor who worked then. Back to their usual shifts: 1 tutor."
    ]


@pytest.mark.parametrize(("met_without", "lost", "points"), [(12, 2, 13.33), (10, 0, 0), (9, 0, 0)])
def test_the_report_names_what_cost_coverage_only_if_some_was_lost(met_without, lost, points):
    reading = read(tabs({"Share hours evenly": "always", "Keep last week": "always"}))
    result = Result("ilp", (), audit(reading.week, SCHEDULE), 1, without_fairness=Coverage(met_without, 15))
    plan = Plan(reading, result)
    line = (
        "Sharing hours evenly cost 13.3 points of coverage: "
        "without that, the best schedule found meets the target in 2 more topic-hours."
    )
    assert [each for each in plan_report(plan).lead if "points" in each] == ([line] if lost else [])
    assert plan_json(plan, published=False)["fairness_cost"] == {"topic_hours": lost, "points": points}


def test_the_people_tab_follows_a_hand_over_and_stays_with_the_managers(make_service):
    service = offered(make_service)
    service.click(service.last(UBEN), "take", UBEN)
    service.pass_time(minutes=15)
    service.clock().tick()
    assert hours_in_people(service) == {"Ada Ash": 0, "Ben Birch": 8, "Cal Cedar": 0, "Dee Dogwood": 0}
    assert "People" not in service.views.titles
    assert "People" not in openpyxl.load_workbook(io.BytesIO(export_xlsx(audit(read(tabs()).week, SCHEDULE))))


def test_the_people_tab_follows_a_repair(make_service):
    service = with_ada_away(make_service)
    assert run("replan", PLAN, *WEEK, "--publish", env=service.environment()).exit_code == 0
    hours = hours_in_people(service)
    assert (hours["Ada Ash"], sum(hours.values())) == (0, 8)


@pytest.mark.parametrize("save", [save_folder, save_xlsx])
def test_a_managers_own_people_tab_stays_the_list_of_tutors(tmp_path, save):
    content = tabs(Tutors=None, People=tabs()["Tutors"])
    workbook = save(tmp_path / ("week.xlsx" if save is save_xlsx else "week"), content)
    before = read(workbook)
    for _ in range(2):
        assert run("generate", workbook, *WEEK, "--publish", "--replace").exit_code == 0
    after = read(workbook)
    assert sorted(name for name in after.record.snapshot.names if "People" in name) == ["People", "People (scheduler)"]
    assert after.record.snapshot.tabs["People"].rows == before.record.snapshot.tabs["People"].rows
    assert (len(after.roster.people), after.findings, after.unread) == (3, before.findings, ())


@pytest.mark.parametrize("tutors_tab", ["Tutors", "Employees", None])
@pytest.mark.parametrize(("name", "first_row"), [("People", 0), ("People (May)", 0), ("People", 2)])
def test_the_drawn_people_tab_is_never_read_as_the_tutors(tutors_tab, name, first_row):
    content = tabs(Tutors=None) | ({tutors_tab: tabs()["Tutors"]} if tutors_tab else {})
    without, beside = read(content), read(content | {name: drawn_people()[first_row:]})
    assert (beside.week, beside.errors) == (without.week, [])
    if first_row == 0:  # one that has lost its title is no longer the bot's, and may be reported as unread
        assert beside.findings == without.findings


def test_only_a_tutor_with_last_weeks_shifts_is_told_that_they_are_the_same(make_service):
    service = published(make_service, team(Shifts=LAST_WEEK))
    assert service.last(UADA).text == "Same as last week: your shifts for the week of 11 January 2027"
    assert "Mon 11 Jan, 09:00–13:00" in service.last(UADA).shown
    assert {service.last(user).text for user in (UBEN, UCAL, UDEE)} == {"Your shifts for the week of 11 January 2027"}


@pytest.mark.parametrize(
    ("zone", "start", "end", "same"),
    [("", "09", "13", True), ("Europe/London", "09", "13", False), ("Europe/London", "10", "14", True)],
)
def test_the_same_means_on_the_tutors_own_clock(make_service, zone, start, end, same):
    """Toronto's clocks change on 14 March, and London's two weeks later."""
    content = team(Shifts=[SHIFTS, [ADA, "2027-03-08 09:00", "2027-03-08 13:00"]])
    content["Tutors"][1].append(zone)
    content["Availability"][1][1] = "06:00-22:00"
    service = published(make_service, content, [(ADA, f"2027-03-15T{start}:00-04:00", f"2027-03-15T{end}:00-04:00")])
    assert service.last(UADA).text.startswith("Same as last week") == same


def test_replacing_from_the_command_line_names_a_deleted_tutor_who_cannot_be_told(tmp_path):
    folder = save_folder(tmp_path / "week", tabs())
    assert "cannot tell" not in run("generate", folder, *WEEK, "--publish").stderr
    save_folder(tmp_path / "week", {"Tutors": tabs()["Tutors"][:-1]})
    result = run("generate", folder, *WEEK, "--publish", "--replace", "--json")
    assert json.loads(result.stdout)["published"]
    assert f"takes shifts from {CAL}, not in the Tutors tab. I cannot tell them, so please do." in result.stderr
