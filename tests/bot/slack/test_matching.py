"""Which command a sentence asks for. The sentences are made up."""

import pytest

from tutor_scheduler.bot.app import load_features
from tutor_scheduler.bot.slack.matching import understand

COMMANDS = [command for feature in load_features() for command in feature.commands]
CHANGING = [each for each in COMMANDS if (each.writes or each.solves) and not each.title]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("off friday", "off friday"),
        ("OFF 24 Dec – 2 Jan, please", "off 24 dec - 2 jan"),
        ("my shifts", "me"),
        ("check my shifts", "me"),
        ("my shfits next week", "me next week"),
        ("when am I working tomorrow?", "me tomorrow"),
        ("me ada", "me ada"),
        ("tomorow", "now tomorrow"),
        ("what time do I start on firday", "me friday"),
        ("time off", "off"),
        ("swap", "cover"),
        ("Sorry, I cannot make my shift on friday", "cover friday"),
        ("I need next friday off", "off next friday"),
        ("I'm going on holiday for three weeks from 13 Jan", "off for three weeks from 13 jan"),
        ("Cancel my holiday", "off cancel"),
        ("please withdraw my time off next week", "off cancel"),
        ("cancel my cover request", "cover cancel"),
        ("I have to cancel my friday shift", "cover friday"),
        ("Can Jo take my tuesday?", "cover jo tuesday"),
        ("Jo is covering my tuesday shift", "cover jo tuesday"),
        ("Jo will do my 12 Jan shift", "cover jo 12 jan"),
        ("Jo is filling in for me tomorrow", "cover jo tomorrow"),
        ("I can't do my tuesday shift", "cover tuesday"),
        ("I want to take my holiday on friday", "off friday"),
        ("today", "now today"),
        ("Who's on tomorrow?", "now tomorrow"),
        ("who is off tomorrow", "absences tomorrow"),
        ("Who's off next week?", "absences next week"),
        ("who is on holiday on friday", "absences friday"),
        ("is anyone off sick today?", "absences today"),
        ("who is on right now", "now"),
        ("who is working friday 2-5pm", "now friday 2-5pm"),
        ("now drop-in help", "now drop-in help"),
        ("check 4 Jan", "check 4 jan"),
        ("audit tab my shifts", "audit tab my shifts"),
        ("can someone cover me tomorrow", "cover tomorrow"),
        ("I want to change my availability for next week", "availability next week"),
        ("I'm available on mondays now", "availability"),
        ("I can't do mondays", "availability"),
        ("I can't do monday", "cover monday"),
        ("I need friday off after all", "off friday after all"),
        ("requesting PTO for next monday", "off next monday"),
        ("run payroll", "hours"),
        ("how many hrs have I done this month", "hours this month"),
        ("generate the roster for next week", "generate for next week"),
        ("availabilty", "availability"),
        ("good morning, when will the schedule be out? thanks :pray:", "status"),
    ],
)
def test_a_sentence_gives_its_command_and_the_words_that_matter(text, meant):
    found = understand(text, COMMANDS, by_slash=True)
    assert found.may_start(by_slash=True)
    assert f"{found.guesses[0].command.name} {found.guesses[0].text}".strip() == meant


@pytest.mark.parametrize(
    "text",
    [
        "I don't need cover",
        "no cover needed",
        "don't cancel my holiday",
        "I need cover or the day off",
        "my cat has a cower",
        "wibble",
        "my bus is late today",
    ],
)
def test_a_sentence_that_says_no_or_two_things_is_not_clear(text):
    assert not understand(text, COMMANDS, by_slash=True).is_clear


@pytest.mark.parametrize("command", CHANGING, ids=lambda command: command.name)
def test_what_changes_anything_starts_only_as_a_slash_command_by_name(command):
    assert understand(command.name, COMMANDS, by_slash=True).may_start(by_slash=True)
    assert not understand(command.name, COMMANDS, by_slash=False).may_start(by_slash=False)
    loose = [phrase for phrase in command.phrases if phrase.split()[0] != command.name]
    for text in [*loose, f"don't {command.name}", f"{command.name} not", f"i want to {command.name}"]:
        assert not understand(text, COMMANDS, by_slash=True).may_start(by_slash=True), text


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("what if", "what-if"),
        ("What if Ben leaves?", "what-if ben leaves"),
        ("what if the budget was 2000", "what-if the budget was 2000"),
        ("would hiring another algebra tutor help?", "what-if would hiring another algebra tutor help"),
        ("preview without Ben", "what-if preview without ben"),
        ("how would it look without Ben", "what-if how would it look without ben"),
        ("preview --without Ben --hire any", "preview --without ben --hire any"),
        ("show me what next week would look like", "preview next week"),
        ("dry run", "preview"),
        ("generate this week without publishing", "preview this week"),
        ("off friday for a hiring fair", "off friday for a hiring fair"),
    ],
)
def test_a_supposition_leads_to_what_if_or_a_preview_whatever_else_it_mentions(text, meant):
    found = understand(text, COMMANDS, by_slash=True)
    assert found.is_clear
    assert f"{found.guesses[0].command.name} {found.guesses[0].text}".strip() == meant


def test_each_phrase_leads_to_its_own_command():
    for command in COMMANDS:
        for phrase in (command.name, *command.phrases, *command.weak_phrases):
            assert understand(phrase, COMMANDS, by_slash=True).guesses[0].command is command, phrase


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("my holiday is cancelled, I can work after all", "off cancel"),
        ("trip fell through", "off cancel"),
        ("I'm not sick any more", "off cancel"),
        ("has my leave been approved?", "off cancel"),
        ("I no longer need cover", "cover cancel"),
        ("I can't work friday after all", "cover friday after all"),
        ("I can't work friday any more", "cover friday"),
        ("I'm sick, please cancel my shift today", "sick today"),
        ("I was off ill on monday", "sick last monday"),
        ("undo that", "restore"),
        ("still ill, not feeling better", "sick"),
    ],
)
def test_only_a_change_of_plan_leads_first_to_withdrawing(text, first):
    guess = understand(text, COMMANDS, by_slash=False).guesses[0]
    assert f"{guess.command.name} {guess.text}".strip() == first
