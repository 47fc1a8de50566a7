"""What people type, as a slash command or a direct message, through the real app."""

from zoneinfo import ZoneInfo

import pytest

from tutor_scheduler.bot.features.edit.state import Edit
from tutor_scheduler.bot.slack.direct_messages import DirectMessages

from ...servers.slack.workspace import BOT, BOT_USER
from ...workbooks import ADA, BEN
from ..service import MIA
from ..team import UADA, UBEN, UDEE, offered, owners, published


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


def test_a_managers_sentence_leads_to_her_own_command(week):
    for text, meant in {
        "Can you make next week's schedule?": "generate next week's",
        "Who can cover Monday morning": "edit monday morning",
        "I need cover on monday": "edit monday",
        "swap Ada and Ben on Tuesday": "edit swap ada and ben on tuesday",
        "cancel Ada's Monday shift": "edit cancel ada's monday",
        "add time off for Ada": "off ada",
    }.items():
        assert offers(week.write(text)) == [meant], text
    for text in ("show me next week's schedule", "give me Ada's shifts"):
        assert "09:00–13:00" in week.write(text).shown
    for text in ("change availability", "calendar", "don't give Ada the monday shift", "wibble"):
        names = {value.split()[0] for value in offers(week.write(text))}
        assert ("edit" in names, names & {"cover", "availability", "calendar"}) == (True, set()), text


@pytest.mark.parametrize(
    ("text", "change"),
    [
        ("give Ben's 12 Jan shift to Ada", (BEN, ADA)),
        ("give Ada Ben's shift on 12 Jan", (BEN, ADA)),
        ("add Ada on 11 Jan 2-4pm", (None, ADA)),
    ],
)
def test_a_managers_sentence_about_a_tutor_fills_in_the_edit(week, text, change):
    week.click(week.write(text), "ask:edit")
    edit = Edit.unpacked(week.slack.modal(MIA).body["private_metadata"])
    assert (edit.old and edit.old.tutor, edit.new.tutor) == change


def test_a_manager_with_no_shifts_gets_the_editor_for_cover_and_is_never_sent_to_a_manager(week):
    week.command("cover 11 jan")
    assert "Ada Ash" in week.slack.modal(MIA).shown
    week.command("swap Ada and Ben on 12 jan")
    assert "edit each in turn" in week.slack.modal(MIA).shown
    week.command("availability")
    assert "That is for tutors" in week.slack.modal(MIA).shown
    assert "ask a manager" not in week.slack.modal(MIA).shown


def test_cancelling_a_holiday_leads_to_the_list_and_booking_one_invents_no_reason(week):
    week.click(week.write("I'm going on holiday for three weeks from 13 Jan", UADA), "ask:off", UADA)
    form = str(week.slack.modal(UADA).blocks)
    assert ("2027-02-02" in form, "initial_value" in form) == (True, False)
    offer = week.write("cancel my holiday", UADA)
    assert (offers(offer), "See or withdraw" in offer.shown) == (["off cancel"], True)


def test_a_typed_yes_takes_nothing_and_brings_back_only_that_tutors_question(make_service):
    service = offered(make_service)
    assert "Can you take" not in service.write("yes I can do it", UDEE).shown  # she was not asked
    assert "Who is on" in service.write("ok, who is on on monday", UBEN).shown
    assert offers(service.write("I can work weekends", UBEN)) == ["availability"]
    for text in ("no sorry", "I can cover that", "yes I can do it"):
        before = service.last(UBEN)
        again = service.write(text, UBEN)
        assert (again is before, "Can you take Mon 11 Jan" in again.shown, owners(service)) == (False, True, [ADA, BEN])
    service.click(again, "take", UBEN)
    assert owners(service) == [BEN, BEN]
    assert "has changed nothing" in service.write("yes", UBEN).shown


def test_a_managers_buttons_carry_the_tutor_whom_she_names(week):
    assert offers(week.write("when is Ada working")) == ["me ada", "edit ada", "off ada"]
    assert "edit ben tuesday" in offers(week.write("Ben needs to finish an hour early on tuesday"))
    assert offers(week.write("please do the rota for next week")) == ["generate next week"]
    assert "is off sick tomorrow." in week.write("Ben called in sick tomorrow").shown
    week.book.put("Time off", [["Tutor", "From", "To"], [ADA, *["2027-02-01"] * 2], [BEN, *["2027-02-02"] * 2]])
    week.pass_time(minutes=5)
    week.click(week.write("Ben's holiday is cancelled"), "ask:off")
    assert ("2 Feb" in week.slack.modal(MIA).shown, "1 Feb" in week.slack.modal(MIA).shown) == (True, False)


def test_a_common_word_beside_an_unknown_one_starts_nothing(week):
    assert len(offers(week.write("raining tomorrow", UADA))) == 3
    assert "Who is on" in week.write("biology tomorrow", UADA).shown


def test_a_second_day_is_where_a_shift_moves_to(week):
    for text, times in {
        "move Ben's tuesday shift to monday": "Mon 11 10:00-14:00",
        "switch Ben's 12 Jan shift to thursday at 1pm": "Thu 14 13:00-17:00",
        "change Ben's tuesday shift to finish at 1pm": "Tue 12 10:00-13:00",
    }.items():
        week.click(week.write(text), "ask:edit")
        edit = Edit.unpacked(week.slack.modal(MIA).body["private_metadata"])
        start, end = (moment.astimezone(ZoneInfo("America/Toronto")) for moment in edit.new[1:])
        assert (edit.old.tutor, edit.new.tutor, f"{start:%a %d %H:%M}-{end:%H:%M}") == (BEN, BEN, times)
    week.click(week.write("swap Ada's monday with Ben's tuesday"), "ask:edit")
    assert "edit each in turn" in week.slack.modal(MIA).shown
