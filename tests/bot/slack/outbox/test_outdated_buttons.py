"""A button goes from every message once it no longer applies, whoever or whatever settled its question."""

import math

import pytest

from tutor_scheduler.bot.slack.blocks import STATE_BLOCK, Message, button, button_row, context, section
from tutor_scheduler.bot.slack.feature import Feature, Handler
from tutor_scheduler.bot.slack.outbox.notification import Notification, Urgency
from tutor_scheduler.bot.slack.questions import buttons_in, with_outcomes
from tutor_scheduler.bot.workflow.services import utc_now

from ....servers import Refusal
from ....workbooks import MANAGER, PLAN
from ...command_line import run
from ...service import ADMIN, MIA, refused_for_rate
from ...team import crowd, published


def actions(message):
    return [each["action_id"] for block in message.blocks for each in buttons_in(block)]


def drafted(service):
    """Gives the draft's report as each of two managers has it."""
    service.set("Publish", "after approval")
    service.set("Managers", f"{MANAGER}, root@example.org")
    service.command("generate")
    return service.last(MIA), service.last(ADMIN)


@pytest.mark.parametrize(
    ("action", "says"), [("publish", "Published.* Approved by Mia Maple"), ("discard", "Discarded by Mia Maple")]
)
def test_a_draft_loses_its_buttons_for_the_other_manager_and_in_reminders_after_a_restart(bot, action, says):
    mine, theirs = drafted(bot)
    bot.pass_time(days=4)
    bot.clock().tick()
    reminders = [post for user in (MIA, ADMIN) for post in bot.posts(user) if post.shown.startswith("Reminder")]
    bot.deliver()
    assert [actions(message)[:2] for message in (theirs, *reminders)] == [["publish", "discard"]] * 3
    bot.click(mine, action)
    bot.deliver()
    for message in (theirs, *reminders):
        assert says in message.shown
        assert not {"publish", "discard"} & {*actions(message)}
    assert ("Coverage" in theirs.shown, "Not published yet" in theirs.shown) == (True, False)
    assert not [row for row in bot.records("Buttons") if '"discard"' in row["Content"]]


def test_a_replaced_draft_says_so_and_the_presser_of_the_next_keeps_her_own_answer(bot):
    old, _ = drafted(bot)
    new, theirs = drafted(bot)
    sender = bot.sender(bot.dispatcher.bot)
    sender.deliver()
    assert ("A newer run took its place" in old.shown, "publish" in actions(old)) == (True, False)
    assert "publish" in actions(new)
    bot.click(new, "discard")
    sender.deliver()
    assert (f"Discarded by <@{MIA}>" in new.shown, "Discarded by Mia Maple" in theirs.shown) == (True, True)


def test_a_draft_loses_its_buttons_when_its_week_is_published_from_the_command_line(bot):
    bot.now = utc_now()  # the command line goes by the real time
    bot.set("Publish", "after approval")
    bot.command("generate")
    report = bot.report()
    week = bot.records("Runs")[0]["Week"]
    assert run("generate", PLAN, "--week", week, "--publish", env=bot.environment()).exit_code == 0
    bot.deliver()
    assert ("A newer run took its place" in report.shown, "publish" in actions(report)) == (True, False)


def test_a_draft_that_nobody_answered_loses_its_buttons_when_its_week_is_over(bot):
    report, _ = drafted(bot)
    bot.pass_time(days=13)
    bot.deliver()
    assert ("The week is over" in report.shown, "publish" in actions(report)) == (True, False)


def ask_everyone(service):
    """Adds a feature that puts one question to every tutor. It is open until something is put in the list returned."""
    answers, until = [], service.now.replace(year=2028)
    message = Message("Tea?", [section("Tea?"), button_row(button("Yes", "tea", "1"))])

    def questions(facts):
        return [Notification("tea", each, "asked", until, lambda _: message) for each in facts.weeks.roster.people]

    handler = Handler("tea", print, outdated=lambda *_: next(iter(answers), None))
    service.features = [Feature(buttons=[handler], notifications={Urgency.QUESTION: questions})]
    service.deliver()
    return answers


def test_a_crowd_loses_its_buttons_within_the_rates_and_a_restart_half_way_loses_none(make_service):
    service, users = crowd(make_service, 60)
    ask_everyone(service).append("The tea is gone.")
    first, before = service.sender(), len(service.google.requests)
    wait = first.pause
    first.pause = lambda seconds: wait(seconds) or bool(service.last(users[24]).edits)
    first.deliver()
    service.deliver()
    assert {(service.last(user).shown, len(service.last(user).edits)) for user in users} == {
        ("Tea?\nThe tea is gone.", 1)
    }
    assert (refused_for_rate(service), service.records("Buttons")) == ([], [])
    assert len(service.google.requests) - before < 15


def test_a_refusal_holds_up_no_other_message_and_is_reported_once_and_tried_again(make_service):
    service = published(make_service)
    ask_everyone(service).append("Gone.")
    service.slack.workspace.messages.remove(service.last("UCAL"))
    service.slack.faults.add(
        Refusal("never_seen_before"),
        matching=lambda call: call.method == "chat.update" and call.args["channel"] == "DADA",
        times=math.inf,
    )
    sender = service.sender()
    for _ in range(5):
        sender.deliver()
    assert [actions(service.last(user)) for user in ("UADA", "UBEN", "UDEE")] == [["tea"], [], []]
    [alarm] = service.posts(MIA)
    assert "could not be taken away" in alarm.shown
    service.slack.faults.clear()
    service.deliver()
    assert (actions(service.last("UADA")), service.records("Buttons")) == ([], [])


@pytest.mark.parametrize("typed", ["oops", "[1]", '{"blocks": [3]}'])
def test_a_row_that_was_typed_over_costs_only_its_own_message(make_service, typed):
    service = published(make_service)
    ask_everyone(service).append("Gone.")
    service.book.edit("Buttons", "C2", typed)
    service.deliver()
    assert [actions(service.last(user)) for user in ("UADA", "UBEN", "UCAL", "UDEE")] == [["tea"], [], [], []]


def test_only_the_settled_question_goes_with_the_state_beside_it():
    state = section("Waiting") | {"block_id": STATE_BLOCK}
    first, second = button_row(button("Yes", "a", "1"), button("No", "b", "1")), button_row(button("Go", "c", "2"))
    beside = section("Ask Ada") | {"accessory": button("Ask", "d", "3")}

    def settled(**outcomes):
        return with_outcomes([state, first, second, beside], lambda each: outcomes.get(each["action_id"]))

    assert settled(b="Done") == [section("Done"), second, beside]
    assert settled(c="", d="Asked") == [state, first, section("Ask Ada"), context("Asked")]
    assert settled(a="Done", c="Done", d="Done") == [section("Done"), section("Ask Ada")]
