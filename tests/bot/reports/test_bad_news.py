"""Bad news about a week reaches people: empty hours, lowered minimums, and a week far worse than the last."""

import io
import json
from datetime import date

import openpyxl
import pytest
from matplotlib.image import imread

from tutor_scheduler.bot.features.generate.cli import SAMPLE
from tutor_scheduler.bot.reports.pictures import coverage_picture
from tutor_scheduler.bot.workflow.far_worse import far_worse
from tutor_scheduler.sheets.cells.colours_and_fonts import CLOSED, MET, UNSTAFFED
from tutor_scheduler.sheets.views.coverage import colours_by_topic
from tutor_scheduler.solver.audit import audit
from tutor_scheduler.solver.calendar import DAYS
from tutor_scheduler.solver.floors import Floor

from ...solver.weeks import need, schedule, tutor, week
from ...workbooks import ADA, BEN, CAL, DEMAND, SHIFTS, TUTORS, read, save_folder, tabs
from ..command_line import WEEK, run
from ..service import MIA, TUTOR
from ..team import published, team
from ..threads import thread

SECOND_LOOK = "This week needs a second look."
TIME_OFF = ["Tutor", "From", "To"]
CLOSED_LATE = [["Days", "Hours", "Min tutors", "Max tutors"], ["Wednesday", "21:00-24:00", 0, 0]]


def test_empty_hours_are_never_out_of_sight_and_closed_ones_are_told_apart(make_service, tmp_path):
    service = make_service(tabs(Staffing=CLOSED_LATE)).start()
    service.command("generate")
    assert "attention*\n• Nobody at all is on shift in 1 hour with demand: Monday" in service.report().shown
    assert "*Coverage 86.7%,* or 92.9% in open hours." in service.report().shown
    shown = run("generate", save_folder(tmp_path / "week", tabs(Staffing=CLOSED_LATE)), *WEEK).stdout
    assert "Nobody at all is on shift in 1 hour with demand: Monday" in shown.partition("Coverage 86.7%")[0]
    assert "account for 1 of the 2 topic-hours missed. Without them, coverage is 92.9%." in thread(service)
    assert "Nobody at all is on shift in 1 hour" in service.book.rows("Coverage")[0][0]


def test_json_and_the_exported_file_hold_the_empty_hours(tmp_path):
    demand = [DEMAND, ["Algebra", "Tuesday", "10:00-16:00", 1], ["Biology", "Wednesday", "18:00-22:00", 1]]
    folder = save_folder(tmp_path / "week", tabs(Demand=demand, Staffing=CLOSED_LATE))
    found = json.loads(run("generate", folder, *WEEK, "--json", "--out", "out").stdout)
    assert found["unstaffed"] == [["2027-01-12T14:00:00-05:00", "2027-01-12T16:00:00-05:00"]]
    assert (found["missed_while_closed"], found["coverage"]) == (1, {"met": 7, "total": 10})
    assert (found["lowered"], found["gaps"], found["far_worse"]) == ([], [], None)
    rows = openpyxl.load_workbook("out/schedule-2027-01-11.xlsx")["Coverage"].iter_rows(values_only=True)
    [on_shift] = [row[2:] for row in rows if row[0] == "Tutors on shift"]
    assert on_shift[24 + 12 : 24 + 16] == (1, 1, 0, 0)


@pytest.mark.draws
def test_the_picture_marks_empty_hours_in_black_and_closed_ones_in_grey():
    def black_pixels(found):
        pixels = (imread(io.BytesIO(coverage_picture(found)))[..., :3] * 255).round()
        return (pixels == list(bytes.fromhex(UNSTAFFED))).all(axis=-1).sum()

    whole = week(tutor("Ada", range(24)), targets=need(range(9, 16)), max_staff={15: 0})
    short, full = audit(whole, schedule(range(9, 12))), audit(whole, schedule(range(9, 15)))
    assert colours_by_topic(short)["Algebra"][9:16] == [MET, MET, MET, UNSTAFFED, UNSTAFFED, UNSTAFFED, CLOSED]
    assert black_pixels(short) > black_pixels(full) + 300


