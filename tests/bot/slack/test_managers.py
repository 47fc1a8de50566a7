"""Who manages, and how they are reached when the usual way fails."""

import math

import pytest

from tutor_scheduler.bot.slack.blocks import text_message
from tutor_scheduler.bot.slack.errors import SlackError

from ...servers import Refusal
from ...workbooks import MANAGER, tabs
from ..service import ADMIN, MIA, TUTOR

COSTS = text_message("Cost 260.22")


def context_of(service):
    context = service.context()
    context.settings_and_runs()
    return context


def refuse_messages_to(service, user, name):
    service.slack.faults.add(Refusal(name), matching=lambda call: call.args.get("channel") == user, times=math.inf)


def test_one_bad_entry_neither_locks_out_the_good_one_nor_lets_in_the_admins(bot):
    bot.set("Managers", f"{MANAGER}, Bob, nobody@example.org")
    bot.command("check")
    assert "Only managers" not in bot.reply()
    bot.command("check", ADMIN)
    assert "Only managers" in bot.reply(ADMIN)


@pytest.mark.parametrize(("channel", "reader"), [("", MIA), ("CMANAGERS", "CMANAGERS")])
def test_the_weeks_report_names_each_bad_entry(make_service, channel, reader):
    content = tabs({"Managers": f"{MANAGER}, Bob, nobody@example.org"})
    service = make_service(content, managers_channel=channel).start()
    service.command("generate")
    shown = "\n".join(message.shown for message in service.posts(reader))
    assert "is not an email" in shown
    assert "No Slack user has the email nobody@example.org" in shown
    assert not service.posts(ADMIN)


def test_with_the_only_manager_deactivated_an_admin_gets_the_draft_and_can_publish_it(make_service):
    service = make_service(tabs({"Publish": "after approval"})).start()
    service.slack.add_user(MIA, MANAGER, deleted=True)
    service.command("generate", ADMIN)
    draft = service.last(ADMIN)
    assert "you and the other admins stand in" in draft.shown
    service.click(draft, "publish", ADMIN)
    assert service.states() == ["published"]

    service.slack.add_user(MIA, MANAGER)
    service.command("check", ADMIN)
    assert "Only managers" in service.reply(ADMIN)


def test_admins_stand_in_for_a_manager_who_never_joined_even_if_there_is_a_channel(make_service):
    service = make_service(managers_channel="CMANAGERS")
    service.slack.add_user(MIA, MANAGER, is_invited_user=True)
    service.slack.add_user("UNEW", "new@example.org", admin=True, is_invited_user=True)
    context_of(service).tell_managers(COSTS)
    assert [len(service.posts(where)) for where in ("CMANAGERS", ADMIN, MIA, "UNEW")] == [1, 1, 0, 0]


def test_an_admin_of_another_workspace_does_not_manage(make_service):
    service = make_service(tabs({"Managers": None}))
    service.slack.add_user("UFAR", admin=True, team_id="TELSEWHERE")
    context = context_of(service)
    assert [context.managers.include(context.directory.member(user, fresh=True)) for user in ("UFAR", ADMIN)] == [
        False,
        True,
    ]


@pytest.mark.parametrize(
    ("change", "says"),
    [
        ({"private": False}, "#managers is public"),
        ({"is_ext_shared": True}, "shared with another organisation"),
        ({"is_pending_ext_shared": True}, "shared with another organisation"),
        ({"archived": True}, "is archived"),
        ({"member": False}, "/invite"),
        ({"properties": {"posting_restricted_to": {"type": ["admin"]}}}, "Only some people may post"),
    ],
)
def test_once_the_channel_is_opened_up_or_refuses_managers_are_told_directly_and_why(make_service, change, says):
    service = make_service(managers_channel="#managers")
    context = context_of(service)
    context.tell_managers(COSTS)
    service.slack.add_channel("CMANAGERS", "managers", **{"private": True} | change)
    context.tell_managers(COSTS, {"pay.xlsx": b"pay"})
    assert len(service.slack.messages("CMANAGERS")) == 1
    [direct] = service.posts(MIA)
    assert direct.shown.startswith("Cost 260.22")
    assert says in direct.shown
    assert list(service.files(MIA)) == ["pay.xlsx"]


def test_a_channel_that_cannot_be_checked_gets_no_costs(make_service):
    service = make_service(managers_channel="CMANAGERS")
    service.slack.faults.add(Refusal("never_seen"), matching="conversations.info")
    context_of(service).tell_managers(COSTS)
    assert not service.posts("CMANAGERS")
    assert "never_seen" in service.report().shown


def test_the_channel_gets_its_message_although_the_managers_cannot_be_looked_up(make_service):
    service = make_service(managers_channel="CMANAGERS")
    service.slack.faults.add(Refusal("never_seen"), matching="users.lookupByEmail", times=math.inf)
    context_of(service).tell_managers(COSTS)
    assert service.last("CMANAGERS").shown == "Cost 260.22"


def test_a_manager_who_was_not_reached_is_named_to_one_who_was(make_service):
    service = make_service(tabs({"Managers": f"{MANAGER}, max@example.org"}))
    refuse_messages_to(service, service.slack.add_user("UMAX", "max@example.org"), "never_seen")
    context_of(service).tell_managers(COSTS)
    assert "could not send the message above to max@example.org" in service.report().shown


def test_admins_hear_once_that_no_manager_can_be_written_to_and_see_no_costs(service):
    refuse_messages_to(service, MIA, "user_not_visible")
    context = context_of(service)
    for _ in range(2):
        with pytest.raises(SlackError):
            context.tell_managers(COSTS)
    [notice] = service.posts(ADMIN)
    assert MANAGER in notice.shown
    assert "260.22" not in notice.shown


@pytest.mark.parametrize("word", ["generate", "preview", "budget", "check", "audit", "restore", "replan"])
@pytest.mark.parametrize("user", [TUTOR, ADMIN])
def test_only_the_listed_managers_may_use_the_managers_commands(bot, word, user):
    bot.command(word, user)
    assert "Only managers" in bot.reply(user)
    assert not [call for call in bot.google.requests if call.kind == "write"]


def test_with_no_managers_listed_the_workspaces_admins_manage(make_service):
    service = make_service(tabs({"Managers": None})).start()
    service.command("generate", MIA)
    assert "Only managers" in service.reply()
    service.command("generate", ADMIN)
    assert "Published" in service.posts(ADMIN)[-1].shown


def test_a_mistyped_manager_is_named_to_the_admins_who_stand_in(bot):
    bot.set("Managers", "mia@exmaple.org")
    bot.clock().tick()
    bot.command("generate", ADMIN)
    assert "No Slack user has the email mia@exmaple.org" in bot.posts(ADMIN)[0].shown
    assert bot.states()[-1] == "published"


def test_an_admin_who_is_turned_away_is_shown_the_list_of_managers(bot):
    bot.command("generate", ADMIN)
    assert "The list is: mia@example.org" in bot.reply(ADMIN)
