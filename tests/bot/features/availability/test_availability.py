from datetime import datetime

import pytest

from tutor_scheduler.bot.workflow.week_names import fixed_week
from tutor_scheduler.sheets.record.cover_requests import CoverRequest, CoverState
from tutor_scheduler.sheets.record.shifts import Shift
from tutor_scheduler.solver.calendar import DAYS

from ....servers.google.cells import Formula
from ....workbooks import ADA, BEN, CAL, MONDAY
from ...service import MIA
from ...team import DEE, UADA, UBEN, UCAL, UDEE, fill_in, heard, team, understood


def typed_in(view):
    return [block["element"].get("initial_value", "") for block in view.blocks if block["type"] == "input"]


def test_the_form_opens_before_the_workbook_is_read_and_holds_what_the_tutor_gave(week):
    opened = []
    week.google.faults.add(lambda: opened.append(week.slack.modal(UBEN)), matching="spreadsheets.get")
    week.command("availability", UBEN)
    assert opened == [week.slack.modal(UBEN)]
    assert typed_in(opened[0]) == ["09:00-13:00", "10:00-14:00", *[""] * 5]


def test_mistakes_are_shown_beside_their_fields_and_nothing_is_written(week):
    before = week.book.rows("Availability")
    mistakes = fill_in(
        week, UCAL, "availability", Monday="1-4", Tuesday="9am-1pm", Friday="=SUM(A1)", Sunday="2027-01-11"
    )
    assert list(mistakes) == ["Monday", "Friday", "Sunday"]
    assert "am or pm" in mistakes["Monday"]
    assert all(mistakes.values())
    assert week.book.rows("Availability") == before


@pytest.mark.parametrize("sorted_at", ["never", "while the form is open", "just before the write"])
def test_saving_touches_only_the_tutors_own_row_even_if_the_sheet_is_sorted(week, sorted_at):
    def sort():
        header, *rows = week.book.rows("Availability")
        week.book.put("Availability", [header, *reversed(rows)])

    expected = {row[0]: row for row in week.book.rows("Availability")} | {CAL: [CAL, None, "09:00-17:00, 22:00-02:00"]}
    week.command("availability", UCAL)
    if sorted_at == "while the form is open":
        sort()
    elif sorted_at == "just before the write":
        week.google.faults.add(sort, matching="batchUpdate")
    assert not week.submit(UCAL, Monday="", Tuesday="9-5 and 10pm-2am")
    assert {row[0]: row for row in week.book.rows("Availability")} == expected
    assert "Tuesday: 09:00–17:00, 22:00–02:00" in week.last(UCAL).shown
    assert not week.posts(MIA)


def test_one_weeks_availability_gets_a_row_of_its_own_and_leaves_the_standing_one(week):
    week.book.tab("Availability").set_grid({"columnCount": 8})
    week.command("availability", UCAL)
    week.click(week.slack.modal(UCAL), "availability", UCAL, selected_option={"value": "2027-01-11"})
    week.submit(UCAL, Friday="noon-6pm")
    assert understood(week, 1) == ["Monday 09:00–13:00", "Friday 12:00–18:00"]
    fill_in(week, UCAL, "availability next week", Monday="")
    assert understood(week, 1) == ["Friday 12:00–18:00"]
    rows = week.book.rows("Availability")
    assert (rows[0][-1], rows[3], len(rows)) == ("Week", [CAL, "09:00-13:00"], 6)
    fill_in(week, UCAL, "availability", Sunday="all day")
    assert "the week of 11 January 2027 still holds" in week.last(UCAL).shown


def test_a_tutor_with_no_row_gets_one_in_the_sheets_own_columns(make_service):
    offers = [["Spring term"], [], ["Notes", "Name", "Fri", "Mon"], ["", "Ada Ash", "", "9am-1pm"]]
    service = make_service(team(Availability=offers)).start()
    fill_in(service, UCAL, "availability", Monday="9-12")
    assert service.book.rows("Availability")[4] == [None, "Cal Cedar", None, "09:00-12:00"]


