"""What people type, as a slash command or a direct message, through the real app."""

import pytest

from tutor_scheduler.bot.slack.direct_messages import DirectMessages

from ...servers.slack.workspace import BOT, BOT_USER
from ..service import MIA
from ..team import UADA, UBEN, published


def offers(message):
    rows = [block for block in message.blocks if block["type"] == "actions"]
    return [button["value"].strip() for row in rows for button in row["elements"]]


@pytest.mark.parametrize("http", [False, True])
def test_a_direct_message_is_answered_like_the_command(make_service, http):
    service = published(make_service, told=False).start(http)
    service.command("me", UADA)
    assert service.write("Hi! What are my shifts?", UADA).shown == service.slack.ephemerals(UADA)[-1].shown
    assert "Mon 11 Jan, 09:00–13:00" in service.write("/schedule me", UADA, thread_ts="1.1").shown
    assert "See your shifts" in service.write("help", UADA).shown


def test_a_message_that_asks_for_a_form_gets_a_button_that_carries_its_words(week):
    offer = week.write("I need the 2027-01-11 off please", UADA)
    assert (offers(offer), week.slack.modal(UADA)) == (["off 2027-01-11"], None)
    week.click(offer, "ask:off", UADA)
    assert '"initial_date": "2027-01-11"' in str(week.slack.modal(UADA).blocks).replace("'", '"')


def test_a_slash_command_in_other_words_opens_its_form_at_once(week):
    week.command("change my availability", UADA)
    assert "Monday" in week.slack.modal(UADA).shown
    week.command("can't make my shift on 11 jan", UADA)
    assert "Mon 11 Jan, 09:00–13:00" in week.slack.modal(UADA).shown


def test_saying_that_one_is_sick_books_nothing_until_the_button_is_pressed(week):
    for text in ("I'm not sick", "sick days left?", "sik", "I'm sick"):
        week.command(text, UADA)
    offer = week.write("I'm sick", UADA)
    assert "Press the button to take today off, and tell the managers" in offer.shown
    assert not week.records("Time off")
    week.click(offer, "ask:sick", UADA)
    assert len(week.records("Time off")) == 1


def test_what_is_not_understood_gets_three_buttons_and_says_that_nobody_was_told(week):
    answer = week.write("<!channel> my *bus* broke down on friday", UADA)
    assert len(offers(answer)) == 3
    assert offers(answer)[0] == "me friday"
    assert "has not reached a manager" in answer.shown
    assert "<!channel>" not in answer.shown
    assert not any("bus" in stretch for stretch in answer.formatted)
    assert "press the button" in week.write("yes", UADA).shown
    assert week.write("thanks!", UADA).shown == "You are welcome."
    assert "What would you like" in week.write("hello", UADA).shown


def test_nothing_is_generated_or_restored_without_a_press_unless_the_slash_command_names_it(week):
    before = week.states()
    for text in ("genrate", "don't generate", "generate not yet", "make the schedule", "undo"):
        week.command(text)
        assert offers(week.slack.ephemerals(MIA)[-1])
    week.write("restore")
    offer = week.write("generate 18 jan")
    assert (week.states(), offers(offer)) == (before, ["generate 18 jan"])
    week.click(offer, "ask:generate")
    assert week.records("Runs")[-1]["Week"] == "2027-01-18"


def test_a_tutor_is_never_offered_a_managers_command_nor_told_to_wait_for_one(week):
    managers = [command.name for feature in week.features for command in feature.commands if command.for_managers]
    for text in ("generate", "can you check something", "genrate"):
        assert not {value.split()[0] for value in offers(week.write(text, UADA))} & set(managers)
    for text in ("generate", "check", "forecast", "restore"):
        assert week.command(text, UBEN).payload == {}
    assert ["Only managers" in message.shown for message in week.slack.ephemerals(UBEN)] == [True] * 4

    week.click(week.write("generate"), "ask:generate", UADA)
    assert "Only managers" in week.reply(UADA)
    assert week.states() == ["published"]


def test_a_manager_is_not_told_on_it_if_the_week_makes_no_sense(week):
    week.command("generate 3/4")
    (refusal,) = week.slack.ephemerals(MIA)
    assert "could be 3 Apr or 4 Mar" in refusal.shown


@pytest.mark.parametrize(("text", "named"), [("check 4 Jan", "4 January"), ("check next wednesday", "11 January")])
def test_a_week_can_be_named_by_any_typed_day(week, text, named):
    week.command(text)
    assert f"{named} 2027" in week.reply()


def test_only_a_persons_new_message_is_answered_and_only_once(week):
    week.write("my shifts", UADA, ts="1.1", retry=1)  # the first try never came
    week.slack.write(UADA, "my shifts", ts="1.1", retry=2)
    week.slack.write(UADA, "my shifts", subtype="message_changed", hidden=True)
    week.slack.event("message", channel="DADA", channel_type="im", user=BOT_USER, bot_id=BOT, text="me", ts="2.2")
    week.write("thanks", UADA)
    assert ["Mon 11 Jan" in message.shown for message in week.posts(UADA)] == [True, False]


@pytest.mark.parametrize(
    "other",
    [{"subtype": "message_changed"}, {"subtype": "message_deleted"}, {"bot_id": "B1"}, {"channel_type": "channel"}, {}],
)
def test_edits_bots_channels_and_repeats_are_left_alone(other):
    messages, event = DirectMessages(), {"channel": "D1", "channel_type": "im", "user": "U1", "ts": "1", "text": "me"}
    assert messages.text_to_answer(event) == "me"
    assert messages.text_to_answer(event | other | ({"ts": "2"} if other else {})) is None
