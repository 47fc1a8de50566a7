"""Time off as a request: who hears what, approval, withdrawal and sick days."""

import math
from copy import copy
from datetime import date
from functools import partial

import pytest

from ....servers import Refusal
from ....servers.google.cells import Formula
from ....workbooks import ADA, BEN, CAL, DEMAND, PLAN, SHIFTS, read
from ...service import MIA, TUTOR
from ...team import DEE, UADA, UBEN, UCAL, UDEE, fill_in, heard, published, team, understood

QUIET = {"Availability reminder": "off", "Shift reminder": "off"}
COLUMNS = ["Tutor", "From", "To"]


def started(make_service, settings=None, **tabs):
    return published(make_service, team(QUIET | (settings or {}), **tabs)).start(http=True)


@pytest.fixture
def free(make_service):
    """A team whose time off needs no approval."""
    return started(make_service)


@pytest.fixture
def strict(make_service):
    return started(make_service, {"Approve time off": "yes"})


def ask(service, user=UADA, day="2027-01-11", **typed):
    """Asks for a day off, and gives what the managers are sent."""
    fill_in(service, user, "off", First_day=day, **typed)
    service.deliver()
    return service.last(MIA)


def statuses(service):
    return [row.get("Status", "") for row in service.records("Time off")]


def buttons(surface):
    controls = [each for block in surface.blocks for each in (*block.get("elements", ()), block.get("accessory", {}))]
    return [(each["action_id"], each["value"]) for each in controls if each.get("type") == "button"]


def test_managers_hear_once_of_each_week_concerned_and_never_of_what_they_typed(free):
    free.book.put("Time off", [COLUMNS, [BEN, "2027-01-18"]])
    news = heard(
        free, lambda: fill_in(free, UADA, "off", First_day="2027-01-11", Last_day="2027-01-25", Reason="Exams")
    )
    assert set(news) == {UADA, MIA}
    for words in (
        "*Ada Ash is taking time off*\nMon 11 Jan 2027 to Mon 25 Jan 2027 (America/Toronto)\nReason: Exams",
        "can no longer work 1 published shift:* Mon 11 Jan 09:00–13:00",
        "11 January 2027*, if nobody takes over\n• Nobody else is on shift for 4 hours: Monday 09:00–13:00.",
        "18 January 2027*, not yet published\n• Nobody free teaches Biology for 4 hours: Monday 09:00–13:00.",
        "25 January 2027*, not yet published\n• Enough others are free in the 7 hours that they offer then.",
        "Also off then: Ben Birch.",
    ):
        assert words in news[MIA]
    assert not heard(free, lambda: None)
    assert heard(free, lambda: fill_in(free, UADA, "off", First_day="2027-01-11", Last_day="2027-01-25")).keys() == {
        UADA
    }


def test_gaps_are_told_apart_by_how_grave_they_are(make_service):
    hours = [("09:00-10:00", 3, 3), ("10:00-12:00", 3, 1), ("12:00-15:00", 1, 1)]
    service = started(make_service, Demand=[DEMAND, *(["Algebra", "Monday", *each] for each in hours)])
    assert ask(service, day="2027-01-18").shown.split("\n• ")[1:] == [
        "Nobody else is free for 2 hours: Monday 13:00–15:00.",
        "Too few are free for the Minimum of Algebra in 1 hour: Monday 09:00–10:00.",
        "Too few are free for the Target of Algebra in 2 hours: Monday 10:00–12:00.",
    ]


def test_the_news_outlasts_a_refusal_by_slack_a_restart_and_errors_in_the_workbook(free):
    fill_in(free, UADA, "off", First_day="2027-01-18")
    free.book.edit("Demand", "D2", "many")
    free.slack.faults.add(Refusal("message_limit_exceeded"), matching="chat.postMessage", times=math.inf)
    free.deliver()
    assert not free.posts(MIA)
    assert "because the workbook has errors" in heard(free, free.slack.faults.clear)[MIA]
    assert len(free.posts(MIA)) == 1


