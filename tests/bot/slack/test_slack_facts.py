"""The bot against what Slack documents of its people, pages, links, errors and formatting."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tutor_scheduler.bot.config import Config
from tutor_scheduler.bot.features.setup.doctor_slack import check_people
from tutor_scheduler.bot.slack.blocks import section, text_message
from tutor_scheduler.bot.slack.errors import SlackError
from tutor_scheduler.bot.slack.escaping import escaped

from ...servers import Refusal
from ...servers.slack.mrkdwn import formatted
from ...workbooks import ADA, PLAN, read
from ..service import CHANNEL, MIA
from ..team import MONDAY_SHIFT, UADA, UBEN, published, put_out, team


def test_a_tutor_from_another_workspace_is_found_by_id_with_one_lookup(make_service):
    service = make_service(team())
    service.book.edit("Tutors", "H2", service.slack.add_user("UFAR", team_id="TELSEWHERE"))
    put_out(service, MONDAY_SHIFT)
    service.deliver()
    assert "Mon 11 Jan" in service.last("UFAR").shown
    assert [call.method for call in service.slack.requests].count("users.info") == 1
    checks = check_people(service.context().slack, read(PLAN, opener=service.opener), lambda: service.now)
    assert any("cannot type the bot's commands: Ada Ash" in check.message for check in checks)


def test_a_tutor_who_was_invited_and_never_joined_is_not_counted_as_told(make_service):
    service = published(make_service, told=False)
    service.slack.add_user(UADA, ADA, is_invited_user=True)
    service.deliver()
    assert not service.posts(UADA)
    assert "Ada Ash" in service.report().shown
    assert "invitation has not been accepted" in service.report().shown


@pytest.mark.parametrize("last_page", [{}, {"response_metadata": {}}, {"response_metadata": {"next_cursor": None}}])
def test_paging_ends_on_a_missing_or_null_cursor(service, last_page):
    service.slack.workspace.page_size, service.slack.workspace.last_page = 2, last_page
    assert [user["id"] for user in service.context().slack.users()] == [*service.slack.workspace.users]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("https://app.slack.com/client/T012AB/C034CD", "C034CD"),
        ("app.slack.com/client/E012AB/G034CD/thread/G034CD-1.2", "G034CD"),
        ("https://example.slack.com/archives/C034CD/p123", "C034CD"),
        ("https://slack.com/app_redirect?team=T012AB&channel=C034CD", "C034CD"),
        ("slack://channel?team=T012AB&id=C034CD", "C034CD"),
        ("<#C034CD|tutors>", "C034CD"),
        (" C034CD ", "C034CD"),
        ("#HR", "#hr"),
    ],
)
def test_a_channel_is_given_by_any_link_or_by_name(typed, meant):
    assert Config(schedule_channel=typed).schedule_channel == meant


@pytest.mark.parametrize("name", ["rate_limited", "request_timeout", "service_unavailable"])
def test_a_brief_failure_that_comes_as_a_name_is_tried_again_at_once(service, name):
    service.slack.faults.add(Refusal(name), times=2)
    service.context().slack.post(MIA, text_message("Hello"))
    assert len(service.posts(MIA)) == 1


@pytest.mark.parametrize(
    ("name", "says", "about_one_person"),
    [
        ("message_limit_exceeded", "should pass by itself", False),
        ("team_added_to_org", "should pass by itself", False),
        ("rate_limited", "should pass by itself", False),
        ("restricted_action", "workspace setting", False),
        ("never_seen", "never_seen", False),
        ("user_disabled", "account is active", True),
        ("channel_not_found", "account is active", True),
    ],
)
def test_only_an_error_known_to_be_about_one_person_is_taken_to_be(service, name, says, about_one_person):
    service.slack.faults.add(Refusal(name), times=math.inf)
    with pytest.raises(SlackError, match=says) as caught:
        service.context().slack.post(MIA, text_message("Hello"))
    assert caught.value.is_about_one_person == about_one_person


@pytest.mark.parametrize(
    "name",
    ["file_uploads_disabled", "file_uploads_except_images_disabled", "file_type_not_allowed", "storage_limit_reached"],
)
def test_the_reader_is_told_of_refused_files_and_what_to_do(service, name):
    service.slack.workspace.upload_refusal = name
    service.context().slack.post(MIA, text_message("Hello"), {"week.xlsx": b"cells"})
    assert "could not attach week.xlsx" in service.report().shown
    assert "Ask a Slack admin" in service.report().shown


@given(st.text("*_~`<>&ab é\n", min_size=1), st.text("*_~`ab ", min_size=1))
def test_no_text_becomes_formatting_or_undoes_the_bots_own(first, second):
    assert not formatted(section(f"{escaped(first)} and {escaped(second)}"))
    bold = f"*{escaped(second)} is on*"
    assert formatted(section(bold)) == [bold]


@pytest.mark.parametrize(
    "text",
    ["Set SLACK_BOT_TOKEN", "America/New_York", "ada_ash@example.org", "https://example.org/d/_a-_b_/~c#gid=1"],
)
def test_words_and_addresses_with_underscores_keep_every_character(text):
    assert escaped(text) == text


def test_an_email_that_would_be_formatted_is_shown_as_code_so_that_it_can_be_copied():
    assert escaped("Ask _ada_@example.org.") == "Ask `_ada_@example.org`."


def test_a_long_word_is_cut_and_not_dropped():
    assert escaped("abc&defgh", 6) == "abc …"


def test_marks_in_names_and_topics_are_formatted_in_no_message(make_service):
    odd = "*zz* _zz_ ~zz~ `zz`"
    content = team({"Publish": "after approval"})
    content["Tutors"][1][0], content["Tutors"][3][0] = f"Ada {odd}", f"Ben {odd}"
    for row in content["Tutors"] + content["Demand"]:
        row[:] = [cell.replace("Algebra", odd) if isinstance(cell, str) else cell for cell in row]
    service = published(make_service, content).start()
    service.slack.add_user(MIA, service.slack.workspace.users[MIA]["profile"]["email"], f"Mia {odd}")
    service.command("cover", UADA)
    service.click(service.slack.modal(UADA), "offer", UADA)
    service.deliver()
    service.click(service.last(UBEN), "take", UBEN)
    service.deliver()
    for command in ("now", f"now {odd}", "check", "audit", "generate"):
        service.command(command)
    service.click(service.report(), "replace")
    service.command("status")
    service.home(MIA)

    shown = [*service.slack.workspace.messages, *service.slack.workspace.views.values()]
    assert "zz" in service.last(CHANNEL).shown
    assert not {stretch for each in shown for stretch in each.formatted} & set(odd.split())
