"""`me`, `now` and the App Home. They only read, and share one recent read."""

from ...errors import UserError
from ...sheets.cells.text import label, quoted, suggestion
from ...solver.english import listed
from ..slack import messages
from ..slack.asking import next_run
from ..slack.asking_tutor import not_a_tutor, tutor_if_any, tutor_of, usable_weeks
from ..slack.blocks import Block, Message, context, escaped, header, section
from ..slack.dispatcher import Command, Dispatcher, Interaction
from ..slack.tutor_text import zone_of
from . import screens


def register(dispatcher: Dispatcher) -> None:
    dispatcher.add(Command("me", me, for_managers=False), Command("now", now, for_managers=False))
    dispatcher.events["home"] = Command("home", home, for_managers=False)


def me(interaction: Interaction) -> None:
    interaction.reply(screens.me(tutor_of(interaction), interaction.bot.services.now()))


def now(interaction: Interaction) -> None:
    weeks, tutor = usable_weeks(interaction), tutor_if_any(interaction)
    topic = _topic(interaction.text, {topic for person in weeks.roster.active for topic in person.topics})
    people = [person for person in weeks.roster.active if not topic or topic in person.topics]
    shifts = {shift: person.name for person in people for shift in weeks.by_person.get(person, ())}
    zone = tutor.zone if tutor else zone_of(None, interaction.asker, weeks)
    interaction.reply(screens.on_now(shifts, topic, interaction.bot.services.now(), zone))


def _topic(text: str, topics: set[str]) -> str:
    """By its name, or by any part that only one has."""
    typed = text.strip("“”\"'`*_ ")
    found = [topic for topic in topics if topic.casefold() == typed]
    found = found or sorted(topic for topic in topics if label(typed) and label(typed) in label(topic))
    if typed and len(found) != 1:
        hint = f" Did you mean {listed(found)}?".replace(" and ", " or ") if found else suggestion(typed, topics, 0.6)
        raise UserError(
            f"No one topic is called {quoted(typed)}.{hint or f' Tutors teach {listed(sorted(topics), 30)}.'}"
        )
    return found[0] if typed else ""


def home(interaction: Interaction, outcome: str = "") -> None:
    weeks, tutor, now = usable_weeks(interaction), tutor_if_any(interaction), interaction.bot.services.now()
    blocks: list[Block] = []
    if tutor:
        blocks += [header("Your shifts"), *screens.my_weeks(tutor, now), screens.tutor_buttons()]
    if interaction.by_manager:
        blocks += [
            header("The schedule"),
            *messages.overview(weeks.tabs.runs, weeks.monday(now), next_run(interaction)),
        ]
        blocks += screens.open_requests(weeks, weeks.live_covers(now), zone_of(None, interaction.asker, weeks))
    blocks = blocks or [section(escaped(not_a_tutor(interaction)))]
    footer = context(f"`{interaction.bot.command} help` lists what I can do.")
    interaction.reply(Message("Home", [*[section(outcome)] * bool(outcome), *blocks, footer]))
