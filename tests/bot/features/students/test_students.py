"""The forecast and the simulator as people meet them. Every history here is made up."""

import json
import re
from datetime import date, timedelta
from pathlib import Path

import pytest

from tutor_scheduler.bot.features.students.actions import surge_of
from tutor_scheduler.errors import UserError
from tutor_scheduler.sheets.inputs.history.expected_demand import ForecastWanted
from tutor_scheduler.solver.forecast.service_level import ServiceLevel

from ....workbooks import ADA, BEN, CAL, DEMAND, SHIFTS, TUTORS, found_at, read, save_folder, tabs
from ...command_line import WEEK, contents, run
from ...service import MIA, TUTOR
from ...threads import thread

HISTORY = ["Start", "Topic", "Students"]
MONDAY_SHIFT = [SHIFTS, [ADA, "2027-01-11 09:00", "2027-01-11 15:00"]]


def history(weeks=5):
    """Each day, four an hour for Algebra from 09:00 to 15:00, and one for Biology from 18:00 to 21:00."""
    days = [date(2027, 1, 4) - timedelta(n + 1) for n in range(7 * weeks)]
    hours = [*((hour, "Algebra", 4) for hour in range(9, 15)), *((hour, "Biology", 1) for hour in range(18, 21))]
    return [HISTORY, *([f"{day} {hour:02}:00", topic, n] for day in days for hour, topic, n in hours)]


def forecasting(settings=None, **others):
    return tabs({"Demand": "forecast"} | (settings or {}), **{"History": history(), "Demand": None} | others)


def test_with_demand_set_to_forecast_it_gives_targets_and_only_important_topics_get_minimums():
    # Four students of half an hour need four seats to be answered in time, and three to be kept up with.
    reading = read(forecasting({"Important topics": "algebra", "Students per tutor": 1}))
    week = reading.week
    assert reading.errors == []
    assert (week.targets["Algebra", 10], week.targets["Biology", 19]) == (4, 2)
    assert ("Algebra", 3) not in week.targets
    assert {topic for topic, _ in week.minimums} == {"Algebra"}
    assert week.minimums["Algebra", 10] in (2, 3)
    assert "The Minimum for Algebra was lowered" in found_at(reading, "Settings B7").message


def test_typed_rows_override_the_forecast_and_closed_hours_get_no_targets():
    typed = [DEMAND, ["Algebra", "Monday", "09:00-10:00", 7], ["Algebra", "Monday", "10:00-11:00", 0]]
    closed = [["Days", "Hours", "Min tutors", "Max tutors"], ["Tuesday", "all day", 0, 0]]
    week = read(forecasting({"Important topics": "Algebra"}, Demand=typed, Staffing=closed)).week
    assert [week.targets.get(("Algebra", slot)) for slot in (9, 10, 11, 34)] == [7, None, 2, None]
    assert [("Algebra", slot) in week.minimums for slot in (9, 10, 11, 34)] == [True, False, True, False]


def test_a_history_changes_nothing_until_a_setting_asks_for_it():
    assert read(tabs(History=history())).week == read(tabs()).week
    assert read(tabs(History=[["Who", "Why"], ["a", "b"]])).findings == read(tabs()).findings


def test_the_service_comes_from_settings_and_the_session_length_else_from_the_history():
    rows = [[*HISTORY, "Minutes"], *([*row, 12] for row in history()[1:])]
    typed = {"Wait to aim for": "90 seconds", "Answered in time": "95%", "Students give up after": "never"}
    assert read(forecasting(typed, History=rows)).expected_demand.service == ServiceLevel(12, 2, 1.5, 0.95, None)
    assert read(forecasting({"Session length": "0:45"}, History=rows)).expected_demand.service.session == 45


@pytest.mark.parametrize(
    ("content", "place", "says"),
    [
        (forecasting(History=None), "Settings B6", "needs a History tab"),
        (forecasting(History=[HISTORY]), "Settings B6", "needs a History tab"),
        (tabs({"Optimise for": "students served"}), "Settings B6", "needs a History tab"),
        (forecasting(History=history(1)), "History", "needs two weeks"),
        (forecasting({"Answered in time": "100%"}), "Settings B7", "such as 80%"),
        (forecasting({"Session length": "0"}), "Settings B7", "such as 30 minutes"),
        (tabs({"Optimise for": "joy"}), "Settings B6", "topic coverage or students served"),
    ],
)
def test_a_setting_that_cannot_be_followed_is_an_error_that_says_what_it_needs(content, place, says):
    finding = found_at(read(content), place)
    assert (finding.level, says in finding.message) == ("error", True)