def test_a_request_counts_only_once_approved_and_then_leads_to_cover_or_a_repair(strict):
    request = ask(strict, Reason="<!channel> =1+1")
    assert "counts only once a manager approves" in strict.last(UADA).shown
    assert "It would hit 1 published shift" in request.shown
    assert "&lt;!channel&gt; =1+1" in request.shown
    assert understood(strict, 0) == ["Monday 09:00–16:00"]
    assert "Time off that waits for a manager: Mon 11 Jan" in strict.home(UADA).shown

    news = heard(strict, lambda: strict.start(http=True).click(request, "approve time off"))
    assert (statuses(strict), understood(strict, 0), buttons(request)) == (["approved"], [], [])
    assert set(news) == {UADA, MIA}
    assert "Mia Maple has approved your time off" in news[UADA]
    assert "offer" in dict(buttons(strict.last(UADA)))
    assert dict(buttons(strict.last(MIA)))["replan"].startswith("2027-01-11|")


def test_a_request_is_declined_from_home_and_its_message_then_does_nothing(strict):
    request = ask(strict, day="2027-01-18")
    news = heard(strict, lambda: strict.click(strict.home(MIA), "decline time off"))
    assert "Mia Maple has declined your time off" in news[UADA]
    assert "asks for time off" not in strict.slack.home(MIA).shown
    assert (statuses(strict), buttons(request)) == (["declined"], [])
    assert "was declined by Mia Maple" in request.shown
    assert not read(PLAN, date(2027, 1, 18), strict.opener).findings


def test_of_two_answers_at_once_the_first_stands(strict):
    request = ask(strict)
    decline = partial(strict.click, copy(request), "decline time off")
    strict.google.faults.add(lambda: (strict.start(http=True), decline()), matching="batchUpdate")
    strict.click(request, "approve time off")
    assert "Nothing was done. This time off was declined by Mia Maple." in request.shown
    assert statuses(strict) == ["declined"]


@pytest.mark.parametrize(
    ("cell", "text", "says"), [("C2", "2027-01-29", "changed or deleted"), ("D2", "no", "declined")]
)
def test_approve_never_approves_other_dates_than_were_shown_or_overrules_the_tab(strict, cell, text, says):
    request = ask(strict)
    strict.book.edit("Time off", cell, text)
    strict.click(request, "approve time off")
    assert (says in request.shown, buttons(request)) == (True, [])
    assert "approved" not in statuses(strict)


def test_a_tutor_hears_an_answer_typed_into_the_tab_and_may_ask_again_once_the_row_is_gone(strict):
    ask(strict, day="2027-01-18")
    assert "A manager has declined" in heard(strict, lambda: strict.book.edit("Time off", "D2", "Denied"))[UADA]
    strict.book.put("Time off", strict.book.rows("Time off")[:1])
    assert "asks for time off" in heard(strict, lambda: ask(strict, day="2027-01-18"))[MIA]


def test_nobody_acts_on_or_sees_what_is_not_theirs(strict):
    request = ask(strict, Reason="Hospital")
    confirmation, before = strict.last(UADA), strict.book.rows("Time off")
    strict.click(request, "approve time off", TUTOR)
    assert "Only managers" in strict.reply(TUTOR)
    strict.click(confirmation, "withdraw time off", UBEN)
    assert "not your time off" in strict.reply(UBEN)
    strict.command("sick ada", UBEN)
    assert "Only a manager" in strict.reply(UBEN)
    strict.command("off", UADA)
    strict.click(strict.slack.modal(UADA), "list time off", UBEN)  # whose value names Ada
    strict.command("off")
    strict.click(strict.slack.modal(MIA), "list time off", UCAL)  # whose value means everyone
    for shown in (strict.slack.modal(UADA).shown, strict.slack.modal(MIA).shown):
        assert "No time off is coming up" in shown
    assert "Hospital" not in strict.home(UBEN).shown + str(strict.book.rows("Messages"))
    assert strict.book.rows("Time off") == before


def test_a_form_for_someone_else_is_refused_once_its_sender_no_longer_manages(free):
    free.command("off ada friday")
    free.set("Managers", "root@example.org")
    free.submit(MIA, Tutor=ADA, First_day="2027-01-08")
    assert "Only managers" in free.last(MIA).shown
    assert not free.records("Time off")