def test_availability_in_a_spreadsheet_of_its_own_is_saved_there(make_service):
    service = make_service(team({"Availability from": "https://docs.google.com/spreadsheets/d/1Offers/edit"}))
    offers = service.google.add("1Offers", {"Hours": team()["Availability"]})
    fill_in(service.start(), UCAL, "availability", Monday="14:00-18:00")
    assert offers.rows("Hours")[3] == [CAL, "14:00-18:00"]
    offers.access = "reader"
    fill_in(service, UCAL, "availability", Monday="15:00-19:00")
    assert "You gave Monday: 15:00-19:00" in service.last(UCAL).shown


@pytest.mark.parametrize(
    ("content", "says"),
    [
        (team(Availability=[["Timestamp", "Email", *DAYS], ["2027-01-02 10:00", CAL, "9-5"]]), "comes from a form"),
        (team(Availability=[["Tutor", "Monday 9am-10am", "Monday 10am-11am"], [CAL, "x"]]), "tab called Availability"),
        (team({"Availability link": "https://forms.example.org/a?b&c"}), "<https://forms.example.org/a?b&amp;c>"),
    ],
)
def test_availability_that_the_bot_cannot_edit_says_where_to_go(make_service, content, says):
    service = make_service(content).start()
    service.command("availability", UCAL)
    assert says in service.slack.modal(UCAL).shown
    assert "submit" not in service.slack.modal(UCAL).body


def test_a_tab_that_a_formula_fills_is_never_written(week):
    week.book.edit("Availability", "A1", Formula('=QUERY(Answers!A:H, "select *")', "Tutor"))
    fill_in(week, UCAL, "availability", Monday="14:00-18:00")
    assert "I cannot change availability" in week.last(UCAL).shown
    assert week.book.rows("Availability")[3] == [CAL, "09:00-13:00"]


def test_those_with_no_availability_are_reminded_once_four_days_before_the_run(make_service):
    content = team(Time_off=[["Tutor", "From", "To"], [DEE, "2027-01-18", "2027-01-24"]])
    content["Availability"] = [["Tutor", *DAYS, "Week"], [ADA, "soonish"], [BEN, *[""] * 7, "2027-01-18"]]
    service = make_service(content)
    service.slack.add_user(UDEE, DEE)
    assert not heard(service, lambda: service.pass_time(days=3, hours=20, minutes=58))  # Sunday 08:58
    news = heard(service, lambda: service.pass_time(minutes=2))
    assert set(news) == {UADA, UCAL}
    assert "no availability from you for the week of 18 January 2027" in news[UCAL]
    assert "Thu 14 Jan at 09:00" in news[UCAL]
    assert "Availability B2" in news[UADA]
    assert not heard(service, lambda: service.pass_time(days=1))
    service.start().click(service.last(UCAL), "availability", UCAL)
    assert "When can you work?" in service.slack.modal(UCAL).shown


def test_hours_that_a_tutor_said_yes_to_are_named_until_taken_back_in_the_way_given(week):
    services = week.context().services
    hours = Shift("", *(datetime.fromisoformat(f"2027-01-17T{hour}:00-05:00") for hour in (14, 16)))
    agreed = CoverRequest(hours, week.now, state=CoverState.MADE_AVAILABLE, opened_by="Mia Maple", only_for=CAL)
    record = services.read(fixed_week(MONDAY)).record
    services.write(record.snapshot, record.covers.save(week.now, agreed))
    week.pass_time(minutes=10)

    week.command("availability 11 jan", UCAL)
    assert "said yes to Sun 17 Jan 14:00–16:00" in week.slack.modal(UCAL).shown
    week.submit(UCAL)
    assert "`/schedule off 17 Jan 14:00 to 16:00`" in week.last(UCAL).shown
    week.command("off 17 Jan 14:00 to 16:00", UCAL)
    fields = [block["element"] for block in week.slack.modal(UCAL).blocks if block["type"] == "input"]
    filled = {each["action_id"]: each.get("initial_date") or each.get("initial_time") for each in fields}
    assert {"2027-01-17", "14:00", "16:00"} <= {*filled.values()}
    assert not week.submit(UCAL, **{name.replace(" ", "_"): value for name, value in filled.items() if value})
    week.command("availability", UCAL)
    assert "said yes" not in week.slack.modal(UCAL).shown
