from copy import deepcopy
from dataclasses import replace

import pytest

from tutor_scheduler.bot.features.cover import actions, who_to_ask
from tutor_scheduler.solver.calendar import DAYS

from ....workbooks import ADA, BEN, CAL, DEMAND, PLAN, opener_for, read
from ...service import MIA
from ...team import (
    MONDAY_SHIFT,
    TUESDAY_SHIFT,
    UADA,
    UBEN,
    UCAL,
    UDEE,
    heard,
    offer,
    offered,
    owners,
    published,
    put_out,
    team,
)


def changed(tab, row, column, value):
    content = team()
    content[tab][row][column] = value
    return content


def forged(message, value):
    """The same button with another value, as no real client would send."""
    copy = deepcopy(message)
    control = next(
        part
        for block in copy.blocks
        for part in [block.get("accessory"), *block.get("elements", [])]
        if part and "value" in part
    )
    control["value"] = value
    return copy


def test_only_those_who_could_take_it_are_asked_and_the_first_to_accept_gets_it(make_service):
    service = published(make_service).start()
    news = heard(service, lambda: offer(service))
    assert "I am asking 2 tutors" in service.slack.modal(UADA).shown
    assert set(news) == {UBEN, UCAL}
    assert service.records("Requests")[0]["Asked"] == f"{BEN}, {CAL}"
    assert owners(service) == [ADA, BEN]

    bens, cals = service.last(UBEN), service.last(UCAL)
    service.click(cals, "take", UCAL)
    assert owners(service) == [CAL, BEN]
    assert "It is yours" in cals.shown
    service.click(bens, "take", UBEN)
    assert "has gone" in bens.shown
    news = heard(service, lambda: None)
    assert set(news) == {UADA, UCAL}
    assert "*Removed:* ~Mon 11 Jan, 09:00–13:00~ · Cal Cedar took it" in news[UADA]
    assert "*Added: Mon 11 Jan, 09:00–13:00* · from Ada Ash" in news[UCAL]

    service.clock().tick()
    assert service.views.rows("2027-01-11 by tutor")[5][:2] == ["Cal Cedar", "09:00–13:00"]
    [run] = (run for run in service.records("Runs") if run["State"] == "published")
    assert (run["Coverage"], run["To do"], service.posts()) == ("66.7%", None, [])


def test_an_acceptance_loses_to_one_that_another_process_writes_just_before_it(make_service):
    service = offered(make_service)
    ask, other = service.last(UBEN), service.context()
    other.services = other.batches.services = replace(other.services, workbook=opener_for(service.google).open(PLAN))
    weeks = other.published_weeks()
    service.google.faults.add(
        lambda: actions.accept(other.batches, weeks, weeks.covers.all[0], CAL), matching="batchUpdate"
    )
    service.click(ask, "take", UBEN)
    assert "has gone" in ask.shown
    assert owners(service) == [CAL, BEN]


def test_nobody_can_act_on_someone_elses_shift(make_service):
    service = offered(make_service)
    request = service.records("Requests")[0]["Request"]
    service.command("cover", UADA)
    adas = service.slack.modal(UADA)
    service.click(forged(service.last(UBEN), request), "take", UDEE)
    assert "not offered to you" in service.reply(UDEE)

    service.command("cover", UBEN)
    bens = service.slack.modal(UBEN)
    service.click(forged(bens, "2027-01-11T14:00:00+00:00"), "offer", UBEN)
    assert "not one of your shifts" in bens.shown
    bens.edit(adas.body)
    service.click(bens, "withdraw", UBEN)
    assert "not your shift" in bens.shown
    assert [(row["Tutor"], row["State"]) for row in service.records("Requests")] == [(ADA, "open")]
    assert owners(service) == [ADA, BEN]