def test_a_manager_is_reminded_once_before_the_run_and_the_run_names_what_waits(strict):
    for user in (UADA, UBEN):
        ask(strict, user, "2027-01-18")
    strict.pass_time(days=6, hours=20)
    assert not heard(strict, lambda: None)
    strict.pass_time(hours=1)  # Wednesday 09:00, a day before the run
    reminder = heard(strict, lambda: None)[MIA]
    assert "2 requests for time off are waiting" in reminder
    assert "I make the week of 18 January 2027 on Thu 14 Jan at 09:00" in reminder
    assert not heard(strict, lambda: None)

    strict.click(strict.last(MIA), "list time off")
    listing = strict.slack.modal(MIA)
    strict.click(listing, "approve time off", value=buttons(listing)[2][1])
    assert (statuses(strict), listing.shown.count("asks for time off")) == (["pending", "approved"], 1)

    strict.command("generate")
    whole_report = "\n".join(message.shown for message in strict.slack.messages(MIA))
    assert "Ada Ash's time off, 2027-01-18, is waiting for approval" in whole_report
    news = heard(strict, lambda: None)
    assert "hits 1 published shift" in news[MIA]
    assert "could not read" not in news[UADA]

    strict.now = strict.now.replace(day=17, hour=23, minute=30)  # 18:30 on the evening before
    news = heard(strict, lambda: None)
    assert ("not approved yet" in news[UADA], "is waiting" in news[MIA]) == (True, True)


def test_a_request_that_comes_just_before_the_run_is_not_followed_by_a_reminder(strict):
    strict.pass_time(days=7)
    assert "I make the week of 18 January" in ask(strict, day="2027-01-18").shown
    assert not heard(strict, lambda: None)


def test_a_tutor_sees_all_of_theirs_and_withdraws_one_from_a_sorted_tab(free):
    for day in ("2027-01-11", "2027-06-07"):
        ask(free, day=day, Reason="Exam")
    free.command("off", UADA)
    free.click(listing := free.slack.modal(UADA), "list time off", UADA)
    assert "*Mon 7 Jun 2027*\n:white_check_mark: Booked\nReason: Exam" in listing.shown
    header, *rows = free.book.rows("Time off")
    free.book.put("Time off", [header, *rows[::-1]])
    news = heard(free, lambda: free.click(listing, "withdraw time off", UADA, buttons(listing)[0][1]))
    assert (statuses(free), understood(free, 0)) == (["booked", "withdrawn"], ["Monday 09:00–16:00"])
    assert (set(news), "has withdrawn their time off" in news[MIA]) == ({MIA}, True)
    assert "Your time off is withdrawn" in listing.shown

    assert "can no longer work" in heard(free, lambda: ask(free))[MIA]
    assert statuses(free) == ["booked", "booked"]


def test_withdrawing_time_off_that_has_begun_keeps_the_part_that_was_taken(free):
    fill_in(free, UDEE, "off", First_day="2027-01-07", Last_day="2027-01-15")
    free.now = free.now.replace(day=10, hour=17, minute=30)
    free.click(free.last(UDEE), "withdraw time off", UDEE)
    assert [row[1:4] for row in free.book.rows("Time off")[1:]] == [
        ["2027-01-07", "2027-01-15", "withdrawn"],
        ["2027-01-07 00:00", "2027-01-10 12:30", "booked"],
    ]


def test_a_manager_enters_and_withdraws_time_off_for_a_tutor_who_hears_of_both(strict):
    strict.command("off ada 11 jan exam")
    assert strict.slack.modal(MIA).blocks[1]["element"]["initial_option"]["value"] == ADA
    news = heard(strict, lambda: strict.submit(MIA, Tutor=ADA, First_day="2027-01-11"))
    assert "Mia Maple has entered time off for you*\nMon 11 Jan 2027 (America/Toronto)\nReason: exam" in news[UADA]
    assert (statuses(strict), "Entered by Mia Maple" in news[MIA]) == (["booked"], True)
    assert "*Ada Ash* is off · Mon 11 Jan 2027" in strict.home(MIA).shown
    news = heard(strict, lambda: strict.click(strict.posts(MIA)[0], "withdraw time off"))
    assert (set(news), "Mia Maple has withdrawn your time off" in news[UADA]) == ({UADA}, True)