@pytest.mark.parametrize("monday", [date(2027, 1, 11), date(2027, 3, 8), date(2027, 11, 1)])
def test_whatever_the_seed_the_samples_tier_needs_someone_on_shift_in_every_hour(monday):
    """The demo's own test shows that it reaches tier 1."""
    reading = read(SAMPLE, monday)
    floors = reading.limits.floors(reading.week.ladder[1])
    assert all(Floor("staffing", slot=slot) in floors for slot in range(reading.week.size))
    assert not reading.limits.lowered


def test_every_place_that_shows_a_tier_says_that_minimums_were_lowered(make_service):
    service = make_service(tabs(Time_off=[TIME_OFF, [ADA, "2027-01-11", "2027-01-17"]])).start()
    service.command("generate")
    progress, report = service.posts(MIA)
    service.command("status", TUTOR)
    service.command("audit")
    for shown in (progress.shown, service.reply(TUTOR), service.reply(), service.home(MIA).shown):
        assert "tier 0 (7 minimums lowered first)" in shown
    service.command("budget")
    for shown in (report.shown, service.posts()[0].shown, str(service.book.rows("Coverage")), service.report().shown):
        assert "7 minimums were lowered first" in shown
        assert "No rule was relaxed" not in shown


def test_json_lists_what_was_lowered(tmp_path):
    folder = save_folder(tmp_path / "week", tabs(Demand=[DEMAND, ["Algebra", "Tuesday", "10:00-11:00", 3, 3]]))
    found = json.loads(run("generate", folder, *WEEK, "--json").stdout)
    floor = {"rule": "topic", "topic": "Algebra", "start": "2027-01-12T10:00:00-05:00", "wanted": 3}
    assert (found["lowered"], found["gaps"]) == ([floor | {"possible": 1}], [floor | {"got": 1}])
    assert (found["tier"]["number"], found["shortfall"]) == (0, [])
    assert "1 minimum was lowered first" in found["tier"]["meaning"]


def test_replan_and_audit_give_one_minimum_for_one_gap(make_service):
    content = team(Demand=[DEMAND, ["Algebra", "Monday", "09:00-13:00", 2, 2]])
    both = [(who, "2027-01-11T09:00:00-05:00", "2027-01-11T13:00:00-05:00") for who in (ADA, BEN)]
    service = published(make_service, content, both).start()
    service.book.put("Time off", [TIME_OFF, [ADA, "2027-01-11"], [CAL, "2027-01-11"]])
    gap = "Algebra has 1 of its minimum 2 tutors on Monday 09:00–13:00. Too few can work then"
    service.command("replan")
    assert gap in service.report().shown
    assert "*Tier 0:* 4 minimums were lowered first" in service.report().shown
    service.click(service.report(), "replace")
    service.command("audit")
    assert gap in service.reply()
    assert "tier 0 (4 minimums lowered first)" in service.home(MIA).shown


def steady(**others):
    """Three tutors offer six hours each, and all eighteen are wanted."""
    people = {"Ada": ADA, "Ben": BEN, "Cal": CAL}
    usual = {
        "Tutors": [TUTORS, *([name, email, 20, 0, 12, "Algebra"] for name, email in people.items())],
        "Availability": [["Tutor", *DAYS], *([email, "09:00-15:00"] for email in people.values())],
        "Demand": [DEMAND, ["Algebra", "Monday", "09:00-15:00", 3]],
    }
    return tabs(**usual | others)


@pytest.fixture
def second_week(make_service):
    """The week of 11 January is published, and the next is about to be made."""
    service = make_service(steady()).start()
    service.command("generate")
    return service


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (("Availability", "B2", ""), "Tutors offer 12 hours, against 18 in the week of 11 January 2027."),
        (("Tutors", "E2", 0), "It has 12 hours of shifts, against 18 in the week of 11 January 2027."),
        (("Demand", "D2", 0), "There is no demand in any hour."),
    ],
    ids=["offered", "scheduled", "no demand"],
)
def test_a_week_far_worse_than_the_last_waits_for_a_manager_with_the_reason(second_week, change, reason):
    second_week.book.edit(*change)
    second_week.command("generate 2027-01-18")
    assert (second_week.states(), len(second_week.posts())) == (["published", "draft"], 1)
    progress, report = second_week.posts(MIA)[-2:]
    assert reason in progress.shown
    assert f"{SECOND_LOOK} {reason}" in report.shown
    assert "whatever Publish says" in report.shown
    second_week.click(report, "publish")
    assert (second_week.states(), len(second_week.posts())) == (["published", "published"], 2)