@pytest.mark.parametrize(
    ("tab", "cell", "value", "says"),
    [
        ("Availability", "B3", "", "not available"),
        ("Tutors", "E4", 6, "Max hours is 6"),
        ("Settings", "A6", "Hours between shift starts", "less than 30 hours apart"),
        ("Tutors", "C2", "secret pay", "cannot be used just now"),
    ],
)
def test_the_rules_are_checked_again_at_the_moment_of_accepting(make_service, tab, cell, value, says):
    service = offered(make_service)
    service.book.edit("Settings", "B6", 30)  # which counts only once it has a name
    service.book.edit(tab, cell, value)
    service.click(service.last(UBEN), "take", UBEN)
    assert says in service.reply(UBEN)
    assert "secret" not in service.reply(UBEN)
    assert owners(service)[0] == ADA


@pytest.mark.parametrize(
    ("content", "says"),
    [
        (changed("Tutors", 2, 2, 300), "would cost 1,280, over the budget of 987"),
        (changed("Tutors", 2, 5, "Biology"), "Algebra would be under its Minimum on Monday 09:00–13:00"),
    ],
    ids=["budget", "topic"],
)
def test_a_hand_over_that_breaks_a_floor_or_the_budget_needs_a_manager(make_service, content, says):
    service = offered(make_service, content)
    bens = deepcopy(service.last(UBEN))
    news = heard(service, lambda: service.click(service.last(UCAL), "take", UCAL))
    assert list(news) == [MIA]
    assert says in news[MIA]
    assert "987" not in service.last(UCAL).shown
    assert "is waiting for a manager" in service.last(UBEN).shown
    service.click(bens, "take", UBEN)
    assert "someone accepted first" in service.reply(UBEN)
    service.click(service.last(MIA), "approve", UCAL)
    assert "Only managers" in service.reply(UCAL)
    assert owners(service)[0] == ADA

    assert set(heard(service, lambda: service.click(service.last(MIA), "approve"))) == {UADA, UCAL}
    assert owners(service)[0] == CAL
    service.command("replan")
    assert "Nothing to repair" in service.report().shown


def test_a_manager_can_approve_from_home_and_her_message_then_loses_its_buttons(make_service):
    service = offered(make_service, changed("Tutors", 2, 2, 300))
    service.click(service.last(UCAL), "take", UCAL)
    service.deliver()
    service.click(service.home(MIA), "approve")
    assert "Approved by" in service.slack.home(MIA).shown
    service.deliver()
    assert "Cal Cedar has taken it" in service.last(MIA).shown
    assert "actions" not in [block["type"] for block in service.last(MIA).blocks]


def test_falling_under_min_hours_by_choice_needs_no_manager_costs_no_tier_and_is_never_made_up(make_service):
    service = offered(make_service, changed("Tutors", 1, 3, 4))
    assert set(heard(service, lambda: service.click(service.last(UCAL), "take", UCAL))) == {UADA, UCAL}
    assert "published, tier 0, coverage 66.7%" in service.home(MIA).shown
    service.command("replan")
    assert "Nothing to repair" in service.report().shown
    ada = read(PLAN, opener=service.opener).week.tutors[0]
    assert (sorted(ada.available), ada.min_hours) == ([13, 14, 15], 0)


def test_a_declined_hand_over_is_offered_again_to_the_others(make_service):
    service = offered(make_service, changed("Tutors", 2, 2, 300))
    service.click(service.last(UCAL), "take", UCAL)
    service.deliver()
    question = deepcopy(service.last(MIA))
    news = heard(service, lambda: service.click(service.last(MIA), "decline"))
    assert set(news) == {UBEN, UCAL}
    assert "You are not taking" in news[UCAL]
    service.click(question, "approve")
    assert owners(service)[0] == ADA
    service.click(service.last(UBEN), "take", UBEN)
    assert owners(service)[0] == BEN


