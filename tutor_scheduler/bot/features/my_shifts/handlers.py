"""Answers `me` and `now`, and fills a tutor's Home. They only read, and share one recent read."""

from ....errors import UserError
from ....sheets.cells.text import label, quoted, suggestion
from ....sheets.inputs.tutors import Person
from ....solver.calendar import DAY
from ....solver.english import listed
from ...slack.asking_tutor import AskingTutor, tutor_if_any, tutor_of, usable_weeks
from ...slack.blocks import Block, Message, context, header
from ...slack.feature import Command, Feature
from ...slack.interaction import Interaction
from ...slack.outbox.notification import Urgency
from ...slack.tutor_text import zone_of
from ...slack.wording import without_filler, words_of
from ...workflow.published_weeks import PublishedWeeks
from ...workflow.typed_dates import Period
from ...workflow.typed_names import one_tutor_called, tutors_called
from .messages import my_weeks, their_weeks
from .notifications import shift_reminders, weekly_shifts
from .who_is_on import not_published, not_taken_over, on_in_period, on_now, only_drafted, today_on_home, working


def me(interaction: Interaction) -> None:
    """Shows the asker's weeks. A manager gets those of the tutor whom she names, or everyone's if she has none."""
    weeks, own, bot, moment = usable_weeks(interaction), tutor_if_any(interaction), interaction.bot, interaction.now()
    zone = own.zone if own else zone_of(None, interaction.asker, weeks)
    period, name = interaction.typed_period(zone)
    if period and tutors_called(interaction.text, weeks.roster):  # April is a tutor here
        period, name = None, interaction.text
    start = interaction.week_named(period.first.isoformat()) if period else None
    if not tutors_called(name, weeks.roster):  # and so may Will be
        name = without_filler(name, words_of(name))
    today = moment.astimezone(zone).date()
    drafts = only_drafted(weeks, start or today, None, bot.command) if interaction.by_manager else []
    if name and interaction.by_manager:
        person = _mentioned(interaction, name, weeks) or one_tutor_called(name, weeks.roster)
        theirs = Message("Their shifts", their_weeks(AskingTutor(person, weeks, zone), moment, bot, start))
        interaction.reply(_above_footer(theirs, drafts))
        return
    if own is None and interaction.by_manager:
        period, people = period or Period(today, today + 6 * DAY), weeks.roster.active
        if unpublished := not_published(period, weeks, bot.command):
            interaction.reply(unpublished)
            return
        everyones = on_in_period(working(weeks, people), "", period, weeks, zone)
        everyones = _above_footer(everyones, not_taken_over(weeks, people, *period.edges(zone), zone) + drafts)
        note = context(f"These are everyone's shifts. For one tutor's, type `{bot.command} me NAME`.")
        interaction.reply(Message(everyones.text, [*everyones.blocks, note]))
        return
    tutor, named = tutor_of(interaction), tutors_called(name, weeks.roster)
    if name.startswith("@") or (named and tutor.person not in named):
        raise UserError(f"Only managers may see another tutor's weeks. To see who is on, type {bot.command} today.")
    interaction.reply(Message("Your shifts", [*my_weeks(tutor, moment, bot, start), *drafts]))


def _mentioned(interaction: Interaction, name: str, weeks: PublishedWeeks) -> Person | None:
    """Finds the tutor whom a message mentions, which Slack gives as their ID."""
    if not name.startswith("@"):
        return None
    accounts = ((person, interaction.bot.directory.find(person)) for person in weeks.roster.active)
    return next((person for person, member in accounts if member and member.id.lower() == name[1:]), None)


def home(interaction: Interaction, tutor: AskingTutor) -> list[Block]:
    return [header("Your shifts"), *my_weeks(tutor, interaction.now(), interaction.bot)]


def now(interaction: Interaction) -> None:
    weeks, tutor = usable_weeks(interaction), tutor_if_any(interaction)
    zone = tutor.zone if tutor else zone_of(None, interaction.asker, weeks)
    topics = {topic for person in weeks.roster.active for topic in person.topics}
    period, words = None, interaction.text
    if not any(label(words) in label(topic) for topic in topics):  # else it may only look like a time: Maths 9-12
        period, words = interaction.typed_period(zone)
        words = without_filler(words, words_of(words))
    if period and (named := tutors_called(words, weeks.roster)):  # as in `is Ben on tomorrow`
        people, topic = named, listed([person.name for person in named])
    else:
        topic = _topic_named(words, topics)
        people = [person for person in weeks.roster.active if not topic or topic in person.topics]
    shifts, moment = working(weeks, people), interaction.now()
    if period:
        message, (start, end) = on_in_period(shifts, topic, period, weeks, zone), period.edges(zone)
    else:
        message, start, end = on_now(shifts, topic, moment, zone), moment, moment + DAY
    if interaction.by_manager:  # a tutor is not shown another's time off
        drafts = only_drafted(weeks, period.first, period.last, interaction.bot.command) if period else []
        message = _above_footer(message, not_taken_over(weeks, people, start, end, zone) + drafts)
    interaction.reply(message)


def _above_footer(message: Message, blocks: list[Block]) -> Message:
    *listing, footer = message.blocks
    return Message(message.text, [*listing, *blocks, footer])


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


ME = Command(
    "me",
    me,
    for_managers=False,
    arguments="[from when]",
    about="See your shifts in every published week",
    for_managers_too=("NAME", "See a tutor's shifts"),
    phrases=("am i working", "am i on", "do i work", "i'm working", "am i scheduled", "do i start", "do i finish"),
    weak_phrases=(
        "me",
        "my shift",
        "my shifts",
        "my next shift",
        "my schedule",
        "my week",
        "shifts",
        "schedule",
        "rota",
    ),
    label="See shifts",
)
NOW = Command(
    "now",
    now,
    for_managers=False,
    arguments="[day] [topic]",
    about="See who is on, now or on any day",
    phrases=("who is on", "who is in", "who is working", "who works", "who is here", "who is next", "who teaches"),
    weak_phrases=("now", "today", "today's", "tonight", "tomorrow", "tomorrow's"),
    label="Who is on",
)
FEATURE = Feature(
    commands=[ME, NOW],
    notifications={Urgency.STARTS_SOON: shift_reminders, Urgency.NEWS: weekly_shifts},
    home_for_tutors=home,
    home_for_managers=today_on_home,
)
