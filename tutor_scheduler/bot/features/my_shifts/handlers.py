"""Answers `me` and `now`, and fills a tutor's Home. They only read, and share one recent read."""

from ....errors import UserError
from ....sheets.cells.text import label, quoted, suggestion
from ....solver.english import listed
from ...slack.asking_tutor import AskingTutor, tutor_if_any, tutor_of, usable_weeks
from ...slack.blocks import Block, Message, header
from ...slack.feature import Command, Feature
from ...slack.interaction import Interaction
from ...slack.outbox.notification import Urgency
from ...slack.tutor_text import zone_of
from .messages import my_weeks, on_now
from .notifications import shift_reminders, weekly_shifts


def me(interaction: Interaction) -> None:
    blocks = my_weeks(tutor_of(interaction), interaction.now(), interaction.bot, interaction.first_day_if_named)
    interaction.reply(Message("Your shifts", blocks))


def home(interaction: Interaction, tutor: AskingTutor) -> list[Block]:
    return [header("Your shifts"), *my_weeks(tutor, interaction.now(), interaction.bot)]


def now(interaction: Interaction) -> None:
    weeks, tutor = usable_weeks(interaction), tutor_if_any(interaction)
    topic = _topic_named(interaction.text, {topic for person in weeks.roster.active for topic in person.topics})
    people = [person for person in weeks.roster.active if not topic or topic in person.topics]
    shifts = {shift: person.name for person in people for shift in weeks.by_person.get(person, ())}
    zone = tutor.zone if tutor else zone_of(None, interaction.asker, weeks)
    interaction.reply(on_now(shifts, topic, interaction.now(), zone))


def _topic_named(text: str, topics: set[str]) -> str:
    """Finds a topic by its name, or by any part that only one has. It is empty if none was typed."""
    typed = text.strip("“”\"'`*_ ")
    found = [topic for topic in topics if topic.casefold() == typed]
    found = found or sorted(topic for topic in topics if label(typed) and label(typed) in label(topic))
    if typed and len(found) != 1:
        hint = f" Did you mean {listed(found)}?".replace(" and ", " or ") if found else suggestion(typed, topics, 0.6)
        raise UserError(
            f"No one topic is called {quoted(typed)}.{hint or f' Tutors teach {listed(sorted(topics), 30)}.'}"
        )
    return found[0] if typed else ""


FEATURE = Feature(
    commands=[
        Command("me", me, for_managers=False, arguments="[week]", about="See your shifts in every published week"),
        Command("now", now, for_managers=False, arguments="[topic]", about="See who is on, and who is next"),
    ],
    notifications={Urgency.STARTS_SOON: shift_reminders, Urgency.NEWS: weekly_shifts},
    home_for_tutors=home,
)