def test_a_week_less_than_a_third_worse_is_published(second_week):
    second_week.book.edit("Availability", "B2", "09:00-12:00")
    second_week.book.edit("Availability", "B3", "09:00-13:00")
    second_week.command("generate 2027-01-18")
    assert second_week.states() == ["published", "published"]
    assert SECOND_LOOK not in second_week.report().shown


def test_the_weekly_run_waits_too_and_its_reason_outlives_a_restart(second_week):
    second_week.clock().tick()
    second_week.book.edit("Availability", "B2", "")
    second_week.slack.faults.add(500, matching=lambda call: SECOND_LOOK in str(call.args), times=4)
    second_week.pass_time(days=7, hours=21)
    second_week.clock().tick()
    assert not any(SECOND_LOOK in post.shown for post in second_week.posts(MIA))
    second_week.pass_time(minutes=11)
    second_week.clock().tick()
    assert [run["State"] for run in second_week.records("Runs") if run["Week"] == "2027-01-18"] == ["draft"]
    assert any("Tutors offer 12 hours, against 18" in post.shown for post in second_week.posts(MIA))


def test_a_week_under_way_is_compared_with_the_same_part_of_the_last(make_service):
    offers = [["Tutor", *DAYS], [ADA, "09:00-15:00"], [BEN, "", "", "", "", "09:00-15:00"]]
    last = [SHIFTS, [ADA, "2026-12-28 09:00", "2026-12-28 15:00"], [BEN, "2027-01-01 09:00", "2027-01-01 15:00"]]
    demand = [DEMAND, ["Algebra", "Monday, Friday", "09:00-15:00", 1]]
    service = make_service(steady(Availability=offers, Shifts=last, Demand=demand)).start()
    service.command("generate this week")
    assert service.states() == ["published"]


def test_the_command_line_gives_the_reason_against_a_week_typed_by_hand_and_still_publishes(tmp_path):
    last = [SHIFTS, *([who, "2027-01-04 09:00", "2027-01-04 15:00"] for who in (ADA, BEN, CAL))]
    folder = save_folder(
        tmp_path / "week", steady(Shifts=last, Demand=[DEMAND, ["Algebra", "Monday", "09:00-15:00", 1]])
    )
    reason = "It has 6 hours of shifts, against 18 in the week of 4 January 2027."
    assert reason in run("generate", folder, *WEEK).stdout
    found = json.loads(run("generate", folder, *WEEK, "--publish", "--json").stdout)
    assert (found["published"], found["far_worse"]) == (True, f"{SECOND_LOOK} {reason}")


def test_a_first_week_with_no_shifts_waits_too():
    reading = read(tabs())
    assert "It has no shifts at all" in far_worse(reading.record, audit(reading.week, ((), (), ())))


def test_the_report_on_no_schedule_counts_its_gaps_and_leaves_their_times_to_the_thread(make_service):
    tutors = [TUTORS, ["Ada Ash", ADA, 20, 8, 12, "Algebra"]]
    offers = [["Tutor", *DAYS], [ADA, "09:00-13:00", "09:00-13:00"]]
    demand = [DEMAND, ["Algebra", "Monday", "09:00-13:00", 1, 1], ["Algebra", "Tuesday", "09:00-13:00", 1, 1]]
    service = make_service(tabs({"Weekly budget": 1}, Tutors=tutors, Availability=offers, Demand=demand)).start()
    service.command("generate")
    shown = service.report().shown
    assert "nobody on shift in 8 hours with demand, 8 tutor-hours short of the minimums and 1 tutor under" in shown
    assert (shown.count("No tier"), "Monday" in shown, "Monday 09:00–13:00" in thread(service)) == (1, False, True)
