"""Answers a what-if, whether it was typed as a command or filled in as a form."""

import html
from collections.abc import Callable
from contextlib import ExitStack
from datetime import date

from ....errors import UserError
from ....sheets.read_week import Reading
from ....solver.english import long_date
from ...reports.attachments import loading_file_libraries, what_if_files
from ...slack.forms import FormAnswers
from ...slack.interaction import Interaction
from ...slack.progress import WAITING_FOR_SOLVER
from ...slack.wording import LONGEST_TEXT, days_in, respelled
from ...workflow.plan import options_of, refuse_past_week
from ...workflow.week_names import fixed_week, split_how_many
from ...workflow.what_if.compare import Changes, Comparison, compare
from ...workflow.what_if.typed import ONE_WEEK_ONLY, split_command
from .sentences import answers_from
from .what_if_form import answers_for, changes_in, read_remembered, what_if_form
from .what_if_messages import what_if_message

LONGEST_COMMAND = LONGEST_TEXT - 100  # characters. One that comes nearer to the limit may have lost its end.


def answer_command(interaction: Interaction) -> None:
    if len(interaction.text) > LONGEST_COMMAND:
        raise UserError("That is too long for a command. Press What if on a report, and use its form.")
    weeks, typed = split_command(html.unescape(interaction.text))
    how_many, week = split_how_many(weeks)
    if how_many != 1:
        raise UserError(ONE_WEEK_ONLY)
    changes = Changes.read(typed)
    _answer(interaction, interaction.week_named(week), lambda _: changes, lambda found: answers_for(typed, found))


def open_form(interaction: Interaction) -> None:
    first_day, tried = read_remembered(interaction.text)
    interaction.origin.show_form(interaction.bot.slack, what_if_form(_read(interaction, first_day), tried))


def open_form_for_sentence(interaction: Interaction) -> None:
    sentence = html.unescape(interaction.text)
    try:
        first_day = interaction.week_named(days_in(respelled(sentence)))
    except UserError:  # its days are not those of one week, and the form says which it has
        first_day = interaction.week_named("")
    reading = _read(interaction, first_day)
    interaction.origin.show_form(interaction.bot.slack, what_if_form(reading, answers_from(sentence, reading)))


def answer_form(interaction: Interaction) -> None:
    answers, (first_day, _) = interaction.origin.answers, read_remembered(interaction.text)
    _answer(interaction, first_day, lambda present: changes_in(answers, present), lambda _: answers)


def _answer(
    interaction: Interaction,
    first_day: date,
    changes_to: Callable[[Reading], Changes],
    as_answers: Callable[[Comparison], FormAnswers],
) -> None:
    """Solves and sends the answer. `as_answers` gives what its Try another button fills the form with."""
    services, pick = interaction.services, fixed_week(first_day)
    with ExitStack() as stack:
        stack.enter_context(services.solver.standing_by())
        present = _read(interaction, first_day)
        changes = changes_to(present)  # before any progress is shown, or a refusal would be told twice
        title = f"Trying changes on the week of {long_date(first_day)}"
        progress = stack.enter_context(interaction.showing_progress(title))
        progress.say(WAITING_FOR_SOLVER)
        with loading_file_libraries():
            found = compare(services, present, changes, options_of, progress.update, pick=pick, keep_past=True)
        files = what_if_files(found.changed.shown) if found.changed.shown else None
        interaction.send_directly(what_if_message(found, as_answers(found)), files)
        progress.say("Done. The answer is below.")


def _read(interaction: Interaction, first_day: date) -> Reading:
    reading = interaction.services.read_valid(fixed_week(first_day), keep_past=True)
    refuse_past_week(reading)
    return reading
