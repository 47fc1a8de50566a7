import json
from datetime import timedelta

import pytest

from tutor_scheduler.bot.workflow.audit_shifts import edited_by_hand, review_record
from tutor_scheduler.sheets.views.coverage import coverage_view
from tutor_scheduler.sheets.views.schedule import by_hour_view

from ..workbooks import ADA, BEN, MONDAY, PLAN, offered, read, rows, save_folder, tabs
from .command_line import WEEK, run
from .team import MONDAY_SHIFT, UADA, UBEN, heard, offer, owners, published, put_out, team

HALF = {"Time step": "30 minutes"}
HALF_PAST = (ADA, "2027-01-11T09:30:00-05:00", "2027-01-11T13:00:00-05:00")


def reading_of(service, monday=MONDAY):
    return read(PLAN, monday, opener=service.opener)


def test_figures_stay_in_hours(tmp_path):
    content = tabs(
        HALF,
        Tutors=rows("Name,Hourly rate,Min hours,Max hours,Topics|Ada,21,4.5,12,Algebra"),
        Availability=rows("Tutor,Monday,Tuesday|Ada,09:30-13:00,"),
        Demand=rows("Topic,Days,Hours,Target|Algebra,Monday,09:30-13:30,1"),
    )
    folder = save_folder(tmp_path / "week", content)
    found = json.loads(run("generate", folder, *WEEK, "--json", "--publish").stdout)
    assert (found["coverage"], found["cost"]) == ({"met": 3.5, "total": 4}, 73.5)
    assert found["hours"] == [{"tutor": "Ada Ash", "hours": 3.5, "min": 4.5, "max": 12}]
    assert found["lowered"] == [{"rule": "hours", "tutor": "Ada Ash", "wanted": 4.5, "possible": 3.5}]
    [recorded] = read(folder).record.runs.all
    assert (recorded.hours, recorded.offered, recorded.step) == (3.5, 3.5, 30)
    report = run("audit", folder, *WEEK).stdout
    assert "met in 3.5 of 4 topic-hours" in report
    assert "for 3.5 hours from 1 tutor" in report


@pytest.mark.parametrize(("typed", "step"), [("09:00-17:00", 60), ("15:30-19:30", 30), ("15:15-18:45", 15)])
def test_init_picks_the_step_that_the_file_needs(tmp_path, typed, step):
    (tmp_path / "answers.csv").write_text(f"Name,Monday,Tuesday\nAda Ash,{typed},\nBen Birch,,09:00-17:20\n")
    assert run("init", tmp_path / "week", "--from", tmp_path / "answers.csv", "--time-zone", "UTC").exit_code == 0
    reading = read(tmp_path / "week")
    assert reading.week.calendar.step == step
    assert offered(reading) == [f"Monday {typed.replace('-', '–')}"]


def test_check_says_what_a_finer_step_would_gain(tmp_path):
    folder = save_folder(tmp_path / "week", tabs(Availability=rows("Tutor,Monday,Tuesday|Ada,15:30-19:30,")))
    assert "a Time step of 30 minutes would gain 1 offered hour." in run("check", folder, *WEEK).stdout


def test_the_views_split_an_hour_only_where_something_changes(make_service):
    audit = review_record(reading_of(published(make_service, team(HALF), [HALF_PAST], told=False))).audit
    by_hour = [[cell.value for cell in row] for row in by_hour_view(audit.week, audit.schedule).rows[3:]]
    assert len(by_hour) == 169
    assert by_hour[9:11] == [["Mon 11 Jan 09:00", 0, ""], ["Mon 11 Jan 09:30", 1, "Ada Ash"]]
    header, algebra = ([cell.value for cell in row[11:14]] for row in coverage_view(audit).rows[2:4])
    assert (header, algebra) == (["Mon\n09:00", "Mon\n09:30", "Mon\n10:00"], ["0/1", "1/1", "1/1"])


def test_a_published_week_keeps_its_half_hours_under_a_coarser_step(make_service):
    service = published(make_service, team(HALF), [HALF_PAST]).start()
    assert heard(service, lambda: service.set("Time step", "60 minutes")) == {}
    reading = reading_of(service)
    assert not edited_by_hand(reading)
    assert review_record(reading).audit.cost == 7000
    assert reading_of(service, MONDAY + timedelta(7)).week.calendar.step == 60
    offer(service, UADA)
    service.deliver()
    service.click(service.last(UBEN), "take", UBEN)
    assert owners(service) == [BEN]
    assert service.shifts() == [(BEN, *HALF_PAST[1:])]


def test_a_finer_step_alarms_nobody_but_then_shows_a_finer_edit(make_service):
    service = published(make_service, team(), [MONDAY_SHIFT])
    assert heard(service, lambda: service.set("Time step", "30 minutes")) == {}
    assert not edited_by_hand(reading_of(service))
    service.book.put("Shifts", [["Tutor", "Start", "End"], list(HALF_PAST)])
    assert edited_by_hand(reading_of(service))


def test_a_version_that_would_be_rounded_is_not_restored(make_service):
    service = published(make_service, team(HALF), [HALF_PAST], told=False).start()
    put_out(service, MONDAY_SHIFT)
    service.set("Time step", "60 minutes")
    service.command("restore 2027-01-11")
    assert "made in steps of 30 minutes" in service.reply()