def test_a_managers_own_tab_stays_whole_and_her_remarks_stay_hers(make_service):
    header = ["Notes", "End date", "Name", "Approved", "Start date", "Reason"]
    rows = [
        ["paid", "12 Jan", "Ben Birch", "FALSE", "12 Jan", "Again!"],
        ["unpaid", "13/01/2027", "Dogwood, Dee", "TRUE", "13/01/2027"],
    ]
    service = make_service(team(QUIET, Leave=[["Leave, 2027"], header, *rows])).start(http=True)
    service.slack.add_user(UDEE, DEE, "Dee Dogwood")
    assert heard(service, lambda: None).keys() == {MIA}
    news = heard(service, lambda: service.click(service.last(MIA), "approve time off"))
    fill_in(service, UCAL, "off", First_day="2027-01-11", Reason="Back on 01/13/2027, in März")
    service.command("off list", UBEN)
    assert ":white_check_mark: Approved" in service.slack.modal(UBEN).shown
    assert "Again!" not in news[UBEN] + service.slack.modal(UBEN).shown
    title, headings, ben, dee, cal = service.book.rows("Leave")
    assert (title, headings, dee) == (["Leave, 2027"], [*header, "Entered in Slack", "Changed in Slack"], rows[1])
    assert ben[:6] == ["paid", "12 Jan", "Ben Birch", "approved", "12 Jan", "Again!"]
    assert cal[:6] == [None, "2027-01-11", CAL, "booked", "2027-01-11", "Back on 01/13/2027, in März"]
    assert [understood(service, index) for index in (1, 2, 3)] == [[], ["Monday 09:00–13:00"], []]


def test_rows_typed_by_hand_need_no_status_because_the_bot_added_that_column(free):
    free.book.put("Time off", [COLUMNS, [DEE, "2027-01-13"]])
    fill_in(free, UCAL, "off", First_day="2027-01-11", Reason="Exam")
    reading = read(PLAN, opener=free.opener)
    assert [found for found in (*reading.findings, *reading.unread) if found.place.tab == "Time off"] == []
    assert understood(free, 3) == []


def test_a_status_that_a_formula_gives_is_not_typed_over(strict):
    request = ask(strict)
    strict.book.edit("Time off", "D2", Formula('=IF(H2,"approved","pending")', "pending"))
    strict.click(request, "approve time off")
    assert ("filled by a formula" in strict.reply(), statuses(strict)) == (True, ["pending"])


@pytest.mark.parametrize(
    ("typed", "filled"),
    [
        ("friday 2-5pm dentist", {"First day": "2027-01-08", "From": "14:00", "Until": "17:00", "Reason": "dentist"}),
        ("tomorrow", {"First day": "2027-01-07"}),
        ("24 Jan - 2 Feb", {"First day": "2027-01-24", "Last day": "2027-02-02"}),
        ("next week", {"First day": "2027-01-11", "Last day": "2027-01-17"}),
        ("31 feb", {}),
    ],
)
def test_typed_dates_fill_in_the_form(bot, typed, filled):
    bot.command(f"off {typed}", UADA)
    form = bot.slack.modal(UADA)
    boxes = [block["element"] for block in form.blocks if block["type"] == "input"]
    assert {box["action_id"]: box[key] for box in boxes for key in box if key.startswith("initial")} == filled
    assert (":warning:" in form.shown) == (not filled)


def test_a_manager_of_many_can_pick_any_tutor_and_an_unclear_name_picks_none(make_service):
    tutors = [["Name", "Email"], *([f"Sam {n}", f"t{n}@example.org"] for n in range(250))]
    service = make_service(team(Tutors=tutors)).start(http=True)
    service.command("off sam friday")
    form = service.slack.modal(MIA)
    menu = next(block["element"] for block in form.blocks if block["type"] == "input")
    assert (sum(len(group["options"]) for group in menu["option_groups"]), "initial_option" in menu) == (250, False)
    assert ("That could be Sam 0, Sam 1" in form.shown, "2027-01-08" in str(form.blocks)) == (True, True)