def test_declining_the_only_one_who_could_take_it_tells_the_owner_and_the_managers_at_once(make_service):
    content = changed("Tutors", 2, 2, 300)
    content["Availability"][2][1] = ""
    content["Tutors"][3][4] = 4  # so that neither Ben nor Dee can be asked outside their availability
    content["Tutors"][4][4] = 3
    service = offered(make_service, content)
    service.click(service.last(UCAL), "take", UCAL)
    service.deliver()
    question = service.last(MIA)
    service.click(question, "decline")
    assert ("Nobody else can take it" in question.shown, "Until you answer" in question.shown) == (True, False)
    news = heard(service, lambda: None)
    assert "is still yours" in news[UADA]
    assert news[MIA].endswith("Open it to everyone\nEdit")


def test_an_acceptance_that_no_manager_answers_is_shown_as_waiting_and_chased_the_day_before(make_service):
    service = offered(make_service, changed("Tutors", 2, 2, 300))
    service.click(service.last(UCAL), "take", UCAL)
    assert "Not yours until a manager approves: Mon 11 Jan" in service.home(UCAL).shown
    service.deliver()
    news = heard(service, lambda: service.pass_time(days=4))
    assert ("is not yours yet" in news[UCAL], "It starts soon" in news[MIA], UADA in news) == (True, True, True)


def test_keeping_a_shift_that_falls_in_time_off_warns_the_tutor_and_the_managers(make_service):
    service = offered(make_service)
    service.book.put("Time off", [["Tutor", "From", "To"], [ADA, "2027-01-11"]])
    service.command("cover", UADA)
    news = heard(service, lambda: service.click(service.slack.modal(UADA), "withdraw", UADA))
    assert "still says that you cannot work" in service.slack.modal(UADA).shown
    assert "the next replan will take that shift away" in news[MIA]
    assert "in your time off, but still yours\nTime off: Mon 11 Jan 2027" in service.home(UADA).shown


def test_a_hand_over_and_its_messages_take_a_fifth_of_a_minutes_reads(make_service):
    service = offered(make_service)
    service.google.requests.clear()
    service.click(service.last(UBEN), "take", UBEN)
    service.sender(service.dispatcher.bot).deliver()
    assert "Added" in service.last(UBEN).shown
    assert sum(call.kind == "read" for call in service.google.requests) <= 12


def test_approval_covers_only_what_the_manager_was_shown(make_service):
    service = offered(make_service, changed("Tutors", 2, 2, 300))
    service.click(service.last(UCAL), "take", UCAL)
    service.deliver()
    service.book.edit("Tutors", "C3", 400)
    news = heard(service, lambda: service.click(service.last(MIA), "approve"))
    assert "would cost 1,680" in news[MIA]
    assert owners(service)[0] == ADA


def test_more_are_asked_in_rounds_and_managers_hear_a_day_before_if_nobody_has_taken_it(make_service, monkeypatch):
    monkeypatch.setattr(who_to_ask, "FIRST_ASKED", 1)
    service = offered(make_service, team({"Availability reminder": "off"}))
    assert [user for user in (UBEN, UCAL) if "Can you take" in service.last(user).shown] == [UBEN]
    assert list(heard(service, lambda: service.pass_time(minutes=30))) == [UCAL]
    assert "09:00–13:00* · Ada Ash · looking for cover, 2 asked" in service.home(MIA).shown
    service.now = service.now.replace(day=10, hour=13, minute=55)
    assert not heard(service, lambda: None)
    news = heard(service, lambda: service.pass_time(minutes=5))
    assert set(news) == {MIA, UADA}
    assert "Nobody has taken Ada Ash's shift" in news[MIA]
    assert "is still yours" in news[UADA]
    news = heard(service, lambda: service.click(service.last(UBEN), "take", UBEN))
    assert "Ben Birch has taken it" in news[MIA]


@pytest.mark.parametrize(("cell", "value", "says"), [("E4", 4, "I found nobody"), ("C4", "?", "workbook's errors")])
def test_with_nobody_to_ask_managers_hear_at_once_and_it_keeps_looking(make_service, cell, value, says):
    content = changed("Availability", 3, 1, "")
    content["Tutors"][4][4] = 3  # or Dee would be asked outside her availability
    service = published(make_service, content).start()
    service.book.edit("Tutors", cell, value)
    news = heard(service, lambda: offer(service))
    assert list(news) == [MIA]
    assert says in news[MIA]
    service.book.edit("Tutors", cell, 12)
    assert UBEN in heard(service, lambda: service.pass_time(minutes=30))


