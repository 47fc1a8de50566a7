import pytest

from tutor_scheduler.solver.calendar import DAYS

from ..servers.google.cells import Formula
from ..workbooks import ADA, BEN, CAL, PLAN, offered, read
from .service import ADMIN, MIA
from .team import UADA, UBEN, UCAL, UDEE, published, team


@pytest.fixture
def week(make_service):
    return published(make_service, told=False).start()


def fill_in(service, user, command, **typed):
    service.command(command, user)
    return service.submit(user, **typed)


def typed_in(view):
    return [block["element"].get("initial_value", "") for block in view.blocks if block["type"] == "input"]


def understood(service, index):
    return offered(read(PLAN, opener=service.opener), index)


def test_me_and_the_home_show_this_week_and_next(week):
    week.now = week.now.replace(day=11, hour=15)
    week.command("me", UADA)
    for shown in (week.reply(UADA), week.home(UADA).shown):
        assert "*This week*, from 11 January 2027 · 4 hours\n• Mon 11 Jan, 09:00–13:00 · *on now*" in shown
        assert "*Next week*, from 18 January 2027\nNot published yet." in shown
        assert "Tue 12" not in shown
        assert "coverage" not in shown
    week.click(week.slack.home(UADA), "off", UADA)
    assert "First day" in week.slack.modal(UADA).shown


def test_the_home_shows_managers_the_runs_and_strangers_how_to_be_found(week):
    shown = week.home(MIA).shown
    assert "The week of 11 January 2027: published, tier 0, coverage 100%" in shown
    assert "Thursday 2027-01-07 09:00 EST" in shown
    assert "Open cover requests\nNone." in shown
    assert f"put {ADMIN} under Slack ID" in week.home(ADMIN).shown


def test_me_works_while_other_tabs_have_errors_and_never_shows_them(week):
    week.book.edit("Demand", "D2", "many")
    week.book.edit("Tutors", "C3", "secret pay")
    week.command("me", UADA)
    assert "Mon 11 Jan" in week.reply(UADA)
    week.book.access = "none"
    assert "cannot be used just now" in week.home(UADA).shown


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("now", "*On now* · 1 tutor\n• Until 13:00: Ada Ash\n*Next*\n• From Tue 12 Jan, 10:00: Ben Birch"),
        ("now BIO", "*On now for Biology* · 1 tutor"),
        ("now chemistry", "*On now for Chemistry*\nNobody.\n*Next*\nNo later shift"),
        ("now algibra", "Did you mean “Algebra”?"),
    ],
)
def test_now_shows_who_is_on_and_who_is_next(week, text, says):
    week.book.edit("Tutors", "F5", "Chemistry")
    week.now = week.now.replace(day=11, hour=15)
    week.command(text, ADMIN)
    assert says in week.reply(ADMIN)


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


def test_time_off_adds_one_row_that_the_planner_reads(week):
    for _ in range(2):
        assert not fill_in(week, UDEE, "off", First_day="2027-01-13", Last_day="2027-01-14")
    fill_in(week, UCAL, "off", First_day="2027-01-11", From="11:30")
    assert week.book.rows("Time off")[1:] == [
        ["dee@example.org", "2027-01-13", "2027-01-14"],
        [CAL, "2027-01-11 11:30", "2027-01-12 00:00"],
    ]
    assert (understood(week, 1), understood(week, 3)) == (["Monday 09:00–11:00"], [])
    assert "Wed 13 Jan 2027 to Thu 14 Jan 2027" in week.last(UDEE).shown


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"First_day": "2027-01-12", "Last_day": "2027-01-11"}, "Last day"),
        ({"First_day": "2027-01-12", "From": "14:00", "Until": "09:00"}, "Until"),
        ({"First_day": "2026-01-12"}, "First day"),
        ({"First_day": "2027-01-12", "Last_day": "2029-01-12"}, "Last day"),
    ],
)
def test_a_mistake_in_time_off_is_shown_beside_its_field(bot, typed, field):
    assert list(fill_in(bot, UADA, "off", **typed)) == [field]
    assert "Time off" not in bot.book.titles


@pytest.mark.parametrize(
    ("command", "typed"), [("off", {"First_day": "2027-01-11"}), ("availability", {"Monday": "10-4"})]
)
def test_a_change_that_clashes_with_a_shift_leaves_it_and_leads_to_cover_or_a_repair(week, command, typed):
    fill_in(week, UADA, command, **typed)
    assert "You still have 1 published shift" in week.last(UADA).shown
    assert "Ada Ash can no longer work 1 published shift" in week.last(MIA).shown
    assert [shift[0] for shift in week.shifts()] == [ADA, BEN]
    week.click(week.last(UADA), "offer", UADA)
    assert "I am asking 2 tutors" in week.reply(UADA)
    week.click(week.last(MIA), "replan")
    assert "Repair of the week of 11 January 2027" in week.report().shown


def test_time_off_is_typed_on_the_clock_that_shifts_are_shown_on_and_availability_says_that_it_is_not(week):
    week.slack.add_user(UADA, ADA, "Ada Ash", tz="America/Vancouver")
    week.pass_time(minutes=11)
    week.command("off 11 Jan 2027", UADA)
    assert week.slack.modal(UADA).blocks[0]["element"]["initial_date"] == "2027-01-11"
    week.submit(UADA, First_day="2027-01-11", From="06:00", Until="07:00")
    assert week.book.rows("Time off")[1] == [ADA, "2027-01-11 09:00", "2027-01-11 10:00"]
    assert "Mon 11 Jan, 06:00–10:00" in week.last(UADA).shown
    week.command("availability", UADA)
    assert "09:00 for you is 12:00 there" in week.slack.modal(UADA).shown
