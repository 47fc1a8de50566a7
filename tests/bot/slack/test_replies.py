"""An answer reaches whoever asked, even when Slack refuses the usual way."""

import math
import threading

import pytest

from tutor_scheduler.bot.slack.blocks import text_message
from tutor_scheduler.bot.slack.origin import Origin
from tutor_scheduler.bot.slack.progress import showing_progress

from ...servers import Refusal
from ...workbooks import CAL, tabs
from ..service import MIA
from ..team import UADA, UCAL

NEVER_SEEN = Refusal("never_seen")


def test_the_week_that_was_picked_is_saved_although_the_form_was_not_redrawn(week):
    week.command("availability", UCAL)
    week.slack.faults.add(NEVER_SEEN, matching="views.update", times=math.inf)
    week.click(week.slack.modal(UCAL), "availability", UCAL, selected_option={"value": "2027-01-18"})
    week.submit(UCAL, Monday="14:00-18:00")
    standing, own = [row for row in week.book.rows("Availability") if row[0] == CAL]
    assert (standing, own[1]) == ([CAL, "09:00-13:00"], "14:00-18:00")
    assert "saved for the week of 18 January 2027" in week.last(UCAL).shown


def test_every_week_is_saved_if_it_was_picked_just_before_saving_one_weeks_form(week):
    week.command("availability 2027-01-18", UCAL)
    week.slack.modal(UCAL).picked["menu"] = {"availability": {"selected_option": {"value": "standing"}}}
    week.submit(UCAL, Monday="14:00-18:00")
    assert [row for row in week.book.rows("Availability") if row[0] == CAL] == [[CAL, "14:00-18:00"]]


@pytest.mark.parametrize(
    ("command", "says"), [("availability", "open it again"), ("off", "open it again"), ("cover", "message from me")]
)
def test_a_modal_that_cannot_be_drawn_says_so_and_the_tutor_is_told_even_if_it_cannot(week, command, says):
    week.slack.faults.add(NEVER_SEEN, matching="views.update")
    week.command(command, UADA)
    assert says in week.slack.modal(UADA).shown

    week.slack.faults.add(NEVER_SEEN, matching="views.update", times=math.inf)
    week.command(command, UADA)
    assert "you can close it" in week.slack.ephemerals(UADA)[-1].shown


def test_a_form_that_was_closed_while_it_loaded_is_no_failure(week):
    week.slack.faults.add(lambda: setattr(week.slack.modal(UADA), "open", False), matching="views.update")
    week.command("off", UADA)
    assert not week.slack.ephemerals(UADA) + week.posts(UADA)


def test_an_answer_that_the_response_url_refuses_comes_directly(week):
    week.slack.faults.add(Refusal("expired_url"), matching="response_url")
    week.command("me", UADA)
    assert "Mon 11 Jan" in week.last(UADA).shown


def test_a_draft_loses_its_buttons_although_the_response_url_has_expired(make_service):
    service = make_service(tabs({"Publish": "after approval"})).start()
    service.command("generate")
    draft = service.report()
    service.slack.faults.add(Refusal("expired_url"), matching="response_url", times=math.inf)
    service.click(draft, "discard")
    rows = [block["elements"] for block in draft.blocks if block["type"] == "actions"]
    assert [button["action_id"] for row in rows for button in row] == ["what_if"]  # which is about the week


def test_a_buttons_outcome_goes_in_its_message_or_else_directly_without_a_response_url(service):
    slack = service.context().slack
    origin = Origin(MIA, posted=slack.post("CMANAGERS", text_message("Publish?")))
    origin.rewrite(slack, text_message("Published."))
    assert (service.last("CMANAGERS").shown, service.posts(MIA)) == ("Published.", [])
    service.slack.faults.add(NEVER_SEEN, matching="chat.update")
    origin.rewrite(slack, text_message("Discarded."))
    assert service.last(MIA).shown == "Discarded."


def test_the_outcome_of_a_button_on_the_home_comes_directly_if_the_home_cannot_be_redrawn(service):
    service.slack.faults.add(NEVER_SEEN, matching="views.publish")
    Origin(MIA, trigger="pressed", is_home=True).reply(service.context().slack, text_message("Approved."))
    assert service.last(MIA).shown.startswith("Approved.")


def test_progress_whose_last_update_fails_still_tells_the_outcome(service):
    service.slack.faults.add(NEVER_SEEN, matching="chat.update", times=math.inf)
    with showing_progress(service.context().slack, MIA, "Generating") as progress:
        progress.say("Published at tier 0.")
    assert "Published at tier 0." in service.last(MIA).shown


@pytest.mark.parametrize(("text", "answer"), [("my shifts", "Mon 11 Jan"), ("generate", "managers")])
def test_whoever_waits_for_google_is_asked_to_wait_and_promised_nothing(week, text, answer):
    week.dispatcher.patience = 0
    week.google.faults.add(lambda: week.slack.wait_for(lambda: week.slack.ephemerals(UADA)))
    week.command(text, UADA)
    first, second = (message.shown for message in week.slack.ephemerals(UADA))
    assert (first, answer in second) == ("One moment …", True)


def test_nobody_is_asked_to_wait_once_they_have_their_answer(week):
    week.dispatcher.patience = 600
    week.command("my shifts", UADA)
    for timer in [each for each in threading.enumerate() if isinstance(each, threading.Timer) and each.interval == 600]:
        timer.function()
    assert ["One moment" in message.shown for message in week.slack.ephemerals(UADA)] == [False]
