"""Answers what someone typed: by starting the command that it asks for, with the likeliest buttons, or with help."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from ...errors import UserError
from ...sheets.cells.text import quoted
from ...sheets.inputs.tutors import Roster
from ..workflow.typed_names import tutors_called
from .asking_tutor import tutor_if_any
from .blocks import Block, Message, button, button_row, context, section, text_message
from .context import BotContext
from .escaping import escaped
from .feature import Command, Handler
from .help import help_message, last_resorts
from .interaction import Interaction
from .matching import Guess, Understood, about_a_tutor, for_a_tutor, understand
from .origin import Origin
from .waiting_questions import waiting_questions
from .wording import AGREEING, YES_OR_NO, days_in, other_words, respelled, without_courtesy, words_of

OFFER = "ask:"  # with a command's name, the action ID of a button that offers it
MOST_OFFERED = 3
HELP = re.compile(r"(?:i need |show )?(?:-*help|commands|menu|usage)(?: \w+)?|what can (?:you|i) do|how does this work")
THANKS = re.compile(r"\b(?:thank|thx|ty|cheers)", re.IGNORECASE)
PRAISE = re.compile(r"(?:that'?s |that is )?(?:great|perfect|brilliant|lovely|awesome|nice|got it|ok|okay)?\W*")
NOBODY_TOLD = "I am a bot, so your message has not reached a manager."


@dataclass(frozen=True)
class Conversation:
    bot: BotContext
    start: Callable[[Handler, Origin], None]  # runs a command, once the asker is found to have the right to it

    @property
    def commands(self) -> list[Command]:
        return [command for feature in self.bot.features for command in feature.commands]

    def route(self, origin: Origin) -> tuple[Handler, Origin]:
        """Picks the handler for a slash command or a message, with no I/O.

        A slash command by name goes straight to its handler, and so does one for a form, which has three seconds.
        The rest depends on who is asking, which takes a read.
        """
        found = understand(origin.text, self.commands, by_slash=origin.by_slash)
        if origin.by_slash and found.may_start(by_slash=True):
            command, text = found.guesses[0]
            if found.is_by_name or (command.title and not command.for_managers):
                return self._or_stand_in(command, origin.text), replace(origin, text=text)
        return Handler("an answer", self._answer, for_managers=False, without_workbook=self._answer_blind), origin

    def command_offered(self, action_id: str) -> Handler:
        """Gives the command behind a button that was offered. Its value is that command's name and text."""
        gone = Handler("a lost command", lambda it: it.reply(text_message("I no longer do that.")), for_managers=False)
        return next((self._or_stand_in(each) for each in self.commands if OFFER + each.name == action_id), gone)

    def _or_stand_in(self, command: Command, typed: str = "") -> Command:
        """Makes a tutor's command give way to its stand-in, for a manager who has no shifts or names a tutor."""
        stand_in = next((each for each in self.commands if command.name in each.stands_in_for), None)
        if stand_in is None:
            return command

        def run(interaction: Interaction) -> None:
            if guess := self._about_a_tutor(interaction, typed):
                self.start(guess.command, replace(interaction.origin, text=guess.text))
            elif self._only_manages(interaction):
                self.start(stand_in, interaction.origin)
            else:
                command.run(interaction)

        return replace(command, run=run)

    def _only_manages(self, interaction: Interaction) -> bool:
        """Says whether the asker is a manager who is not a tutor."""
        asker = interaction.asker
        return interaction.by_manager and self.bot.published_weeks().roster.in_slack(asker.id, asker.email) is None

    def _about_a_tutor(self, interaction: Interaction, typed: str) -> Guess | None:
        if not interaction.by_manager:
            return None
        roster = self.bot.published_weeks().roster
        return about_a_tutor(typed, self.commands, lambda word: bool(tutors_called(word, roster)))

    def _commands_for(self, *, by_manager: bool, only_manages: bool) -> list[Command]:
        """Lists what someone may use. A stand-in takes over the phrases of a command that is left out."""
        if not only_manages:
            return [command for command in self.commands if by_manager or not command.for_managers]
        left_out = {each.name: (each.name, *each.phrases) for each in self.commands if each.for_tutors_only}
        return [
            replace(
                each, phrases=[*each.phrases, *(it for name in each.stands_in_for for it in left_out.get(name, ()))]
            )
            for each in self.commands
            if each.name not in left_out
        ]

    def _answer(self, interaction: Interaction) -> None:
        origin = interaction.origin
        if guess := self._about_a_tutor(interaction, origin.text):
            origin.reply(self.bot.slack, self._offer("", Understood([guess], is_clear=True), [], by_manager=True))
        elif not self._asks_again(interaction):
            roster, only_manages = self.bot.published_weeks().roster, self._only_manages(interaction)
            self._reply(origin, by_manager=interaction.by_manager, only_manages=only_manages, roster=roster)

    def _asks_again(self, interaction: Interaction) -> bool:
        """Meets a tutor's `yes I can do it` with the questions that wait for them, and says whether it did."""
        origin, text = interaction.origin, respelled(without_courtesy(interaction.text))
        if not (YES_OR_NO.match(text) or AGREEING.search(text)):
            return False
        own = self._commands_for(by_manager=interaction.by_manager, only_manages=False)
        found = understand(AGREEING.sub("", text), own, by_slash=False)
        only_shows = found.may_start(by_slash=False) and not AGREEING.search(text)  # `ok, who is on?`
        if only_shows or not (tutor := tutor_if_any(interaction)):
            return False
        if not (questions := waiting_questions(self.bot, tutor)):
            return False
        lead = "Nothing has changed yet, since only a button answers me. What I asked you is below."
        if len(questions) > MOST_OFFERED:
            lead += f" There are {len(questions) - MOST_OFFERED} more, in my earlier messages."
        blocks = [section(lead)]
        if others := [_button(guess) for guess in found.guesses if guess.command.title or guess.command.writes]:
            blocks = [*blocks, context("If you meant something else:"), button_row(*others[:MOST_OFFERED])]
        for message in (Message(lead, blocks), *questions[:MOST_OFFERED]):
            origin.reply(self.bot.slack, message)
        return True

    def _answer_blind(self, origin: Origin) -> None:
        """Answers although the workbook cannot be read, so that help is still given."""
        by_manager = False
        with suppress(UserError):
            by_manager = self.bot.managers.may_see_failures(self.bot.directory.member(origin.user, fresh=False))
        self._reply(origin, by_manager=by_manager)

    def _reply(
        self, origin: Origin, *, by_manager: bool, only_manages: bool = False, roster: Roster | None = None
    ) -> None:
        own = self._commands_for(by_manager=by_manager, only_manages=only_manages)
        text = without_courtesy(origin.text)
        found = understand(origin.text, own, by_slash=origin.by_slash, is_known=partial(_is_known, roster))
        if by_manager and roster and (name := _name_in(text, roster)):
            found = for_a_tutor(found, name, days_in(respelled(text)), own)
        if PRAISE.fullmatch(text) and THANKS.search(origin.text):
            message = text_message("You are welcome.")
        elif HELP.fullmatch(text) or (not text and origin.by_slash):
            message = help_message(origin.slash or self.bot.command, self.commands if by_manager else own)
        elif found.may_start(by_slash=origin.by_slash) and not found.guesses[0].command.title:
            self.start(found.guesses[0].command, replace(origin, text=found.guesses[0].text))
            return
        else:
            message = self._offer(text, found, own, by_manager=by_manager)
        origin.reply(self.bot.slack, message)

    def _offer(self, text: str, found: Understood, own: Sequence[Command], *, by_manager: bool) -> Message:
        """Offers the one command that was clearly asked for, or else the three likeliest."""
        if found.is_clear:
            guess = found.guesses[0]
            about = guess.command.about
            if by_manager and guess.command.for_managers_too and other_words(guess.text):
                _, about = guess.command.for_managers_too
            about = about.replace("today", escaped(days_in(guess.text)) or "today")
            press = "open the form" if guess.command.title else about[0].lower() + about[1:]
            if guess.is_to_withdraw:
                press = "see what you can withdraw"
            lead = f"Nothing is done yet. Press the button to {press.rstrip('.')}."
            typed = f"{self.bot.command} {guess.command.name} {guess.text}".strip()
            same = context(f"It is the same as typing {escaped(quoted(typed))}.")
            return Message(lead, [section(lead), button_row(_button(guess, "primary")), same])
        guesses = {guess.command.name: guess for guess in found.guesses}
        for command in self._usual(own, by_manager=by_manager, has_guesses=bool(guesses)):
            guesses.setdefault(command.name, Guess(command, "" if command.for_managers else days_in(respelled(text))))
        lead = self._lead(text, found, own)
        buttons = [_button(guess) for guess in guesses.values()][:MOST_OFFERED]
        hint = f"`{self.bot.command} help` lists what I can do. {'' if by_manager else NOBODY_TOLD}".strip()
        footer = [context(hint), *last_resorts(self.bot.command, own)]
        return Message(lead, [section(lead), *([button_row(*buttons)] if buttons else []), *footer])

    def _lead(self, text: str, found: Understood, own: Sequence[Command]) -> str:
        """Says why buttons are offered in place of an answer."""
        first = next((word.text for word in words_of(text)), "")
        if not text:
            return "Hello. What would you like to do?"
        if any(guess.is_to_withdraw for guess in found.guesses):
            return "Nothing has changed yet. Would one of these help?"
        if (YES_OR_NO.match(text) or AGREEING.search(text)) and not found.guesses:
            return "That has changed nothing. To answer one of my questions, press the button under it."
        if found.is_negated:
            return "I have done nothing, since you may be saying no. Would one of these help?"
        barred = {each.name: each for each in self.commands if each.name not in {it.name for it in own}}
        if first in barred:
            who = "managers" if barred[first].for_managers else "tutors"
            return f"Only {who} may use `{first}`. Would one of these help?"
        if found.guesses or days_in(text) == text:
            return "Which of these do you mean?"
        return f"I do not know {escaped(quoted(text))}, and have done nothing. Would one of these help?"

    def _usual(self, own: Sequence[Command], *, by_manager: bool, has_guesses: bool) -> list[Command]:
        """Lists commands by how often they are wanted: the plainest look at the schedule, then those on Home.

        Someone whose words gave a guess is unlikely to want a look.
        """
        features = self.bot.features[::-1]
        on_home = [
            each["action_id"] for it in features for each in (it.manager_buttons if by_manager else it.tutor_buttons)
        ]
        buttons = [command for name in on_home for command in own if command.name == name]
        looks = [command for command in own if command.weak_phrases and command.arguments and not has_guesses]
        if by_manager:
            stand_ins = [command for command in own if command.stands_in_for]
            hers = [command for command in own if command.for_managers and not command.last_resort]
            return [*looks[-1:], *stand_ins, *buttons, *hers]
        return [*looks[:1], *buttons, *own]


def _is_known(roster: Roster | None, word: str) -> bool:
    """Says whether a word could name a tutor or a topic. With no roster, any could."""
    if roster is None or word.startswith("@") or tutors_called(word, roster):
        return True
    return any(word in topic.casefold() for person in roster.active for topic in person.topics)


def _name_in(text: str, roster: Roster) -> str:
    """Gives the words of a sentence that name one tutor, or nothing if they name none or several."""
    name = " ".join(word.removesuffix("'s") for word in other_words(text) if tutors_called(word, roster))
    return name if tutors_called(name, roster) else ""


def _button(guess: Guess, style: str | None = None) -> Block:
    command = guess.command
    label = command.label or command.name.capitalize()
    if guess.is_to_withdraw:
        label = f"See or withdraw {command.title.lower().removeprefix('find ')}"
    return button(label, OFFER + command.name, f"{command.name} {guess.text}", style)