def test_an_offer_can_be_withdrawn_and_a_double_click_makes_one_request(make_service):
    service = published(make_service).start()
    service.command("cover", UADA)
    choice = deepcopy(service.slack.modal(UADA))
    service.click(choice, "offer", UADA)
    service.click(choice, "offer", UADA)
    service.deliver()
    service.command("cover", UADA)
    service.click(service.slack.modal(UADA), "withdraw", UADA)
    service.click(service.last(UBEN), "take", UBEN)
    assert "no longer on offer" in service.last(UBEN).shown
    assert [row["State"] for row in service.records("Requests")] == ["withdrawn"]


def test_a_shift_that_has_begun_or_is_pinned_stays_with_its_owner(make_service):
    service = offered(make_service, team(Pins=[["Tutor", "Start", "End"], list(TUESDAY_SHIFT)]))
    offer(service, UBEN)
    assert "only a manager can change it" in service.slack.modal(UBEN).shown
    ask = service.last(UCAL)
    service.now = service.now.replace(day=11, hour=14, minute=1)
    service.click(ask, "take", UCAL)
    assert "no longer on offer" in ask.shown
    service.deliver()
    assert [row["State"] for row in service.records("Requests")] == ["lapsed"]


def test_a_request_for_a_shift_that_is_then_changed_is_closed_and_its_owner_told(make_service):
    service = offered(make_service)
    news = heard(service, lambda: put_out(service, (ADA, MONDAY_SHIFT[1], "2027-01-11T14:00:00-05:00"), TUESDAY_SHIFT))
    assert "stopped looking for cover" in news[UADA]


def test_the_monday_part_of_a_shift_goes_with_its_sunday_part(make_service):
    late = [*[""] * 6, "21:00-02:00"]
    offers = [["Tutor", *DAYS], [ADA, *late], [BEN, *late], [CAL, *[""] * 6, "21:00-24:00"]]
    content = team(Availability=offers, Demand=[DEMAND, ["Algebra", "Every day", "all day", 1]])
    service = published(make_service, content, [(ADA, "2027-01-17T21:00:00-05:00", "2027-01-18T00:00:00-05:00")])
    put_out(service, (ADA, "2027-01-18T00:00:00-05:00", "2027-01-18T02:00:00-05:00"))
    service.deliver()
    assert "part of *Sun 17 Jan, 21:00–02:00" in service.last(UADA).shown
    news = heard(service.start(), lambda: offer(service))
    assert list(news) == [UBEN]
    assert "Sun 17 Jan, 21:00–02:00 (ends Mon)" in news[UBEN]
    service.click(service.last(UBEN), "take", UBEN)
    assert owners(service) == [BEN, BEN]
    assert set(heard(service, lambda: None)) == {UADA, UBEN}


def test_a_hand_over_does_not_announce_a_managers_unfinished_edits(make_service):
    service = offered(make_service)
    ask = service.last(UCAL)
    service.book.edit("Shifts", "C3", "2027-01-12 13:00")
    news = heard(service, lambda: service.click(ask, "take", UCAL))
    assert set(news) == {UADA, UCAL, MIA}


def test_views_drawn_while_a_shift_was_handed_over_are_drawn_again(make_service):
    service = offered(make_service)
    service.click(service.last(UCAL), "take", UCAL)
    offer(service, UCAL)
    service.deliver()
    ask = service.last(UBEN)
    service.google.faults.add(lambda: service.click(ask, "take", UBEN), matching="batchUpdate", nth=2)
    service.clock().tick()
    service.pass_time(minutes=10)
    service.clock().tick()
    assert service.views.rows("2027-01-11 by tutor")[4][:2] == ["Ben Birch", "09:00–13:00"]