def test_an_error_in_the_history_stops_only_what_needs_it():
    content = tabs(History=[HISTORY, ["2026-12-01 10:00", "Algebra", 1]])
    assert [(f.place.tab, f.level) for f in read(content, students=ForecastWanted.IF_ANY).findings] == [
        ("History", "warning")
    ]
    assert [f.place.tab for f in read(content, students=ForecastWanted.ALWAYS).errors] == ["History"]


def test_a_history_file_that_is_not_text_is_only_a_warning_in_check(tmp_path):
    folder = save_folder(tmp_path / "week", tabs())
    Path(folder, "History.csv").write_bytes(b"\x00\x01\xff" * 99)
    result = run("check", folder, *WEEK)
    assert (result.exit_code, "History.csv is not text" in result.stdout) == (0, True)


def test_zeros_filled_in_ahead_of_time_are_not_taken_for_a_collapse():
    ahead = [[f"2027-01-{day:02} {hour:02}:00", "Algebra", 0] for day in range(4, 20) for hour in range(24)]
    assert read(forecasting(History=history() + ahead)).expected_demand.forecast.total == pytest.approx(189, rel=0.03)


def test_forecast_prints_json_and_writes_its_tab_only_when_asked(tmp_path):
    rows = [*history(), ["2026-12-01 05:00", "Algebra", "many"]]
    folder = save_folder(tmp_path / "week", tabs(History=rows, Availability=None, Demand=None))
    before = contents(folder)
    found = json.loads(run("forecast", folder, *WEEK, "--json", "--out", "out").stdout)
    [ten] = [e for e in found["forecast"] if (e["topic"], e["start"]) == ("Algebra", "2027-01-11T10:00:00-05:00")]
    assert (ten["students"], ten["target"], ten["minimum"]) == (pytest.approx(4, rel=0.05), 2, 0)
    assert [(week["students"], week["error"] < 0.1) for week in found["past"]] == [(189, True)] * 2
    assert [problem["cell"] for problem in found["problems"]] == [f"C{len(rows)}"]
    assert (contents(folder), Path("out/forecast-2027-01-11.png").exists()) == (before, True)

    assert "About 189 students" in run("forecast", folder, *WEEK, "--publish").stdout
    Path(folder, "Forecast.csv").rename(Path(folder, "Demand.csv"))
    assert read(folder).week.targets == read(forecasting(History=rows)).week.targets


@pytest.mark.parametrize("command", ["forecast", "simulate"])
def test_without_history_the_commands_say_what_they_need(tmp_path, bot, command):
    result = run(command, save_folder(tmp_path / "week", tabs()))
    assert (result.exit_code, "Start, Topic and Students" in result.stderr) == (2, True)
    bot.command(command)
    assert "Start, Topic and Students" in bot.reply() + "".join(post.shown for post in bot.posts(MIA))
    bot.command(command, TUTOR)
    assert "Only managers" in bot.reply(TUTOR)


def test_simulate_judges_the_published_week_with_each_tutors_capacity(tmp_path):
    def simulated(capacity):
        tutors = [[*TUTORS, "Capacity"], ["Ada Ash", ADA, 20, 0, 12, "Algebra, Biology", capacity]]
        folder = save_folder(tmp_path / "week", tabs(History=history(), Tutors=tutors, Shifts=MONDAY_SHIFT))
        return json.loads(run("simulate", folder, *WEEK, "--json", "--surge", "+50%").stdout)

    alone, many = simulated(1), simulated(20)
    assert (many["schedule"], many["surge"]["extra_demand"]) == ("published", 0.5)
    assert many["surge"]["students"] == pytest.approx(1.5 * 189, rel=0.03)
    assert many["normal"]["in_time"]["value"] == pytest.approx(24 / 189, abs=0.01)  # those who come in her shift
    assert alone["normal"]["in_time"]["value"] < many["normal"]["in_time"]["low"]


@pytest.mark.parametrize(
    ("typed", "surge"), [("+30%", 0.3), ("50", 0.5), ("-12.5 %", -0.125), ("+ 5 %", 0.05), ("0%", 0)]
)
def test_a_surge_is_a_percentage(typed, surge):
    assert surge_of(typed) == surge