def test_sick_takes_today_off_with_no_press_and_no_approval_and_looks_for_cover(strict):
    ask(strict)
    strict.now = strict.now.replace(day=11, hour=12)  # 07:00, before her shift
    news = heard(strict, lambda: strict.command("sick", UADA))
    assert (statuses(strict), understood(strict, 0)) == (["booked"], [])
    assert ("Ada Ash is off sick" in news[MIA], "can no longer work" in news[MIA]) == (True, True)
    assert (set(news), "I have begun to look for cover." in news[MIA]) == ({MIA, UBEN, UCAL}, True)
    assert "You need do nothing more" in strict.reply(UADA)
    assert [row["State"] for row in strict.records("Requests")] == ["open"]
    assert MIA not in heard(strict, lambda: strict.command("sick", UADA))


def test_sick_is_no_way_round_approval_for_later_days_and_a_manager_can_report_it(strict):
    strict.command("sick next week", UADA)
    strict.click(strict.slack.ephemerals(UADA)[-1], "off", UADA)
    assert ("2027-01-17" in str(strict.slack.modal(UADA).blocks), strict.records("Time off")) == (True, [])
    strict.command("sick")
    assert "Say who is ill" in strict.reply()
    strict.command("sick ben tomorrow")
    assert strict.book.rows("Time off")[1][:5] == [BEN, "2027-01-07", "2027-01-07", "booked", "Sick"]


def test_a_manager_is_asked_to_tell_a_tutor_who_is_not_in_slack(make_service):
    pending = [[*COLUMNS, "Status"], [DEE, "2027-01-13", "", "pending"]]
    service = make_service(team(QUIET, Time_off=pending)).start(http=True)
    service.deliver()
    news = heard(service, lambda: service.click(service.last(MIA), "decline time off"))
    assert "Dee Dogwood is not in Slack, so please tell them" in news[MIA]


def test_sick_in_a_direct_message_takes_one_press(strict):
    question = strict.write("Sorry, I'm sick today", UADA)
    assert not strict.records("Time off")
    action, value = buttons(question)[0]
    strict.click(question, action, UADA, value)
    assert strict.book.rows("Time off")[1][:5] == [ADA, "2027-01-06", "2027-01-06", "booked", "Sick"]


def test_time_off_over_a_term_of_shifts_fits_in_both_messages(make_service):
    days = [date.fromordinal(date(2027, 1, 11).toordinal() + n) for n in range(8 * 7)]
    shifts = [SHIFTS, *([ADA, f"{day} 09:00", f"{day} 13:00"] for day in days)]
    service = make_service(team(QUIET, Shifts=shifts)).start(http=True)
    fill_in(service, UADA, "off", First_day="2027-01-11", Last_day="2027-03-07", Reason="é" * 300)
    assert "This hit 56 published shifts" in service.last(UADA).shown
    service.deliver()
    assert "I did not count the week of 8 February 2027, or any after it" in service.last(MIA).shown


def test_a_tutor_hears_once_that_a_request_was_deleted_and_again_if_it_is_put_back(strict):
    ask(strict)
    rows = strict.book.rows("Time off")
    news = heard(strict, lambda: strict.book.put("Time off", rows[:1]))
    assert set(news) == {UADA}
    assert "changed or deleted in the workbook*\nMon 11 Jan 2027" in news[UADA]
    assert heard(strict, lambda: None) == {}
    assert "not approved yet" in heard(strict, lambda: strict.book.put("Time off", rows))[UADA]


def test_tidying_away_a_declined_request_is_no_news(strict):
    strict.click(ask(strict), "decline time off")
    strict.deliver()
    assert heard(strict, lambda: strict.book.put("Time off", [COLUMNS])) == {}


def test_who_is_off_lists_everyone_for_a_manager_and_for_a_tutor_nobody_else(strict):
    rows = [[ADA, "2027-01-11", "", "", "Exams"], [BEN, "2027-01-12", "", "pending"], [CAL, "2027-01-19"]]
    strict.book.put("Time off", [[*COLUMNS, "Status", "Reason"], *rows, [DEE, "2027-01-12", "", "declined"]])
    shown = strict.write("who is off next week?").shown
    assert [words in shown for words in ("Ada Ash", "Exams", "Ben Birch", "not approved yet")] == [True] * 4
    assert ("Cal" in shown, "Dee" in shown) == (False, False)
    strict.command("who is off tomorrow")
    assert "Nobody has time off then" in strict.reply()
    shown = strict.write("who is off next week?", UBEN).shown
    assert ("• Tue 12 Jan 2027" in shown, "Ada" in shown, "Exams" in shown) == (True, False, False)