@pytest.mark.parametrize("typed", ["0.3", "2", "lots", "-100%", "nan", "5000%", ""])
def test_a_surge_that_is_unclear_is_refused(typed):
    with pytest.raises(UserError, match="such as"):
        surge_of(typed)


def test_the_forecast_in_slack_has_a_picture_and_a_button_that_writes_its_tab(make_service):
    service = make_service(forecasting()).start()
    service.command("forecast")
    assert "About 189 students" in service.report().shown
    assert ("forecast-2027-01-11.png" in service.files(MIA), "Forecast" in service.book.titles) == (True, False)
    service.click(service.report(), "write forecast")
    assert service.book.rows("Forecast")[3][:3] == ["Algebra", "Monday", "09:00-10:00"]


def test_simulate_in_slack_takes_a_week_and_a_surge_and_says_which_schedule_it_judged(make_service):
    service = make_service(tabs({"Publish": "after approval"}, History=history())).start()
    service.command("simulate +50% 2027-01-18")
    assert all(words in service.report().shown for words in ("18 January", "With 50% more", "made just now"))
    assert "Runs" not in service.book.titles
    service.command("generate")
    service.command("simulate next week")
    assert all(words in service.report().shown for words in ("11 January", "With 30% more", "the draft"))


@pytest.mark.parametrize(("rows", "has_line"), [(history(), True), (history(1), False), (None, False)])
def test_managers_and_not_tutors_get_the_expected_wait_when_there_is_history(make_service, rows, has_line):
    service = make_service(tabs(History=rows))
    service.clock().tick()
    service.pass_time(hours=21)
    service.clock().tick()
    [post] = service.posts()
    assert ("wait" in post.shown, "Expected wait" in service.report().shown) == (False, has_line)


def test_the_expected_wait_does_not_hide_the_students_who_give_up(make_service):
    # Nobody works at 03:00, when 315 of a week's 504 students come.
    nights = [[f"{start[:10]} 03:00", "Algebra", 45] for start, *_ in history()[1::9]]
    service = make_service(tabs(History=history() + nights)).start()
    service.command("generate")
    [share] = re.findall(r"within 2 minutes, and (\d+)% never are", thread(service))
    assert f"{share}% are never answered" in service.report().shown
    assert int(share) >= 60


def test_a_wait_that_rests_on_a_misspelt_topic_is_not_given_and_the_managers_hear_why(make_service):
    rows = [[start, topic.replace("Algebra", "Algebra I"), n] for start, topic, n in history()]
    service = make_service(tabs(History=rows)).start()
    service.command("generate")
    assert "Expected wait" not in service.report().shown + thread(service)
    assert "No expected wait" in service.report().shown
    assert "Did you mean “Algebra”" in thread(service)


def test_a_target_for_one_week_that_optimising_for_students_may_not_meet_is_warned_of():
    exams = [[*DEMAND, "Week"], ["Algebra", "Friday", "09:00-12:00", 4, "", "2027-01-11"]]
    reading = read(forecasting({"Optimise for": "students served"}, Demand=exams))
    assert "Give them Minimums" in found_at(reading, "Demand D2").message


def test_the_post_goes_out_even_if_the_simulation_fails(make_service, monkeypatch):
    service = make_service(tabs(History=history())).start()
    monkeypatch.setattr("tutor_scheduler.solver.simulation.simulate.simulate_each", lambda *_: 1 / 0)
    service.command("generate")
    assert (len(service.posts()), "Expected wait" in service.report().shown) == (1, False)


def test_optimising_for_students_spends_the_budget_where_they_would_wait(make_service):
    """Money for one shift: Cal would cover more Targets, but Ben would answer four times the students."""
    tutors = [TUTORS, ["Ben Birch", BEN, 20, 0, 3, "Algebra"], ["Cal Cedar", CAL, 20, 0, 3, "Biology"]]
    wanted = [DEMAND, ["Algebra", "Tuesday", "10:00-12:00", 1], ["Biology", "Wednesday", "18:00-21:00", 1]]
    for goal, works in (("topic coverage", CAL), ("students served", BEN)):
        settings = {"Weekly budget": 60, "Optimise for": goal}
        service = make_service(tabs(settings, History=history(), Tutors=tutors, Demand=wanted)).start()
        service.command("generate")
        assert [shift[0] for shift in service.shifts()] == [works]
        assert ("Before hours were moved, coverage was 60.0%" in thread(service)) == (works == BEN)
